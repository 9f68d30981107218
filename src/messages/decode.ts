import { FRAME_BITS, FRAME_BYTES, frameFault } from "../bits/crc24q.js";
import { digitValue, readBinary, toHex } from "../bits/digits.js";
import { readUnsigned } from "../bits/fields.js";
import { checkedOptions } from "../options.js";
import { WEEK } from "../time/gps-time.js";
import { bytesOf, type Chunk } from "../util/arguments.js";
import { DataError, UsageError } from "../util/errors.js";
import { definitionOf, type MessageDefinition } from "./catalogue.js";
import { type ConventionChoice, detectConvention, ut1Scale } from "./convention.js";
import { Frame } from "./frame.js";
import { type Layout, type NumberField, readNumber, readRaw, type StringField } from "./layout.js";
import type { Message } from "./records.js";
import { type Signal, type System, satelliteOf } from "./satellite.js";
import { earthOrientation, header } from "./tables.js";
import { definitionFromBits, INTEGRITY_2026, OLDER_INTEGRITY_KEYS } from "./variants.js";

export const HEX_DIGITS = FRAME_BITS / 4;
/** Matches one message in hex, with optional padding after it. */
export const MESSAGE_HEX = /^[0-9a-f]{75,80}$/i;

/**
 * Text bytes that are not decoded as Latin-1. 0xF8 is the degree sign (IS-GPS-200N 20.3.3.5.1.8). Latin-1's own degree
 * sign, 0xB0, should never be sent; it maps to a similar character so that the two stay distinct.
 */
export const SPECIAL_CHARACTERS: ReadonlyMap<number, string> = new Map([
  [0xf8, "°"],
  [0xb0, "˚"],
]);

/** `offset` is the number of bits before the packet that contains the field. */
export function readValue(bytes: Uint8Array, field: NumberField | StringField, offset = 0): number | string {
  const start = field.start + offset;
  if (field.kind === "number") return readNumber(bytes, offset === 0 ? field : { ...field, start });
  if (field.kind === "binary") return readBinary(bytes, start, field.width);
  let text = "";
  for (let bit = 0; bit < field.width; bit += 8) {
    const code = readUnsigned(bytes, start + bit, 8);
    text += SPECIAL_CHARACTERS.get(code) ?? String.fromCharCode(code);
  }
  return text;
}

function readLayout(bytes: Uint8Array, layout: Layout, offset: number, record: Record<string, unknown>): object {
  for (const name in layout) {
    const field = layout[name];
    record[name] =
      field.kind === "packets"
        ? Array.from({ length: field.count }, (_, index) =>
            readLayout(bytes, field.packet, offset + field.start - 1 + (index * field.width) / field.count, {}),
          )
        : readValue(bytes, field, offset);
  }
  return record;
}

export function readReserved(bytes: Uint8Array, kind: MessageDefinition): string {
  let digits = "";
  for (const { start, width } of kind.reservedBits) digits += readBinary(bytes, start, width);
  return digits;
}

const templates = new Map<MessageDefinition, Record<string, unknown>>();

/** A record with every key set to null. V8 keeps copies of it fast, unlike an object that grows key by key. */
function templateOf(kind: MessageDefinition, type: number): Record<string, unknown> {
  const cached = templates.get(kind);
  if (cached) return cached;
  const template = Object.fromEntries(withCommonKeys(bodyKeys(kind, type)).map((key) => [key, null]));
  templates.set(kind, template);
  return template;
}

export const HEADER_KEYS = ["sat", "signal", "type", "week", "tow", "alert"];

/** The keys that a type's records have in addition to the fields of its layout. */
export function derivedKeys(type: number): string[] {
  return type === 32 ? ["convention"] : type === 40 ? ["ismCrc", ...OLDER_INTEGRITY_KEYS] : [];
}

function bodyKeys({ layout }: MessageDefinition, type: number): string[] {
  return [...Object.keys(layout), ...derivedKeys(type)];
}

function withCommonKeys(keys: readonly string[]): string[] {
  return [...new Set([...HEADER_KEYS, ...keys, "reserved", "hex"])];
}

