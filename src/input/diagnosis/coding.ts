// Interprets the start of a file in each way that it could hold a signal, and looks for a coding mistake that explains it.

import { concat, slices } from "../../bits/bytes.js";
import { readUnsigned } from "../../bits/fields.js";
import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import {
  CARRIED_SYMBOLS,
  diagnoseBits,
  diagnoseSymbols,
  type HardValues,
  type StreamDiagnosis,
} from "../../fec/coding-mistakes.js";
import type { CrcDiagnosis } from "../../fec/crc-mistakes.js";
import type { CodingMistake } from "../../fec/mistake.js";
import { OVERLAYS } from "../../fec/overlay.js";
import { decodeText } from "../../formats/scanning/encoding.js";
import { SPIRENT_HEADER_BYTES, spirentContent } from "../../formats/spirent.js";
import { SPIRENT_BLOCK_BYTES } from "../../formats/symbols/packed.js";
import { Frame } from "../../messages/frame.js";
import type { Signal } from "../../messages/satellite.js";
import { counted } from "../../util/text.js";

/** The mistake is looked for in this many values. That is 21 messages of L2C, as 1 ms values. */
const MAX_SEARCHED_VALUES = 1 << 18;
/** Once the mistake is known, messages are read from this many values. */
const MAX_READ_VALUES = 1 << 22;
/** The lines in this many characters show whether a text holds digits or signed numbers. */
const SAMPLED_CHARACTERS = 1 << 18;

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

/** The mistakes that explain a file, and a way to read its messages in spite of them. */
export interface CodingDiagnosis extends CrcDiagnosis {
  /** `isPartial` is true if the input has room for more messages than were read. */
  read(): { frames: Frame[]; isPartial: boolean };
}

/** Returns at most `limit` values from the start of the file. */
type Series = (limit: number) => HardValues;

interface Candidate {
  readonly values: Series;
  /** The values to read messages from, if they are not those that are searched. */
  readonly allValues?: Series;
  readonly mistakes?: readonly CodingMistake[];
}

function seriesOf(length: number, valueAt: (index: number) => number): Series {
  return (limit) => {
    const values = new Uint8Array(Math.min(length, limit));
    for (let index = 0; index < values.length; index++) values[index] = valueAt(index);
    return values;
  };
}

function unpacked(bytes: Uint8Array, flips = 0): Series {
  return seriesOf(8 * bytes.length, (bit) => (bytes[(bit ^ flips) >> 3] >> (7 - ((bit ^ flips) & 7))) & 1);
}

