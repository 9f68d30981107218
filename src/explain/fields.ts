import { CRC_START } from "../bits/crc24q.js";
import { readBinary } from "../bits/digits.js";
import { reservedRanges } from "../messages/catalogue.js";
import { ut1Scale } from "../messages/convention.js";
import { bytesOfHex, readValue } from "../messages/decode.js";
import { binary, type Leaf, leavesOf, readRaw, unsigned } from "../messages/layout.js";
import type { Message } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import { definitionFromBits } from "../messages/variants.js";
import { printable } from "../util/text.js";
import { meaningOf } from "./meanings.js";

/** One field of a message: `value` is `raw` times `scale`, in `unit`. */
export interface ExplainedField {
  name: string;
  /** The first bit, counted from 1. */
  start: number;
  width: number;
  bits: string;
  /** The bits as an integer; null, like `scale`, for text and bit strings. */
  raw: number | null;
  scale: number | null;
  value: number | string;
  unit: string;
  /** The meaning of the value in words, if the number alone is not clear. */
  meaning?: string;
}

const HEADER = leavesOf(header);
const CRC: Leaf = { path: "crc24q", field: unsigned(CRC_START, 24, "CRC-24Q") };

/** Lists the fields of a message in transmission order. Together they cover all 300 bits. */
export function explainMessage(message: Message): ExplainedField[] {
  const bytes = bytesOfHex(message.hex);
  const { leaves: all, ismCrc } = definitionFromBits(bytes, message.type, systemOfName(message.sat));
  const leaves = [...all.filter(({ field }) => !field.isDeprecated), ...(ismCrc ? leavesOf({ ismCrc }) : [])];
  const reserved = reservedRanges(leaves).map(
    ({ start, width }): Leaf => ({ path: "reserved", field: binary(start, width, "") }),
  );
  return [...HEADER, ...leaves, ...reserved, CRC]
    .sort((a, b) => a.field.start - b.field.start)
    .map(({ path, field }): ExplainedField => {
      const { start, width } = field;
      const common = { name: path, start, width, bits: readBinary(bytes, start, width) };
      if (field.kind !== "number")
        return { ...common, raw: null, scale: null, value: readValue(bytes, field), unit: "" };
      const raw = readRaw(bytes, field);
      const scale = message.type === 32 && path === "deltaUt1" ? ut1Scale(message.convention) : field.scale;
      const meaning = meaningOf(path, field, raw * scale, message);
      return { ...common, raw, scale, value: raw * scale, unit: field.unit, ...(meaning && { meaning }) };
    });
}

/** "216-246", or "38" for a single bit. */
export function bitRangeOf({ start, width }: ExplainedField): string {
  return width === 1 ? `${start}` : `${start}-${start + width - 1}`;
}

/** Formats the value with its unit. For a bit string it returns "", since the bits are already shown. */
export function shownValue({ name, value, width, bits, unit }: ExplainedField): string {
  if (typeof value === "string") return value === bits ? "" : `"${printable(value)}"`;
  if (/^(crc24q|ismCrc)$/.test(name)) {
    const digits = value.toString(16).toUpperCase();
    return `0x${digits.padStart(width / 4, "0")}`;
  }
  return `${Number(value.toPrecision(10))} ${unit === "week" || unit === "day" ? "" : unit}`.trimEnd();
}

/** The fields that differ from an earlier message of the same type, except TOW and the CRC, which always do. */
export function changedFields(message: Message, earlier: Message): ExplainedField[] {
  const before = new Map(explainMessage(earlier).map(({ start, bits }) => [start, bits]));
  return explainMessage(message).filter(
    ({ name, start, bits }) => name !== "tow" && start !== CRC_START && bits !== before.get(start),
  );
}
