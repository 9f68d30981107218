import { toHex } from "../../bits/digits.js";
import { definitionOf } from "../../messages/catalogue.js";
import {
  decodeFrame,
  derivedKeys,
  HEADER_KEYS,
  HEX_DIGITS,
  MESSAGE_HEX,
  readReserved,
  readValue,
  writeHex,
} from "../../messages/decode.js";
import { encodeRecord, fieldError, setContext, type UncheckedFields } from "../../messages/encode.js";
import { Frame } from "../../messages/frame.js";
import type { Layout } from "../../messages/layout.js";
import { parseSatellite, satelliteOf } from "../../messages/satellite.js";
import { definitionFromBits, definitionFromKeys } from "../../messages/variants.js";
import { DataError } from "../../util/errors.js";
import { quoted } from "../../util/text.js";
import { isValidHex } from "../hex/spelling.js";
import type { Sink } from "../sink.js";

/** Keys that any record may have in addition to the fields of its message type. */
const COMMON_KEYS = new Set([...HEADER_KEYS, "prn", "towCount", "reserved", "hex", "listRank", "fields", "gpsTime"]);

function unknownKeys(record: object, layout: Layout, prefix = ""): string[] {
  return Object.entries(record).flatMap(([key, value]) => {
    if (!Object.hasOwn(layout, key)) return prefix + key;
    const field = layout[key];
    return field.kind === "packets"
      ? value.flatMap((packet: object) => unknownKeys(packet, field.packet, `${key}[].`))
      : [];
  });
}

/** A fast check that the record matches its `hex`. If it returns false, `isEdited` decides. */
function matchesFrame(record: UncheckedFields, frame: Frame): boolean {
  frame.readHeader();
  const { bytes, type, tow, alert, logSatellite, prnField } = frame;
  if (record.type !== type || record.tow !== tow || record.alert !== alert) return false;
  if ((record.prn ?? logSatellite?.number) !== prnField) return false;
  if (record.ismCrc !== undefined || record.convention === "ut1-gps") return false;
  const kind = definitionFromBits(bytes, type, logSatellite?.system ?? "gps");
  for (const { path, field } of kind.leaves) if (record[path] !== readValue(bytes, field)) return false;
  return record.reserved === readReserved(bytes, kind);
}

/** Decodes a record's `hex` with the layout that its keys select. Returns null if `hex` is not a valid message. */
export function decodeHexOf(record: UncheckedFields): UncheckedFields | null {
  const { hex, sat, week, convention } = record;
  if (typeof hex !== "string" || !MESSAGE_HEX.test(hex) || !isValidHex(hex)) return null;
  const system = parseSatellite(String(sat))?.system ?? "gps";
  const frame = new Frame();
  writeHex(frame.bytes, hex);
  frame.readHeader();
  frame.satellite = satelliteOf(system, frame.prnField);
  frame.week = typeof week === "number" ? week : null;
  const known = convention === "ut1-utc" || convention === "ut1-gps" ? convention : undefined;
  return { ...decodeFrame(frame, known, definitionFromKeys(record, frame.type, system)) };
}

/** Fills in the keys that are missing from the record with their values in its `hex`. */
function withDefaultsFromHex(record: UncheckedFields): UncheckedFields {
  const original = decodeHexOf(record);
  if (!original) return record;
  const { sat, type, tow, towCount, alert } = original;
  // `ismCrc` duplicates part of `reserved`. If the type was changed, the old type's fields don't apply.
  const defaults = (record.type ?? type) === type ? { ...original, ismCrc: undefined } : { sat, tow, towCount, alert };
  return { ...defaults, ...record };
}

/** Whether the record's fields encode to a different message from its `hex`. */
function isEdited(record: UncheckedFields, hex: string): boolean {
  try {
    return !toHex(encodeRecord(withDefaultsFromHex(record))).startsWith(hex.slice(0, HEX_DIGITS).toLowerCase());
  } catch (error) {
    // A value that doesn't fit its field must also have been edited.
    return error instanceof DataError && isValidHex(hex);
  }
}

/** Converts decoded records back to frames, from their `hex` or from their fields. */
export class RecordReader {
  private readonly reportedKeys = new Set<string>();
  private warned = false;

  constructor(
    private readonly sink: Sink,
    private readonly fromFields: boolean,
  ) {}

  /** The caller has set the location of the sink's frame. If `record` throws `DataError`, it is rejected. */
  read(record: () => UncheckedFields): void {
    const { sink } = this;
    try {
      const fields = record();
      setContext(sink.frame, fields);
      this.readBits(fields);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      sink.reject(error.message);
      return;
    }
    sink.offer();
  }

  private readBits(record: UncheckedFields): void {
    const { hex } = record;
    const { frame } = this.sink;
    if (hex === undefined || (this.fromFields && ("type" in record || decodeHexOf(record)))) {
      const complete = withDefaultsFromHex(record);
      frame.bytes.set(encodeRecord(complete));
      this.checkKeys({ ...record, type: complete.type }, complete);
    } else if (typeof hex !== "string" || !MESSAGE_HEX.test(hex)) throw fieldError("hex", hex, "75 hex digits");
    else {
      writeHex(frame.bytes, hex);
      if (this.warned || matchesFrame(record, frame) || !isEdited(record, hex)) return;
      this.warned = true;
      this.sink.warn("fields-edited", `the fields in ${frame.unit} ${frame.at} disagree with its hex, which is used`);
    }
  }

  private checkKeys(record: UncheckedFields, complete: UncheckedFields): void {
    const { frame } = this.sink;
    const [type, system] = [Number(record.type), frame.logSatellite?.system ?? "gps"] as const;
    const { layout } = definitionFromKeys(complete, type, system) ?? definitionOf(type, system);
    for (const key of unknownKeys(record, layout)) {
      const isKnown = COMMON_KEYS.has(key) || derivedKeys(Number(record.type)).includes(key);
      if (isKnown || this.reportedKeys.has(key) || this.reportedKeys.size > 100) continue;
      this.reportedKeys.add(key);
      const suggestion = Object.keys(layout).find((name) => name.toLowerCase() === key.toLowerCase());
      const problem = `type ${record.type} has no field ${quoted(key)}, so that is not used`;
      const hint = suggestion ? `; it has ${suggestion}` : "";
      this.sink.warn("unknown-key", `${frame.unit} ${frame.at}: ${problem}${hint}`);
    }
  }
}
