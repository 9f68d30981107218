// Diagnoses a simulator's output that doesn't decode. It has no noise, so the right hypothesis matches every symbol.

import { FRAME_BITS, FRAME_BYTES, PREAMBLE } from "../bits/crc24q.js";
import { readUnsigned } from "../bits/fields.js";
import { counted } from "../util/text.js";
import { MESSAGE_SYMBOLS, OUTPUTS, PREAMBLE_BITS, TAIL_BITS } from "./code.js";
import { type CrcDiagnosis, diagnoseCrc, hasKnownCrc } from "./crc-mistakes.js";
import { type FoundMessage, messagesInRuns } from "./message-runs.js";
import type { CodingMistake } from "./mistake.js";

/** Bits or hard symbols, one per byte. */
export type HardValues = Uint8Array;

/** An explanation of a stream of bits or symbols. */
export interface StreamDiagnosis extends CrcDiagnosis {
  readonly unit: "bit" | "symbol";
  /** Finds the messages in a longer part of the same stream. */
  messagesIn(values: HardValues): FoundMessage[];
}

/** A hypothesis is dropped if it finds no message in this many symbols or bits. */
const MAX_SEARCHED_SYMBOLS = 8 * MESSAGE_SYMBOLS;
/** A longer gap between two messages is not padding: the messages are unrelated. */
const MAX_EXTRA_BITS = 64;
/** The number of symbols at the start of a message that depend on the previous message's bits. */
export const CARRIED_SYMBOLS = 2 * TAIL_BITS;

const SWAPPED: CodingMistake = {
  kind: "generators-swapped",
  found: "G2's symbol is sent before G1's",
  expected: "G1 (171 octal) first, and then G2 (133 octal)",
};
const INVERTED: CodingMistake = {
  kind: "g2-inverted",
  found: "G2's symbols are inverted, as in Galileo and CCSDS",
  expected: "neither G1 nor G2 inverted",
};
const REVERSED: CodingMistake = {
  kind: "taps-reversed",
  found: "the encoder's register shifts the other way",
  expected: "the masks 0x4F and 0x6D, with the newest bit in the lowest place",
};
const RESTARTED: CodingMistake = {
  kind: "encoder-restarted",
  found: "the encoder's register is cleared for each message",
  expected: "a register that runs on across messages (IS-GPS-705E 3.3.3.1.1)",
};

function reversedBits(register: number): number {
  return Number.parseInt([...register.toString(2).padStart(7, "0")].reverse().join(""), 2);
}

/** The correct encoder, then one for each combination of mistakes. `outputs` has the layout of `OUTPUTS`. */
function encoders(): { outputs: Uint8Array; mistakes: CodingMistake[] }[] {
  return [0, 1, 2, 4, 3, 5, 6, 7].map((flags) => ({
    mistakes: [SWAPPED, INVERTED, REVERSED].filter((_, bit) => flags & (1 << bit)),
    outputs: OUTPUTS.map((_, register) => {
      const pair = OUTPUTS[flags & 4 ? reversedBits(register) : register] ^ (flags & 2 ? 1 : 0);
      return flags & 1 ? (pair >> 1) | ((pair & 1) << 1) : pair;
    }),
  }));
}

/** Returns the 300 bits at a position, if they start with the preamble. */
type MessageReader = (position: number) => Uint8Array | null;

/** Returns the message at `position` if its symbols are exactly the encoding of a preamble and 292 more bits. */
function decodeExactly(
  symbolPairAt: (symbol: number) => number,
  position: number,
  outputs: Uint8Array,
): Uint8Array | null {
  // The preamble's last two bits are the first whose symbols don't depend on the message before.
  if (
    symbolPairAt(position + 12) !== outputs[PREAMBLE >> 1] ||
    symbolPairAt(position + 14) !== outputs[PREAMBLE & 0x7f]
  )
    return null;
  let frame: Uint8Array | null = null;
  for (let bit = PREAMBLE_BITS, register = PREAMBLE; bit < FRAME_BITS; bit++) {
    const pair = symbolPairAt(position + 2 * bit);
    register = (register << 1) & 0x7f;
    if (outputs[register] !== pair && outputs[++register] !== pair) return null;
    frame ??= new Uint8Array(FRAME_BYTES).fill(PREAMBLE, 0, 1);
    frame[bit >> 3] |= (register & 1) << (7 - (bit & 7));
  }
  return frame;
}

function candidatesIn(total: number, length: number, read: MessageReader): FoundMessage[] {
  const found: FoundMessage[] = [];
  for (let position = 0; position + length <= total; position++) {
    const bytes = read(position);
    if (bytes) found.push({ position, bytes });
  }
  return found;
}

/** The messages with a known CRC, and the damaged ones that directly follow a message. */
function messagesByCrc(total: number, length: number, read: MessageReader, crc: CrcDiagnosis): FoundMessage[] {
  const found: FoundMessage[] = [];
  let next = -1;
  for (let position = 0; position + length <= total; position++) {
    const bytes = read(position);
    if (!bytes || (position !== next && !crc.isIntact(bytes))) continue;
    found.push({ position, bytes });
    next = position + length;
    if (crc.isIntact(bytes)) position = next - 1;
  }
  return found;
}

