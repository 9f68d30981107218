import crc24 from "crc/calculators/crc24";
import { writeField } from "./fields.js";

/** A frame holds a message's 300 bits in 38 bytes, most significant bit first. The last four bits are zero. */
export const FRAME_BITS = 300;
export const FRAME_BYTES = 38;
export const PREAMBLE = 0x8b;
export const CRC_START = 277;

// The package's default seed is OpenPGP's; with 0 it is CRC-24Q.
const SEED = 0;

/** Lookup tables: the CRC of each byte value followed by 0, 1, 2 and 3 zero bytes. */
const [LAST, THIRD, SECOND, FIRST] = [1, 2, 3, 4].map((length) =>
  Int32Array.from({ length: 256 }, (_, byte) => crc24(new Uint8Array(length).fill(byte, 0, 1), SEED)),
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

const aligned = new Uint8Array(35);

/** Computes the CRC of bits 1-276 and writes it to bits 277-300. */
export function writeCrc(frame: Uint8Array): void {
  // Four leading zeros pad the 276 bits to whole bytes without changing the CRC.
  aligned[0] = frame[0] >> 4;
  for (let index = 1; index < aligned.length; index++) aligned[index] = (frame[index - 1] << 4) | (frame[index] >> 4);
  writeField(frame, CRC_START, 24, crc24(aligned, SEED));
}
