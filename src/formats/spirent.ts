// The header of Spirent's dumps of navigation data.

import type { Signal } from "../messages/satellite.js";
import { decodeLine } from "./scanning/encoding.js";

export const SPIRENT_HEADER_BYTES = 16;
const MAGIC = "GSS CNAVDATA";
const KIND_OFFSET = 14;
/** L1C also uses kind 0, but its messages would fail the CRC. */
const KINDS: Readonly<Record<number, Signal | "symbols">> = { 0: "L2C", 64: "L5", 2: "symbols" };

/** The signal whose bits follow the header, or "symbols". Returns null if there is no Spirent header. */
export function spirentContent(head: Uint8Array): Signal | "symbols" | null {
  const isHeader = head.length >= SPIRENT_HEADER_BYTES && decodeLine(head.subarray(0, MAGIC.length)) === MAGIC;
  return (isHeader && KINDS[head[KIND_OFFSET]]) || null;
}
