import { bitsOf, message } from "./wire.js";

/** Computes CRC-32Q by long division, using the full 33-bit polynomial. */
export function crc32q(bits) {
  let rest = BigInt(`0b${bits}`) << 32n;
  for (let shift = BigInt(bits.length); shift >= 0n; shift--)
    if ((rest >> (shift + 32n)) & 1n) rest ^= 0x1814141abn << shift;
  return Number(rest);
}

export const ISM = [
  [39, 4, 4],
  [78, 4, 5],
  [82, 4, 6],
  [86, 4, 7],
  [90, 3, 3],
  [93, 1, 1],
];
export const ISM_CRC = crc32q(bitsOf(message({ type: 40, tow: 6 }, ...ISM)).slice(38, 242));
/** A type 40 in the layout of 2026. */
export const REVISED = message({ type: 40, tow: 6 }, ...ISM, [243, 32, ISM_CRC]);
