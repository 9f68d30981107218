import { CRC_START } from "../bits/crc24q.js";
import { readBinary } from "../bits/digits.js";
import { kindOf, spareBits } from "./catalogue.js";
import { ut1Scale } from "./convention.js";
import { bytesOfHex, readValue } from "./decode.js";
import { binary, type Leaf, leavesOf, readRaw, unsigned } from "./layout.js";
import type { Message } from "./records.js";
import { systemOfName } from "./satellite.js";
import { header, ISM_CRC } from "./tables.js";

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
}

const HEADER = leavesOf(header);
const CRC: Leaf = { path: "crc24q", field: unsigned(CRC_START, 24, "CRC-24Q") };

/** Accounts for each of a message's 300 bits, in the order sent. */
export function explainMessage(message: Message): ExplainedField[] {
  const bytes = bytesOfHex(message.hex);
  const kind = kindOf(message.type, systemOfName(message.sat));
  const leaves = [...kind.leaves, ...(message.type === 40 ? leavesOf({ ismCrc: ISM_CRC }) : [])];
  const reserved = spareBits(leaves).map(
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
      return { ...placed, raw, scale, value: raw * scale, unit: field.unit };
    });
}
