import { FRAME_BYTES, PREAMBLE, writeCrc } from "../bits/crc24q.js";
import { writeDigits } from "../bits/digits.js";
import { readUnsigned, writeField } from "../bits/fields.js";
import { LAST_WEEK, WEEK } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";
import { printable } from "../util/text.js";
import { definitionOf, type MessageDefinition } from "./catalogue.js";
import { conventionOfValue, ut1Scale } from "./convention.js";
import { bytesOfHex, MESSAGE_HEX, SPECIAL_CHARACTERS } from "./decode.js";
import { Frame } from "./frame.js";
import { type Layout, type NumberField, packetLayouts, readNumber, type StringField } from "./layout.js";
import type { MessageFields } from "./records.js";
import { parseSatellite, type Satellite } from "./satellite.js";
import { DEFAULT_BODY, earthOrientation, header } from "./tables.js";
import { definitionFromKeys, END_OF_LIST, fillerOf, INTEGRITY_2026, integrityCrcOf } from "./variants.js";

export type UncheckedFields = Record<string, unknown>;

/** An error of the form "pmX is 1.5; expected ...". */
export function fieldError(path: string, value: unknown, expected: string): DataError {
  const shown = typeof value === "object" && value ? "a list or an object" : JSON.stringify(value);
  const found =
    value === undefined ? "missing" : printable((typeof value === "number" ? `${value}` : shown).slice(0, 60));
  return new DataError(`${path} is ${found}; expected ${expected}`);
}

/** A measured quantity is rounded to the field's resolution; a count or a time must be an exact multiple of it. */
function writeNumber(bytes: Uint8Array, field: NumberField, path: string, value: unknown): void {
  if (typeof value !== "number") throw fieldError(path, value, "a number");
  const raw = Math.round(value / field.scale);
  const min = field.signed ? -(2 ** (field.width - 1)) * field.scale : 0;
  const max = min + (2 ** field.width - 1) * field.scale;
  if (!(raw * field.scale >= min && raw * field.scale <= max)) {
    throw fieldError(path, value, `${min} to ${max}${field.unit && ` ${field.unit}`}, to fit ${field.width} bits`);
  }
  if (field.scale >= 1 && raw * field.scale !== value) {
    throw fieldError(path, value, field.scale === 1 ? "a whole number" : `a multiple of ${field.scale}`);
  }
  writeField(bytes, field.start, field.width, raw);
}

function binaryDigits(path: string, value: unknown, width: number): string {
  if (typeof value === "string" && value.length === width && /^[01]*$/.test(value)) return value;
  throw fieldError(path, value, `a string of ${width} 0s and 1s`);
}

function writeText(bytes: Uint8Array, field: StringField, path: string, value: unknown, record: UncheckedFields): void {
  const original = originalBytes(record);
  const length = field.width / 8;
  const codeOf = (character: string, index: number): number => {
    const inLatin1 = character.charCodeAt(0);
    // Older stored records decoded every byte as Latin-1. If `hex` confirms that reading, keep the original byte.
    if (original && readUnsigned(original, field.start + 8 * index, 8) === inLatin1) return inLatin1;
    return [...SPECIAL_CHARACTERS].find(([, each]) => each === character)?.[0] ?? inLatin1;
  };
  const codes = typeof value === "string" && value.length <= length ? [...value.padEnd(length)].map(codeOf) : null;
  if (!codes || codes.some((code) => code > 255)) throw fieldError(path, value, `at most ${length} Latin-1 characters`);
  for (const [index, code] of codes.entries()) writeField(bytes, field.start + 8 * index, 8, code);
}

function originalBytes({ hex }: UncheckedFields): Uint8Array | null {
  return typeof hex === "string" && MESSAGE_HEX.test(hex) ? bytesOfHex(hex) : null;
}

function writeLayout(bytes: Uint8Array, layout: Layout, record: UncheckedFields, prefix: string): void {
  for (const name in layout) {
    const field = layout[name];
    const value = record[name];
    const path = prefix + name;
    if (field.kind === "number") writeNumber(bytes, field, path, value);
    else if (field.kind === "packets") {
      if (!Array.isArray(value) || value.length !== field.count) {
        throw fieldError(path, value, `a list of ${field.count}`);
      }
      packetLayouts(field).forEach((packet, index) => {
        writeLayout(bytes, packet, value[index] ?? {}, `${path}[${index}].`);
      });
    } else if (field.kind === "text") writeText(bytes, field, path, value, record);
    else writeDigits(bytes, field.start, binaryDigits(path, value, field.width), 1);
  }
}

function writeReserved(bytes: Uint8Array, kind: MessageDefinition, reserved: unknown): void {
  if (reserved === undefined) return;
  const total = kind.reservedBits.reduce((sum, range) => sum + range.width, 0);
  let digits = binaryDigits("reserved", reserved, total);
  for (const { start, width } of kind.reservedBits) {
    writeDigits(bytes, start, digits.slice(0, width), 1);
    digits = digits.slice(width);
  }
}

/**
 * `ismCrc` and `reserved` overlap. `ismCrc` takes precedence, unless `hex` shows that it was not edited.
 * The 2026 layout is recognised by a valid CRC, so its CRC is recomputed unless `hex` shows that `ismCrc` was edited.
 */
