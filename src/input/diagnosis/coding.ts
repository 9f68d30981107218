// Interprets the start of a file in each way that it could hold a signal, and looks for a coding mistake that explains it.

import { concat, slices } from "../../bits/bytes.js";
import { PREAMBLE } from "../../bits/crc24q.js";
import { readUnsigned } from "../../bits/fields.js";
import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import {
  CARRIED_SYMBOLS,
  type CodingMistake,
  crcMistakeOf,
  type HardValues,
  MAX_SEARCHED_SYMBOLS,
  mistakesInBits,
  mistakesInSymbols,
} from "../../fec/coding-mistakes.js";
import { OVERLAYS } from "../../fec/overlay.js";
import { decodeText } from "../../formats/scanning/encoding.js";
import { SPIRENT_HEADER_BYTES, spirentContent } from "../../formats/spirent.js";
import { SPIRENT_BLOCK_BYTES } from "../../formats/symbols/packed.js";
import type { Signal } from "../../messages/satellite.js";
import { counted } from "../../util/text.js";

/** Enough for five messages as complex floats, 1 ms apart. */
export const DIAGNOSED_BYTES = 1 << 18;

/** For i8 and u8, i16, f32, cf32 and f64: a value's size in bytes, and the index of the byte that has its sign. */
const SIGN_BYTES = [
  [1, 0],
  [2, 1],
  [4, 3],
  [8, 3],
  [8, 7],
];

/** Wrong orders of packed bits. The number is XORed with a bit's index in its 32-bit word. */
const BIT_ORDERS: readonly [flips: number, found: string][] = [
  [7, "each byte starts at its lowest bit"],
  [24, "each 32-bit word has its bytes in little-endian order"],
  [31, "each 32-bit word is little-endian and starts at its lowest bit"],
];

const NH20 = "00000100110101001110";

interface Candidate {
  readonly values: HardValues;
  readonly mistakes: readonly CodingMistake[];
}

function unpacked(bytes: Uint8Array, flips = 0): HardValues {
  const bitAt = (bit: number): number => (bytes[bit >> 3] >> (7 - (bit & 7))) & 1;
  return new Uint8Array(Math.min(8 * bytes.length, MAX_SEARCHED_SYMBOLS)).map((_, bit) => bitAt(bit ^ flips));
}