/** Every key that records of these types can have, in output order. */
export function recordKeys(types: readonly number[], system: System): string[] {
  const kindsOf = (type: number): MessageDefinition[] => [
    definitionOf(type, system),
    ...(type === 40 ? [INTEGRITY_2026] : []),
  ];
  return withCommonKeys(types.flatMap((type) => kindsOf(type).flatMap((kind) => bodyKeys(kind, type))));
}

/** Decodes every field. Pass `kind` to override the layout, for a stored record that was decoded with another. */
export function decodeFrame(
  frame: Frame,
  choice: ConventionChoice = "auto",
  kind = definitionFromBits(frame.bytes, frame.type, frame.satellite.system),
): Message {
  const { bytes, satellite, signal, type, week, tow, alert } = frame;
  const record = { ...templateOf(kind, type) };
  record.sat = satellite.name;
  record.signal = signal;
  record.type = type;
  record.week = week;
  record.tow = tow;
  record.alert = alert;
  if (frame.prnField !== satellite.number) record.prn = frame.prnField;
  if (tow >= WEEK) record.towCount = tow / header.tow.scale;
  readLayout(bytes, kind.layout, 0, record);
  if (type === 32) {
    const raw = readRaw(bytes, earthOrientation.deltaUt1);
    const convention = choice === "auto" ? detectConvention(frame, frame.deltaTLs) : choice;
    record.deltaUt1 = raw * ut1Scale(convention);
    record.convention = convention;
  }
  if (kind === INTEGRITY_2026) for (const key of OLDER_INTEGRITY_KEYS) record[key] = Number.NaN;
  record.reserved = readReserved(bytes, kind);
  record.hex = toHex(bytes, HEX_DIGITS);
  if (frame.listRank > 1) record.listRank = frame.listRank;
  if (kind.ismCrc) record.ismCrc = readNumber(bytes, kind.ismCrc);
  return record as unknown as Message;
}

/** Information about a message that its 300 bits do not contain. */
export interface MessageContext {
  /** Default "gps". */
  system?: System;
  signal?: Signal;
  week?: number;
  convention?: ConventionChoice;
}

/** Fills `bytes` from the first 75 digits of `hex`. */
export function writeHex(bytes: Uint8Array, hex: string): void {
  for (let index = 0; index < FRAME_BYTES; index++)
    bytes[index] = (digitValue(hex.charCodeAt(2 * index)) << 4) | digitValue(hex.charCodeAt(2 * index + 1));
  bytes[FRAME_BYTES - 1] &= 0xf0;
}

export function bytesOfHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(FRAME_BYTES);
  writeHex(bytes, hex);
  return bytes;
}

/**
 * Decodes one message, given as 75 hex digits or 38 bytes. Throws `DataError` if its preamble or CRC is wrong.
 * @example decodeMessage(type33.hex).type; // 33
 */
export function decodeMessage(bits: Chunk, given: MessageContext = {}): Message {
  const context = checkedOptions(given);
  const hex =
    typeof bits === "string"
      ? bits.trim().replace(/^0x/i, "")
      : toHex((bytesOf(bits) ?? new Uint8Array()).subarray(0, FRAME_BYTES + 1));
  if (!MESSAGE_HEX.test(hex) || (typeof bits !== "string" && hex.length !== 2 * FRAME_BYTES)) {
    throw new UsageError("a message is 75 hex digits or 38 bytes");
  }
  const bytes = bytesOfHex(hex);
  const fault = frameFault(bytes);
  if (fault) throw new DataError(`not a CNAV message: ${fault}`);
  return decodeFrame(frameOfBytes(bytes, context), context.convention);
}

/** Wraps a bare message in a frame, without checking its CRC. */
export function frameOfBytes(bytes: Uint8Array, context: MessageContext): Frame {
  const frame = new Frame();
  frame.bytes.set(bytes);
  frame.readHeader();
  frame.satellite = satelliteOf(context.system ?? "gps", frame.prnField);
  frame.signal = context.signal ?? null;
  frame.week = context.week ?? null;
  return frame;
}

/** The keys that only some records of a type have. */
export const OPTIONAL_RECORD_KEYS = ["listRank", "prn", "towCount"];
export const ALL_TYPES = Array.from({ length: 64 }, (_, type) => type);
