import { writeField } from "./fields.js";

/** A frame holds a message's 300 bits in 38 bytes, most significant bit first. The last four bits are zero. */
export const FRAME_BITS = 300;
export const FRAME_BYTES = 38;
export const PREAMBLE = 0x8b;
export const CRC_START = 277;

/** CRC-24Q (IS-GPS-705 20.3.5.1). The register starts at 0. */
const POLYNOMIAL = 0x1864cfb;

/**
 * Lookup tables: the CRC of each byte value followed by 0, 1, 2 and 3 zero bytes. The `crc` package has only the first,
 * as 2 kB of digits in a user's bundle, so they are computed here and the tests compare the result with that package.
 */
const [LAST, THIRD, SECOND, FIRST] = [8, 16, 24, 32].map((bits) =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 16;
    for (let bit = 0; bit < bits; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? POLYNOMIAL : 0);
    return crc;
  }),
);

/**
 * The remainder is 0 for a valid message. Trailing zeros don't change that, so the padding bits can be included. The
 * CRC is linear, so each step handles four bytes ("slicing by 4"), in a third of the time of a bytewise loop.
 */
export function crcRemainder(frame: Uint8Array): number {
  let crc = THIRD[frame[0]] ^ LAST[frame[1]];
  for (let at = 2; at < FRAME_BYTES; at += 4) {
    crc =
      FIRST[(crc >> 16) ^ frame[at]] ^
      SECOND[((crc >> 8) & 0xff) ^ frame[at + 1]] ^
      THIRD[(crc & 0xff) ^ frame[at + 2]] ^
      LAST[frame[at + 3]];
  }
  return crc;
}

export function crcPasses(frame: Uint8Array): boolean {
  return crcRemainder(frame) === 0;
}

/** Why the frame is invalid, or null if it is valid. Three hundred zeros pass the CRC, hence the preamble. */
export function frameFault(frame: Uint8Array): string | null {
  if (frame[0] !== PREAMBLE) return "no CNAV preamble";
  return crcPasses(frame) ? null : "CRC-24Q fails";
}

/** Computes the CRC of bits 1-276 and writes it to bits 277-300. */
export function writeCrc(frame: Uint8Array): void {
  // Four leading zeros pad the 276 bits to whole bytes without changing the CRC.
  let crc = LAST[frame[0] >> 4];
  for (let at = 1; at < 35; at++) {
    const byte = ((frame[at - 1] << 4) | (frame[at] >> 4)) & 0xff;
    crc = ((crc << 8) & 0xffffff) ^ LAST[(crc >> 16) ^ byte];
  }
  writeField(frame, CRC_START, 24, crc);
}