/**
 * Tests one hypothesis. It fits if it finds two messages with a known CRC, or one in input too short for two. With
 * `triesAnyCrc`, it also fits if it finds a run of headers.
 */
function search(
  values: HardValues,
  unit: StreamDiagnosis["unit"],
  readerOf: (values: HardValues) => MessageReader,
  triesAnyCrc: boolean,
): (StreamDiagnosis & { found: FoundMessage[] }) | null {
  const perBit = unit === "bit" ? 1 : 2;
  const length = perBit * FRAME_BITS;
  const inRuns = (all: HardValues): FoundMessage[] =>
    messagesInRuns(candidatesIn(all.length, length, readerOf(all)), length, length + perBit * MAX_EXTRA_BITS);
  const candidates = candidatesIn(Math.min(values.length, MAX_SEARCHED_SYMBOLS), length, readerOf(values));
  let found = candidates.filter(({ bytes }) => hasKnownCrc(bytes));
  if (found.length < (values.length < 2 * length ? 1 : 2))
    found = triesAnyCrc && candidates.length > 0 ? inRuns(values) : [];
  const crc = diagnoseCrc(found);
  if (!crc) return null;
  const isCrcUnknown = crc.mistakes.some(({ kind }) => kind === "crc-unknown");
  const messagesIn = (all: HardValues): FoundMessage[] =>
    isCrcUnknown ? inRuns(all) : messagesByCrc(all.length, length, readerOf(all), crc);
  return { ...crc, unit, found, messagesIn };
}

/** Detects padding between messages, and an encoder that is reset for each message. */
function boundaryMistakes(
  found: readonly FoundMessage[],
  symbolPairAt: (symbol: number) => number,
  outputs: Uint8Array,
): CodingMistake[] {
  const strides = found.slice(1).map(({ position }, at) => position - found[at].position);
  const extra = (strides[0] - MESSAGE_SYMBOLS) / 2;
  if (strides.length >= 2 && strides.every((stride) => stride === strides[0]) && extra > 0 && extra <= MAX_EXTRA_BITS) {
    const gap = Number.isInteger(extra) ? counted(extra, "bit") : counted(2 * extra, "symbol");
    const expected = "600 symbols a message, with nothing between them";
    return [{ kind: "extra-bits", found: `there is padding or a tail of ${gap} between messages`, expected }];
  }
  const startsFrom = (state: number, position: number): boolean => {
    for (let symbol = 0, register = state; symbol < CARRIED_SYMBOLS; symbol += 2) {
      register = ((register << 1) | ((PREAMBLE >> (7 - symbol / 2)) & 1)) & 0x7f;
      if (symbolPairAt(position + symbol) !== outputs[register]) return false;
    }
    return true;
  };
  const adjacent = found.slice(1).filter((_, at) => strides[at] === MESSAGE_SYMBOLS);
  const endState = ({ bytes }: FoundMessage): number => readUnsigned(bytes, FRAME_BITS - TAIL_BITS + 1, TAIL_BITS);
  const isContinuous = adjacent.every((each) => startsFrom(endState(found[found.indexOf(each) - 1]), each.position));
  return adjacent.every(({ position }) => startsFrom(0, position)) && !isContinuous ? [RESTARTED] : [];
}

/** Returns null if no hypothesis fits. Correctly encoded symbols give a diagnosis with no mistakes. */
export function diagnoseSymbols(symbols: HardValues, triesAnyCrc: boolean): StreamDiagnosis | null {
  for (const { outputs, mistakes } of encoders()) {
    for (const polarity of [0, 3]) {
      const pairsOf = (all: HardValues) => (at: number) => (2 * all[at] + all[at + 1]) ^ polarity;
      const readerOf = (all: HardValues): MessageReader => {
        const symbolPairAt = pairsOf(all);
        return (position) => decodeExactly(symbolPairAt, position, outputs);
      };
      const fit = search(symbols, "symbol", readerOf, triesAnyCrc);
      if (!fit) continue;
      const atBoundaries = boundaryMistakes(fit.found, pairsOf(symbols), outputs);
      return { ...fit, mistakes: [...mistakes, ...atBoundaries, ...fit.mistakes] };
    }
  }
  return null;
}

function bitReader(bits: HardValues): MessageReader {
  return (position) => {
    const polarity = bits[position] ^ 1;
    for (let bit = 1; bit < PREAMBLE_BITS; bit++)
      if ((bits[position + bit] ^ polarity) !== ((PREAMBLE >> (7 - bit)) & 1)) return null;
    const frame = new Uint8Array(FRAME_BYTES);
    for (let bit = 0; bit < FRAME_BITS; bit++) frame[bit >> 3] |= (bits[position + bit] ^ polarity) << (7 - (bit & 7));
    return frame;
  };
}

/** Like `diagnoseSymbols`, for bits that have not been convolutionally encoded. */
export function diagnoseBits(bits: HardValues, triesAnyCrc: boolean): StreamDiagnosis | null {
  return search(bits, "bit", bitReader, triesAnyCrc);
}
