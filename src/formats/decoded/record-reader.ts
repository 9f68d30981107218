import { toHex } from "../../bits/digits.js";
import { kindOf } from "../../messages/catalogue.js";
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
import { kindIn, kindNamedBy } from "../../messages/variants.js";
import { DataError } from "../../util/errors.js";
import { quoted } from "../../util/text.js";
import { isValidHex } from "../hex/spelling.js";
import type { Sink } from "../sink.js";

/** Keys that any record may have beside its type's fields. */
const COMMON_KEYS = new Set([...HEADER_KEYS, "prn", "towCount", "reserved", "hex", "listRank", "fields", "gpsTime"]);

function strangeKeys(record: object, layout: Layout, prefix = ""): string[] {
  return Object.entries(record).flatMap(([key, value]) => {
    if (!Object.hasOwn(layout, key)) return prefix + key;
    const field = layout[key];
    return field.kind === "packets"
      ? value.flatMap((packet: object) => strangeKeys(packet, field.packet, `${key}[].`))
      : [];
  });
}

/** A fast test that the record was not edited. If it fails, the record is compared field by field. */
function isPlainlyUnedited(record: UncheckedFields, frame: Frame): boolean {
  frame.readHeader();
  const { bytes, type, tow, alert, logSatellite, prnField } = frame;
  if (
    record.type !== type ||
    record.tow !== tow ||
    record.alert !== alert ||
    (record.prn ?? logSatellite?.number) !== prnField
  )
    return false;
  const kind = kindIn(bytes, type, logSatellite?.system ?? "gps");
  for (const { path, field } of kind.leaves) if (record[path] !== readValue(bytes, field)) return false;
  return (
    record.reserved === readReserved(bytes, kind) && record.ismCrc === undefined && record.convention !== "ut1-gps"
  );
}

/** The message in a record's `hex`, in the layout that the record's keys name; null if that is not a sound one. */
export function originalOf(record: UncheckedFields): UncheckedFields | null {
  const { hex, sat, convention } = record;
  if (typeof hex !== "string" || !MESSAGE_HEX.test(hex) || !isValidHex(hex)) return null;
  const system = parseSatellite(String(sat))?.system ?? "gps";
  const frame = new Frame();
  writeHex(frame.bytes, hex);
  frame.readHeader();
  frame.satellite = satelliteOf(system, frame.prnField);
  const known = convention === "ut1-utc" || convention === "ut1-gps" ? convention : undefined;
  return { ...decodeFrame(frame, known, kindNamedBy(record, frame.type, system)) };
}

/** The record, with the values of its `hex` for the keys that have been deleted from it. */
function completed(record: UncheckedFields): UncheckedFields {
  const original = originalOf(record);
  if (!original) return record;
  const { sat, type, tow, towCount, alert } = original;
  // `ismCrc` is part of `reserved`, and another type's fields would mean nothing.
  const kept = (record.type ?? type) === type ? { ...original, ismCrc: undefined } : { sat, tow, towCount, alert };
  return { ...kept, ...record };
}

/** Whether the record's fields make another message than its `hex`. */
function isEdited(record: UncheckedFields, hex: string): boolean {
  try {
    return !toHex(encodeRecord(completed(record))).startsWith(hex.slice(0, HEX_DIGITS).toLowerCase());
  } catch (error) {
    // A field that doesn't fit has been edited too.
    return error instanceof DataError && isValidHex(hex);
  }
}

/** Takes decoded messages back, from their `hex` or from their fields. */
export class RecordReader {
  private readonly toldKeys = new Set<string>();
  private warned = false;

  constructor(
    private readonly sink: Sink,
    private readonly fromFields: boolean,
  ) {}

  /** The sink's frame has the record's place. `record` may throw `DataError`, which rejects it. */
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
    if (hex === undefined || (this.fromFields && ("type" in record || originalOf(record)))) {
      const whole = completed(record);
      frame.bytes.set(encodeRecord(whole));
      this.checkKeys({ ...record, type: whole.type }, whole);
    } else if (typeof hex !== "string" || !MESSAGE_HEX.test(hex)) throw fieldError("hex", hex, "75 hex digits");
    else {
      writeHex(frame.bytes, hex);
      if (this.warned || isPlainlyUnedited(record, frame) || !isEdited(record, hex)) return;
      this.warned = true;
      this.sink.warn("fields-edited", `the fields in ${frame.unit} ${frame.at} disagree with its hex, which is used`);
    }
  }

  private checkKeys(record: UncheckedFields, whole: UncheckedFields): void {
    const { frame } = this.sink;
    const [type, system] = [Number(record.type), frame.logSatellite?.system ?? "gps"] as const;
    const { layout } = kindNamedBy(whole, type, system) ?? kindOf(type, system);
    for (const key of strangeKeys(record, layout)) {
      const isKnown = COMMON_KEYS.has(key) || derivedKeys(Number(record.type)).includes(key);
      if (isKnown || this.toldKeys.has(key) || this.toldKeys.size > 100) continue;
      this.toldKeys.add(key);
      const meant = Object.keys(layout).find((name) => name.toLowerCase() === key.toLowerCase());
      this.sink.warn(
        "unknown-key",
        `${frame.unit} ${frame.at}: type ${record.type} has no field ${quoted(key)}, so that is not used${meant ? `; it has ${meant}` : ""}`,
      );
    }
  }
}
