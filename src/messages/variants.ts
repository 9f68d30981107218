// Two kinds of message have a layout that their type alone doesn't settle. The bits do, or a record's keys.

import { readUnsigned } from "../bits/fields.js";
import { type BitRange, BODY_START, kindOf, type MessageKind, reservedRanges } from "./catalogue.js";
import { type Layout, leavesOf, type PacketsField, readNumber } from "./layout.js";
import type { System } from "./satellite.js";
import { ISM_CRC_2026, integritySupport2026 } from "./tables.js";

/** Type 40 since June 2026. */
export const INTEGRITY_2026: MessageKind = {
  ...withLayout(kindOf(40, "gps"), integritySupport2026),
  ismCrc: ISM_CRC_2026,
};

const CRC_32Q = 0x814141ab;
const PRN_BITS = 6;
const shortened = new Map<number, MessageKind>();

function withLayout(kind: MessageKind, layout: Layout): MessageKind {
  const leaves = leavesOf(layout);
  return { ...kind, layout, leaves, spare: reservedRanges(leaves) };
}

/** What the CRC of the layout of 2026 must be. It starts from 0, and is neither reflected nor inverted. */
export function integrityCrcOf(bytes: Uint8Array): number {
  let crc = 0;
  for (let bit = BODY_START; bit < ISM_CRC_2026.start; bit++)
    crc = (crc << 1) ^ ((crc >>> 31) ^ readUnsigned(bytes, bit, 1) ? CRC_32Q : 0);
  return crc >>> 0;
}

/** On GPS a PRN of 0 ends the list, and the rest is filler (IS-GPS-200N 30.3.3.4.6.1). On QZSS it is one empty packet. */
function endingList(type: number, system: System): PacketsField | null {
  return (type === 12 || type === 31) && system === "gps"
    ? (kindOf(type, system).layout.almanacs as PacketsField)
    : null;
}

function withAlmanacs(type: number, list: PacketsField, count: number): MessageKind {
  const full = kindOf(type, "gps");
  if (count >= list.count) return full;
  const key = 64 * count + type;
  const almanacs = { ...list, count, width: (count * list.width) / list.count };
  if (!shortened.has(key)) shortened.set(key, withLayout(full, { ...full.layout, almanacs }));
  return shortened.get(key) as MessageKind;
}

export function kindIn(bytes: Uint8Array, type: number, system: System): MessageKind {
  // Zeros have a CRC of zero, which shows nothing.
  const stated = type === 40 ? readNumber(bytes, ISM_CRC_2026) : 0;
  if (stated !== 0 && stated === integrityCrcOf(bytes)) return INTEGRITY_2026;
  const list = endingList(type, system);
  if (!list) return kindOf(type, system);
  let count = 0;
  while (count < list.count && readUnsigned(bytes, list.start + (count * list.width) / list.count, PRN_BITS) !== 0)
    count++;
  return withAlmanacs(type, list, count);
}

/** Undefined where the keys don't say. Stored records list the filler as almanacs, and have type 40's older keys. */
export function kindNamedBy(record: Record<string, unknown>, type: number, system: System): MessageKind | undefined {
  const has = (...keys: string[]): boolean => keys.some((key) => record[key] !== undefined);
  if (type === 40)
    return has("pConst", "mfd")
      ? kindOf(type, system)
      : has("mfdSat", "rConst", "mfdConst")
        ? INTEGRITY_2026
        : undefined;
  const list = endingList(type, system);
  return list && Array.isArray(record.almanacs) ? withAlmanacs(type, list, record.almanacs.length) : undefined;
}

/** Where a list of almanacs that is not full ends; null for any other kind. */
export function fillerOf(kind: MessageKind, type: number, system: System): BitRange | null {
  const [list, listed] = [endingList(type, system), kind.layout.almanacs];
  return list && listed.width < list.width
    ? { start: list.start + listed.width, width: list.width - listed.width }
    : null;
}

export const END_OF_LIST = "0".repeat(PRN_BITS);
