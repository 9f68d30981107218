import bitwise from "bitwise";
import { writeField } from "./fields.js";

const BINARY_OF_BYTE = Array.from({ length: 256 }, (_, byte) => bitwise.byte.read(byte as 0).join(""));
const HEX_OF_BYTE = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Uint8Array): string {
  let hex = "";
  for (let index = 0; index < bytes.length; index++) hex += HEX_OF_BYTE[bytes[index]];
  return hex;
}

/** A run of bits as a text of 0s and 1s. */
export function readBinary(bytes: Uint8Array, start: number, width: number): string {
  let digits = "";
  for (let index = (start - 1) >> 3; index <= (start + width - 2) >> 3; index++) digits += BINARY_OF_BYTE[bytes[index]];
  const skipped = (start - 1) & 7;
  return digits.slice(skipped, skipped + width);
}

/** Writes digits of `bitsPerDigit` bits each: 1 for binary, 4 for hex. */
export function writeDigits(bytes: Uint8Array, start: number, digits: string, bitsPerDigit: 1 | 4): void {
  for (let index = 0; index < digits.length; index++) {
    const code = digits.charCodeAt(index);
    writeField(bytes, start + index * bitsPerDigit, bitsPerDigit, (code & 15) + (code > 64 ? 9 : 0));
  }
}
