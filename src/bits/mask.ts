import { FRAME_BYTES } from "./crc24q.js";
import { writeDigits } from "./digits.js";

/** A frame-sized mask with the bits of the given fields set. */
export function maskOf(fields: readonly { start: number; width: number }[]): Uint8Array {
  const mask = new Uint8Array(FRAME_BYTES);
  for (const { start, width } of fields) writeDigits(mask, start, "1".repeat(width), 1);
  return mask;
}

/** Whether two frames are equal in every bit that the mask selects. */
export function equalUnderMask(mask: Uint8Array, a: Uint8Array, b: Uint8Array): boolean {
  let difference = 0;
  for (let index = 0; index < FRAME_BYTES; index++) difference |= (a[index] ^ b[index]) & mask[index];
  return difference === 0;
}
