import { byte as bitwiseByte } from "bitwise";
import { writeField } from "./fields.js";

const BINARY_OF_BYTE = Array.from({ length: 256 }, (_, byte) => bitwiseByte.read(byte as 0).join(""));
const HEX_CODES = Uint8Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));

/** Builds the string in one call, because the engine would later have to flatten a concatenated one. */
export function toHex(bytes: Uint8Array, digits = 2 * bytes.length): string {
  const codes = new Array<number>(digits);
  for (let at = 0; at < digits; at++) codes[at] = HEX_CODES[(bytes[at >> 1] >> (at & 1 ? 0 : 4)) & 15];
  return String.fromCharCode.apply(null, codes);
}

/** The value of a binary or hex digit, given its character code. */
export function digitValue(code: number): number {
  return (code & 15) + (code > 64 ? 9 : 0);
}

/** Reads `width` bits as a string of 0s and 1s. */
export function readBinary(bytes: Uint8Array, start: number, width: number): string {
  let digits = "";
  for (let index = (start - 1) >> 3; index <= (start + width - 2) >> 3; index++) digits += BINARY_OF_BYTE[bytes[index]];
  const skipped = (start - 1) & 7;
  return digits.slice(skipped, skipped + width);
}

/** Writes digits of `bitsPerDigit` bits each: 1 for binary, 4 for hex. */
export function writeDigits(bytes: Uint8Array, start: number, digits: string, bitsPerDigit: 1 | 4): void {
  for (let index = 0; index < digits.length; ) {
    const first = index;
    let value = 0;
    for (; index < digits.length && (index - first) * bitsPerDigit < 24; index++)
      value = (value << bitsPerDigit) | digitValue(digits.charCodeAt(index));
    writeField(bytes, start + first * bitsPerDigit, (index - first) * bitsPerDigit, value);
  }
}

/** Writes ASCII text into a buffer, and returns the offset after it. */
export function putText(buffer: Uint8Array, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) buffer[at + index] = text.charCodeAt(index);
  return at + text.length;
}

/** Writes the first `digits` hex digits of `bytes` into a buffer, and returns the offset after them. */
export function putHex(buffer: Uint8Array, at: number, bytes: Uint8Array, digits: number): number {
  for (let index = 0; 2 * index < digits; index++) {
    buffer[at + 2 * index] = HEX_CODES[bytes[index] >> 4];
    if (2 * index + 1 < digits) buffer[at + 2 * index + 1] = HEX_CODES[bytes[index] & 15];
  }
  return at + digits;
}
