// Recognises the standard lines of a RINEX body from their bytes. Most lines of a merged file belong to other systems,
// and this lets the reader skip them without decoding them as text.

import { CR, LF } from "../scanning/lines.js";

const MAX_COLUMNS = 80;
const [SPACE, POINT, GREATER_THAN, G, J] = [..." .>GJ"].map((character) => character.charCodeAt(0));

/** Whether the bytes at `at` have the decimal point and the exponent's letter of a number in 19 columns. */
function isNumber(bytes: Uint8Array, at: number): boolean {
  const letter = bytes[at + 15] | 0x20;
  return bytes[at + 2] === POINT && (letter === 0x64 || letter === 0x65);
}

function isCapital(code: number): boolean {
  return code >= 0x41 && code <= 0x5a;
}

/** A title such as "> EPH E11 INAV", for a system other than GPS and QZSS. */
export function isOtherSystemTitle(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] !== GREATER_THAN || bytes[at + 1] !== SPACE || bytes[at + 5] !== SPACE) return false;
  const system = bytes[at + 6];
  return isCapital(bytes[at + 2]) && isCapital(system) && system !== G && system !== J;
}

/** An ephemeris's first line: the satellite, the epoch and the clock. */
export function isClockLine(bytes: Uint8Array, at: number): boolean {
  return isCapital(bytes[at]) && bytes[at + 3] === SPACE && isNumber(bytes, at + 23);
}

export function isContinuationLine(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === SPACE && bytes[at + 3] === SPACE && isNumber(bytes, at + 4);
}

/** Returns the index of the line ending, or -1 if the line is too long, is incomplete or has control characters. */
export function endOfLine(bytes: Uint8Array, start: number): number {
  const limit = Math.min(start + MAX_COLUMNS, bytes.length - 1);
  let end = start;
  while (end < limit && bytes[end] >= SPACE) end++;
  return bytes[end] === LF || bytes[end] === CR ? end : -1;
}
