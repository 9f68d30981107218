import { CRC_START } from "../bits/crc24q.js";
import { readBinary } from "../bits/digits.js";
import { reservedRanges } from "../messages/catalogue.js";
import { ut1Scale } from "../messages/convention.js";
import { bytesOfHex, readValue } from "../messages/decode.js";
import { binary, type Leaf, leavesOf, readRaw, unsigned } from "../messages/layout.js";
import type { Message } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import { kindIn } from "../messages/variants.js";
import { printable } from "../util/text.js";
import { meaningOf } from "./meanings.js";

/** One field of a message: `value` is `raw` times `scale`, in `unit`. */
export interface ExplainedField {
  name: string;
  /** The first bit, counted from 1. */
  start: number;
  width: number;
  bits: string;
  /** The bits as an integer; null, like `scale`, for text and runs of bits. */
  raw: number | null;
  scale: number | null;
  value: number | string;
  unit: string;
  /** The value in plain words, where the number doesn't say it. */
  meaning?: string;
}

const HEADER = leavesOf(header);
const CRC: Leaf = { path: "crc24q", field: unsigned(CRC_START, 24, "CRC-24Q") };

/** Accounts for each of a message's 300 bits, in the order sent. */
export function explainMessage(message: Message): ExplainedField[] {
  const bytes = bytesOfHex(message.hex);
  const { leaves: all, ismCrc } = kindIn(bytes, message.type, systemOfName(message.sat));
  const leaves = [...all.filter(({ field }) => !field.isDeprecated), ...(ismCrc ? leavesOf({ ismCrc }) : [])];
  const reserved = reservedRanges(leaves).map(
    ({ start, width }): Leaf => ({ path: "reserved", field: binary(start, width, "") }),
  );
  return [...HEADER, ...leaves, ...reserved, CRC]
    .sort((a, b) => a.field.start - b.field.start)
    .map(({ path, field }): ExplainedField => {
      const { start, width } = field;
      const placed = { name: path, start, width, bits: readBinary(bytes, start, width) };
      if (field.kind !== "number")
        return { ...placed, raw: null, scale: null, value: readValue(bytes, field), unit: "" };
      const raw = readRaw(bytes, field);
      const scale = message.type === 32 && path === "deltaUt1" ? ut1Scale(message.convention) : field.scale;
      const meaning = meaningOf(path, field, raw * scale, message);
      return { ...placed, raw, scale, value: raw * scale, unit: field.unit, ...(meaning && { meaning }) };
    });
}

/** "216-246", or "38" for a single bit. */
export function bitRangeOf({ start, width }: ExplainedField): string {
  return width === 1 ? `${start}` : `${start}-${start + width - 1}`;
}

/** The value with its unit, for people. A run of bits has no value beside its bits. */
export function shownValue({ name, value, width, bits, unit }: ExplainedField): string {
  if (typeof value === "string") return value === bits ? "" : `"${printable(value)}"`;
  if (/^(crc24q|ismCrc)$/.test(name))
    return `0x${value
      .toString(16)
      .toUpperCase()
      .padStart(width / 4, "0")}`;
  return `${Number(value.toPrecision(10))} ${unit === "week" || unit === "day" ? "" : unit}`.trimEnd();
}

/** The fields that say something else than in an earlier message of the same type. Its time and CRC always differ. */
export function changedFields(message: Message, earlier: Message): ExplainedField[] {
  const before = new Map(explainMessage(earlier).map(({ start, bits }) => [start, bits]));
  return explainMessage(message).filter(
    ({ name, start, bits }) => name !== "tow" && start !== CRC_START && bits !== before.get(start),
  );
}
