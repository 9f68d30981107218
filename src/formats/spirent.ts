// The header of Spirent's dumps of navigation data.

import type { Signal } from "../messages/satellite.js";
import { decodeLine } from "./scanning/encoding.js";

export const SPIRENT_HEADER_BYTES = 16;
const MARK = "GSS CNAVDATA";
const KIND_AT = 14;
/** Kind 0 is also L1C's, whose messages would fail the CRC. */
const KINDS: Readonly<Record<number, Signal | "symbols">> = { 0: "L2C", 64: "L5", 2: "symbols" };

/** The signal whose bits follow, or "symbols"; null where there is no such header. */
export function spirentContent(head: Uint8Array): Signal | "symbols" | null {
  const isHeader = head.length >= SPIRENT_HEADER_BYTES && decodeLine(head.subarray(0, MARK.length)) === MARK;
  return (isHeader && KINDS[head[KIND_AT]]) || null;
}
