// Bits are numbered as in the specification: in transmission order, with bit 1 the most significant bit of byte 0. The
// code multiplies and divides, because JavaScript's shifts would truncate a 33-bit field to 32 bits.

const POWERS_OF_TWO = Float64Array.from({ length: 54 }, (_, exponent) => 2 ** exponent);

/** Reads up to 46 bits. */
export function readUnsigned(bytes: Uint8Array, start: number, width: number): number {
  const end = start - 1 + width;
  const last = (end - 1) >> 3;
  let index = (start - 1) >> 3;
  let value = bytes[index] & (0xff >> ((start - 1) & 7));
  if (index === last) return value >> (-end & 7);
  while (++index < last) value = value * 256 + bytes[index];
  return value * (256 >> (-end & 7)) + (bytes[last] >> (-end & 7));
}

/** Reads two's complement. */
export function readSigned(bytes: Uint8Array, start: number, width: number): number {
  const value = readUnsigned(bytes, start, width);
  return value >= POWERS_OF_TWO[width - 1] ? value - POWERS_OF_TWO[width] : value;
}

/** Writes an integer that fits in `width` bits. A negative value is written in two's complement. */
export function writeField(bytes: Uint8Array, start: number, width: number, value: number): void {
  let rest = value < 0 ? value + POWERS_OF_TWO[width] : value;
  for (let end = start - 1 + width; end >= start; ) {
    const shift = -end & 7;
    const count = Math.min(8 - shift, end - start + 1);
    const higher = Math.floor(rest / POWERS_OF_TWO[count]);
    const index = (end - 1) >> 3;
    bytes[index] = (bytes[index] & ~(((1 << count) - 1) << shift)) | ((rest - higher * POWERS_OF_TWO[count]) << shift);
    rest = higher;
    end -= count;
  }
}
