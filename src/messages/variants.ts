// Layouts that depend on more than the message type: type 40 has two versions, and the almanac list of GPS types 12 and
// 31 has a variable length. The decoder chooses from the bits, and the encoder from the record's keys.

import { readUnsigned } from "../bits/fields.js";
import { type BitRange, BODY_START, definitionOf, type MessageDefinition, reservedRanges } from "./catalogue.js";
import { type Layout, leavesOf, type PacketsField, readNumber } from "./layout.js";
import type { System } from "./satellite.js";
import { ISM_CRC_2026, integritySupport2026 } from "./tables.js";

/** Type 40 since June 2026. */
export const INTEGRITY_2026: MessageDefinition = {
  ...withLayout(definitionOf(40, "gps"), integritySupport2026),
  ismCrc: ISM_CRC_2026,
};

/** The older layout's own keys. A record of the 2026 layout has them as NaN, since `MessageOf<40>` declares them. */
export const OLDER_INTEGRITY_KEYS = ["pConst", "mfd"];

const CRC_32Q = 0x814141ab;
const PRN_BITS = 6;
const shortenedKinds = new Map<number, MessageDefinition>();

function withLayout(kind: MessageDefinition, layout: Layout): MessageDefinition {
  const leaves = leavesOf(layout);
  return { ...kind, layout, leaves, reservedBits: reservedRanges(leaves) };
}

/** Computes the CRC-32Q of a type 40 in the 2026 layout: initial value 0, no reflection, no final inversion. */
export function integrityCrcOf(bytes: Uint8Array): number {
  let crc = 0;
  for (let bit = BODY_START; bit < ISM_CRC_2026.start; bit++)
    crc = (crc << 1) ^ ((crc >>> 31) ^ readUnsigned(bytes, bit, 1) ? CRC_32Q : 0);
  return crc >>> 0;
}

/** On GPS, PRN 0 ends the list and filler follows (IS-GPS-200N 30.3.3.4.6.1). On QZSS it marks one empty packet. */
function variableAlmanacList(type: number, system: System): PacketsField | null {
  return (type === 12 || type === 31) && system === "gps"
    ? (definitionOf(type, system).layout.almanacs as PacketsField)
    : null;
}

function withAlmanacs(type: number, list: PacketsField, count: number): MessageDefinition {
  const full = definitionOf(type, "gps");
  if (count >= list.count) return full;
  const key = 64 * count + type;
  const almanacs = { ...list, count, width: (count * list.width) / list.count };
  if (!shortenedKinds.has(key)) shortenedKinds.set(key, withLayout(full, { ...full.layout, almanacs }));
  return shortenedKinds.get(key) as MessageDefinition;
}

/** The layout of this particular message, determined from its bits. */
export function definitionFromBits(bytes: Uint8Array, type: number, system: System): MessageDefinition {
  // An all-zero body has a CRC of zero, so a zero CRC is no evidence of the 2026 layout.
  const sentCrc = type === 40 ? readNumber(bytes, ISM_CRC_2026) : 0;
  if (sentCrc !== 0 && sentCrc === integrityCrcOf(bytes)) return INTEGRITY_2026;
  const list = variableAlmanacList(type, system);
  if (!list) return definitionOf(type, system);
  let count = 0;
  while (count < list.count && readUnsigned(bytes, list.start + (count * list.width) / list.count, PRN_BITS) !== 0)
    count++;
  return withAlmanacs(type, list, count);
}

/** The layout that a record's keys imply, if any. Older records list filler as almanacs and use type 40's old keys. */
export function definitionFromKeys(
  record: Record<string, unknown>,
  type: number,
  system: System,
): MessageDefinition | undefined {
  const has = (...keys: string[]): boolean => keys.some((key) => !Number.isNaN(record[key] ?? Number.NaN));
  if (type === 40 && has(...OLDER_INTEGRITY_KEYS)) return definitionOf(type, system);
  if (type === 40 && has("mfdSat", "rConst", "mfdConst")) return INTEGRITY_2026;
  const list = variableAlmanacList(type, system);
  return list && Array.isArray(record.almanacs) ? withAlmanacs(type, list, record.almanacs.length) : undefined;
}

/** The bits after the last almanac of a list that is not full; null for any other message. */
export function fillerOf(kind: MessageDefinition, type: number, system: System): BitRange | null {
  const [list, listed] = [variableAlmanacList(type, system), kind.layout.almanacs];
  return list && listed.width < list.width
    ? { start: list.start + listed.width, width: list.width - listed.width }
    : null;
}

export const END_OF_LIST = "0".repeat(PRN_BITS);