function* dataLines(text: string): Generator<string> {
  for (const [line] of text.matchAll(/[^\r\n]+/g)) if (!/[a-df-z#]/i.test(line)) yield line;
}

/** The 0s and 1s of a text; or the signs of its numbers, in each of the first columns. */
function seriesInText(text: string): Series[] {
  const series =
    (cellsOf: (line: string) => Iterable<string>, one: string): Series =>
    (limit) => {
      const values = new Uint8Array(Math.min(text.length, limit));
      let count = 0;
      for (const line of dataLines(text)) {
        for (const cell of cellsOf(line)) {
          if (count === values.length) return values;
          values[count++] = Number(cell[0] === one);
        }
      }
      return values.subarray(0, count);
    };
  const isSigned = [...dataLines(text.slice(0, SAMPLED_CHARACTERS))].some((line) => line.includes("-"));
  if (!isSigned) return [series((line) => line.replace(/[^01]/g, ""), "1")];
  const cells = (line: string): string[] => line.match(/[^\s,;]+/g) ?? [];
  const columns = [0, 1, 2].map((column) => (line: string) => cells(line).slice(column, column + 1));
  return [cells, ...columns].map((cellsOf) => series(cellsOf, "-"));
}

/** The first channel's blocks of Spirent's symbols. They share the symbols of the PRN, in any coding. */
function firstChannelIn(blocks: Uint8Array): Uint8Array {
  const prnOf = (block: Uint8Array): number => readUnsigned(block, CARRIED_SYMBOLS + 1, 16);
  const all = [...slices(blocks, SPIRENT_BLOCK_BYTES)];
  return concat(all.filter((block) => prnOf(block) === prnOf(all[0])));
}

function* candidatesIn(start: Uint8Array): Generator<Candidate> {
  if (spirentContent(start) === "symbols") {
    const blocks = start.subarray(SPIRENT_HEADER_BYTES);
    return yield { values: unpacked(firstChannelIn(blocks)), allValues: unpacked(blocks) };
  }
  const text = decodeText(start.subarray(0, 4096));
  if (!/[^\P{Cc}\s]|\ufffd/u.test(text) && /^[\s\d]|\n[\s\d-]|^-/.test(text))
    for (const values of seriesInText(decodeText(start))) yield { values };
  for (const [size, at] of SIGN_BYTES)
    yield { values: seriesOf(Math.floor(start.length / size), (index) => start[index * size + at] >> 7) };
  yield { values: seriesOf(start.length, (index) => start[index] & 1) };
  yield { values: unpacked(start) };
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
  for (let at = 0; phase + at < values.length; at++) {
    if (at % chips === 0) symbols.push(valueAt(at));
    else if (valueAt(at) !== symbols[symbols.length - 1]) break;
  }
  return Uint8Array.from(symbols);
}

/** `signal` is set if the values are 1 ms apart. `symbolsOf` then removes their overlay. */
type ValuesDiagnosis = StreamDiagnosis & { signal?: Signal; symbolsOf?(values: HardValues): HardValues };

function diagnoseUnderOverlay(
  values: HardValues,
  signal: Signal | undefined,
  triesAnyCrc: boolean,
): ValuesDiagnosis | null {
  // A run of equal values fits an overlay of zeros at every phase, but is not a signal.
  if (values.every((value) => value === values[0])) return null;
  for (const { code, chips, found } of overlays(signal)) {
    for (let phase = 0; phase < chips; phase++) {
      const symbolsOf = (all: HardValues): HardValues => removeOverlay(all, phase, code, chips);
      const symbols = symbolsOf(values);
      const fit = symbols.length < MESSAGE_SYMBOLS ? null : diagnoseSymbols(symbols, triesAnyCrc);
      if (!fit) continue;
      const expected = "NH10, 0000110101, starting with each symbol (IS-GPS-705 3.3.2.3)";
      const mistakes: CodingMistake[] = found ? [{ kind: "overlay", found, expected }, ...fit.mistakes] : fit.mistakes;
      return { ...fit, mistakes, symbolsOf, signal: chips === OVERLAYS.L5.length ? "L5" : "L2C" };
    }
  }
  return null;
}

function readMessages(
  fit: ValuesDiagnosis,
  series: Series,
  signal: Signal | null,
): ReturnType<CodingDiagnosis["read"]> {
  const values = series(MAX_READ_VALUES);
  const stream = fit.symbolsOf?.(values) ?? values;
  const messages = fit.messagesIn(stream);
  const frames = messages.map(({ position, bytes }) => {
    const frame = new Frame().reset(fit.unit, position);
    frame.bytes.set(bytes);
    frame.signal = signal;
    return frame;
  });
  // A recording may start and stop inside a message. More than that is left over only if the coding breaks down.
  const strides = messages.slice(1).map(({ position }, at) => position - messages[at].position);
  const stride = strides.reduce((a, b) => Math.min(a, b), strides[0] ?? MESSAGE_SYMBOLS);
  const capacity = values.length / stride / (fit.signal ? OVERLAYS[fit.signal].length : 1);
  return { frames, isPartial: values.length === MAX_READ_VALUES || capacity >= messages.length + 2 };
}

/**
 * Explains a file with this start, or returns null. A file that is coded correctly has no mistakes.
 * `triesAnyCrc` is for a file in which no CRC has passed.
 */
export function diagnoseCoding(start: Uint8Array, signal?: Signal, triesAnyCrc = true): CodingDiagnosis | null {
  for (const { values: series, allValues = series, mistakes = [] } of candidatesIn(start)) {
    const values = series(MAX_SEARCHED_VALUES);
    const fit: ValuesDiagnosis | null =
      diagnoseSymbols(values, triesAnyCrc) ??
      diagnoseBits(values, triesAnyCrc) ??
      diagnoseUnderOverlay(values, signal, triesAnyCrc);
    if (!fit) continue;
    const content = spirentContent(start);
    return {
      mistakes: [...mistakes, ...fit.mistakes],
      isIntact: fit.isIntact,
      read: () => readMessages(fit, allValues, fit.signal ?? (content === "symbols" ? null : content)),
    };
  }
  return null;
}