/** The 0s and 1s of a text; or the signs of its numbers, in each of the first columns. */
function seriesInText(text: string): HardValues[] {
  const lines = text.split(/[\r\n]+/).filter((line) => !/[a-df-z#]/i.test(line));
  const rows = lines.map((line) => line.match(/[^\s,;]+/g) ?? []).filter((row) => row.length > 0);
  const signs = (cells: readonly string[]): HardValues =>
    Uint8Array.from(cells, (cell) => Number(cell?.startsWith("-")));
  if (!lines.some((line) => line.includes("-"))) return [Uint8Array.from(lines.join("").replace(/[^01]/g, ""), Number)];
  return [signs(rows.flat()), ...[0, 1, 2].map((column) => signs(rows.map((row) => row[column])))];
}

/** The first channel's blocks of Spirent's symbols. They share the symbols of the PRN, in any coding. */
function firstChannelIn(blocks: Uint8Array): Uint8Array {
  const prnOf = (block: Uint8Array): number => readUnsigned(block, CARRIED_SYMBOLS + 1, 16);
  const all = [...slices(blocks, SPIRENT_BLOCK_BYTES)];
  return concat(all.filter((block) => prnOf(block) === prnOf(all[0])));
}

function* candidatesIn(start: Uint8Array): Generator<Candidate> {
  if (spirentContent(start) === "symbols")
    return yield { values: unpacked(firstChannelIn(start.subarray(SPIRENT_HEADER_BYTES))), mistakes: [] };
  const text = decodeText(start.subarray(0, 4096));
  if (!/[^\P{Cc}\s]|\ufffd/u.test(text) && /^[\s\d]|\n[\s\d-]|^-/.test(text))
    for (const values of seriesInText(decodeText(start))) yield { values, mistakes: [] };
  for (const [size, at] of SIGN_BYTES)
    yield {
      values: new Uint8Array(Math.floor(start.length / size)).map((_, index) => start[index * size + at] >> 7),
      mistakes: [],
    };
  yield { values: start.map((byte) => byte & 1), mistakes: [] };
  yield { values: unpacked(start), mistakes: [] };
  for (const [flips, found] of BIT_ORDERS)
    yield {
      values: unpacked(start, flips),
      mistakes: [{ kind: "bit-order", found, expected: "the first bit highest in the first byte" }],
    };
}

/** The overlays to try: the right ones first, and then each mistake. A symbol is `chips` values long. */
function overlays(signal: Signal | undefined): { code: string; chips: number; found?: string }[] {
  const nh10 = Array.from(OVERLAYS.L5, (sign) => Number(sign < 0)).join("");
  const right = [
    { code: nh10, chips: 10 },
    { code: "0", chips: OVERLAYS.L2C.length },
  ];
  const wrong = [
    { code: "0", found: "the 1 ms values carry no NH10" },
    { code: [...nh10].reverse().join(""), found: "the 1 ms values carry NH10 backwards" },
    { code: NH20, found: "the 1 ms values carry NH20, which is the pilot's overlay" },
    { code: NH20.slice(10) + NH20.slice(0, 10), found: "the 1 ms values carry NH20, which is the pilot's overlay" },
    ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((late) => ({
      code: nh10.slice(-late) + nh10.slice(0, -late),
      found: `NH10 starts ${counted(late, "chip")} after each symbol does`,
    })),
  ];
  return [...right, ...(signal === "L2C" ? [] : wrong.map((each) => ({ ...each, chips: 10 })))];
}

/** Removes the overlay. It stops at the first symbol whose values disagree. */
function removeOverlay(values: HardValues, phase: number, code: string, chips: number): HardValues {
  const valueAt = (at: number): number => values[phase + at] ^ (code.charCodeAt(at % code.length) & 1);
  const symbols: number[] = [];
  for (let at = 0; phase + at < values.length && symbols.length <= MAX_SEARCHED_SYMBOLS; at++) {
    if (at % chips === 0) symbols.push(valueAt(at));
    else if (valueAt(at) !== symbols[symbols.length - 1]) break;
  }
  return Uint8Array.from(symbols);
}

function mistakesUnderOverlay(values: HardValues, signal: Signal | undefined): CodingMistake[] | null {
  // A run of equal values fits an overlay of zeros at every phase, but is not a signal.
  if (values.every((value) => value === values[0])) return null;
  for (const { code, chips, found } of overlays(signal)) {
    for (let phase = 0; phase < chips; phase++) {
      const symbols = removeOverlay(values, phase, code, chips);
      const mistakes = symbols.length < MESSAGE_SYMBOLS ? null : mistakesInSymbols(symbols);
      const expected = "NH10, 0000110101, starting with each symbol (IS-GPS-705 3.3.2.3)";
      if (mistakes) return found ? [{ kind: "overlay", found, expected }, ...mistakes] : mistakes;
    }
  }
  return null;
}

/** The mistakes that explain a file with this start. Empty if it is coded correctly, or if nothing explains it. */
export function diagnoseCoding(start: Uint8Array, signal?: Signal): CodingMistake[] {
  for (const { values, mistakes } of candidatesIn(start)) {
    const more = mistakesInSymbols(values) ?? mistakesInBits(values) ?? mistakesUnderOverlay(values, signal);
    if (more) return [...mistakes, ...more];
  }
  return [];
}

/** As `diagnoseCoding`, for messages that a log format has delimited, and that have all failed their CRC. */
export function diagnoseFrames(frames: readonly Uint8Array[]): CodingMistake[] {
  return [crcMistakeOf(frames.filter(([first]) => first === PREAMBLE)) ?? []].flat();
}
