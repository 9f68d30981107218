import { crcRemainder, FRAME_BITS, FRAME_BYTES, frameFault } from "../bits/crc24q.js";

let bitsByRemainder: Map<number, number> | undefined;

function withBitFlipped(bytes: Uint8Array, bit: number): Uint8Array {
  const flipped = bytes.slice();
  flipped[(bit - 1) >> 3] ^= 0x80 >> ((bit - 1) & 7);
  return flipped;
}

/**
 * The one or two bits, from 1, whose change would make the message good; or none. The CRC is linear, so the remainder
 * depends on the wrong bits alone, and CRC-24Q has a different one for each one or two among 300.
 */
export function suspectBitsOf(bytes: Uint8Array): number[] {
  const zeros = new Uint8Array(FRAME_BYTES);
  bitsByRemainder ??= new Map(
    Array.from({ length: FRAME_BITS }, (_, at) => [crcRemainder(withBitFlipped(zeros, at + 1)), at + 1]),
  );
  const remainder = crcRemainder(bytes);
  const mends = (bits: number[]): boolean => frameFault(bits.reduce(withBitFlipped, bytes)) === null;
  for (const [own, bit] of bitsByRemainder) {
    const other = bitsByRemainder.get(remainder ^ own);
    const bits = own === remainder ? [bit] : other && other > bit ? [bit, other] : null;
    if (bits && mends(bits)) return bits;
  }
  return [];
}