function writeIsmCrc(bytes: Uint8Array, kind: MessageDefinition, record: UncheckedFields): void {
  const [{ ismCrc: field }, { ismCrc, reserved }, original] = [kind, record, originalBytes(record)];
  if (!field) return;
  const isEdited = original !== null && ismCrc !== undefined && readNumber(original, field) !== ismCrc;
  if (kind === INTEGRITY_2026) writeNumber(bytes, field, "ismCrc", isEdited ? ismCrc : integrityCrcOf(bytes));
  else if (isEdited || (ismCrc !== undefined && (!original || reserved === undefined)))
    writeNumber(bytes, field, "ismCrc", ismCrc);
}

/** Type 32's table with the UT1 field at the scale of the record's convention. */
function earthOrientationFor({ convention, deltaUt1 }: UncheckedFields): Layout {
  const chosen =
    convention === undefined ? conventionOfValue(Number(deltaUt1), Number(deltaUt1), undefined, null) : convention;
  if (chosen !== "ut1-utc" && chosen !== "ut1-gps" && chosen !== null) {
    throw fieldError("convention", convention, "ut1-utc, ut1-gps or null");
  }
  return { ...earthOrientation, deltaUt1: { ...earthOrientation.deltaUt1, scale: ut1Scale(chosen) } };
}

function satelliteOfRecord({ sat }: UncheckedFields): Satellite {
  const satellite = typeof sat === "string" || typeof sat === "number" ? parseSatellite(String(sat)) : null;
  if (!satellite) throw fieldError("sat", sat, "a satellite such as G24 or J03");
  return satellite;
}

function writeHeader(bytes: Uint8Array, record: UncheckedFields, satellite: Satellite): void {
  const { prn, type, tow, towCount, alert = false } = record;
  bytes[0] = PREAMBLE;
  writeNumber(bytes, header.prn, "prn", prn ?? satellite.number);
  writeNumber(bytes, header.type, "type", type);
  if (typeof tow === "number" && tow >= WEEK && towCount !== tow / header.tow.scale) {
    throw fieldError("tow", tow, `less than ${WEEK}, unless towCount is also set to tow / 6`);
  }
  writeNumber(bytes, header.tow, "tow", tow);
  if (typeof alert !== "boolean") throw fieldError("alert", alert, "true or false");
  writeNumber(bytes, header.alert, "alert", Number(alert));
}

/** Like `encodeMessage`, for a record whose shape has not been checked. */
export function encodeRecord(record: UncheckedFields): Uint8Array {
  const bytes = new Uint8Array(FRAME_BYTES);
  const satellite = satelliteOfRecord(record);
  writeHeader(bytes, record, satellite);
  const type = record.type as number;
  const kind = definitionFromKeys(record, type, satellite.system) ?? definitionOf(type, satellite.system);
  const filler = fillerOf(kind, type, satellite.system);
  if (filler)
    writeDigits(bytes, filler.start, END_OF_LIST + DEFAULT_BODY.slice(0, filler.width - END_OF_LIST.length), 1);
  writeLayout(bytes, record.type === 32 ? earthOrientationFor(record) : kind.layout, record, "");
  writeReserved(bytes, kind, record.reserved ?? (record.type === 0 ? DEFAULT_BODY : record.reserved));
  if (filler) writeDigits(bytes, filler.start, END_OF_LIST, 1);
  writeIsmCrc(bytes, kind, record);
  writeCrc(bytes);
  return bytes;
}

/**
 * Builds a message's 38 bytes from its fields, and computes its CRC; `hex` is not copied.
 * Throws `DataError`, naming the field, for a value that is missing or doesn't fit.
 * @example encodeMessage({ ...type32, pmX: 0.25 }).length; // 38
 */
export function encodeMessage(fields: MessageFields): Uint8Array {
  return encodeRecord(fields as UncheckedFields);
}

/** Copies into the frame the values that are not in the message's bits: satellite, signal, week and list rank. */
export function setContext(frame: Frame, record: UncheckedFields): void {
  const { sat, signal = null, week = null, listRank = 1 } = record;
  if (signal !== null && signal !== "L5" && signal !== "L2C") throw fieldError("signal", signal, "L5, L2C or null");
  if (week !== null && !(Number.isInteger(week) && Number(week) >= 0 && Number(week) <= LAST_WEEK + 1)) {
    throw fieldError("week", week, `0 to ${LAST_WEEK}, or null`);
  }
  if (!(Number.isInteger(listRank) && Number(listRank) >= 1)) throw fieldError("listRank", listRank, "1 or more");
  frame.logSatellite = sat === undefined ? null : satelliteOfRecord(record);
  frame.signal = signal;
  frame.logWeek = week as number | null;
  frame.listRank = listRank as number;
}

export function frameOf(fields: MessageFields): Frame {
  const frame = new Frame();
  frame.bytes.set(encodeMessage(fields));
  setContext(frame, fields as UncheckedFields);
  frame.readHeader();
  frame.satellite = satelliteOfRecord(fields as UncheckedFields);
  frame.week = frame.logWeek;
  return frame;
}
