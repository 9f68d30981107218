import { crcRemainder, FRAME_BITS, FRAME_BYTES, frameFault } from "../bits/crc24q.js";

let bitsByRemainder: Map<number, number> | undefined;

function withBitFlipped(bytes: Uint8Array, bit: number): Uint8Array {
  const flipped = bytes.slice();
  flipped[(bit - 1) >> 3] ^= 0x80 >> ((bit - 1) & 7);
  return flipped;
}

/**
 * The one or two bits, counted from 1, that would make the message valid if flipped; otherwise none. The CRC is linear,
 * so its remainder depends only on the error pattern, and is unique for every 1- or 2-bit error in 300 bits.
 */
export function suspectBitsOf(bytes: Uint8Array): number[] {
  const zeros = new Uint8Array(FRAME_BYTES);
  bitsByRemainder ??= new Map(
    Array.from({ length: FRAME_BITS }, (_, at) => [crcRemainder(withBitFlipped(zeros, at + 1)), at + 1]),
  );
  const remainder = crcRemainder(bytes);
  const corrects = (bits: number[]): boolean => frameFault(bits.reduce(withBitFlipped, bytes)) === null;
  for (const [bitRemainder, bit] of bitsByRemainder) {
    const other = bitsByRemainder.get(remainder ^ bitRemainder);
    const bits = bitRemainder === remainder ? [bit] : other && other > bit ? [bit, other] : null;
    if (bits && corrects(bits)) return bits;
  }
  return [];
}
