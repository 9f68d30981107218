// Diagnoses a simulator's output that doesn't decode. It has no noise, so the right hypothesis matches every symbol.

import crc24 from "crc/calculators/crc24";
import { CRC_START, crcPasses, FRAME_BITS, FRAME_BYTES, PREAMBLE } from "../bits/crc24q.js";
import { readBinary, writeDigits } from "../bits/digits.js";
import { readUnsigned, writeField } from "../bits/fields.js";
import { counted } from "../util/text.js";
import { MESSAGE_SYMBOLS, OUTPUTS, PREAMBLE_BITS, TAIL_BITS } from "./code.js";

/** A common mistake in encoding messages as a signal. */
export interface CodingMistake {
  // biome-ignore format: a list of names
  readonly kind:
    | "generators-swapped" | "g2-inverted" | "taps-reversed" | "encoder-restarted" | "extra-bits" | "overlay"
    | "bit-order" | "crc-variant";
  readonly found: string;
  readonly expected: string;
}

/** Bits or hard symbols, one per byte. */
export type HardValues = Uint8Array;

/** At most this many symbols or bits are searched. */
export const MAX_SEARCHED_SYMBOLS = 8 * MESSAGE_SYMBOLS;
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

interface FoundFrame {
  readonly position: number;
  readonly frame: Uint8Array;
}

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

/** Returns the messages that `read` finds. At least two are required, unless the input is too short for two. */
function search(total: number, length: number, read: (position: number) => Uint8Array | null): FoundFrame[] {
  const found: FoundFrame[] = [];
  for (let position = 0; position + length <= Math.min(total, MAX_SEARCHED_SYMBOLS); position++) {
    const frame = read(position);
    if (frame && (crcPasses(frame) || crcMistakeOf([frame]))) found.push({ position, frame });
  }
  return found.length >= (total < 2 * length ? 1 : 2) ? found : [];
}

function sharedCrcMistake(found: readonly FoundFrame[]): CodingMistake[] {
  return [crcMistakeOf(found.map(({ frame }) => frame)) ?? []].flat();
}

/** Detects padding between messages, and an encoder that is reset for each message. */
function boundaryMistakes(
  found: readonly FoundFrame[],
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
  const endState = ({ frame }: FoundFrame): number => readUnsigned(frame, FRAME_BITS - TAIL_BITS + 1, TAIL_BITS);
  const isContinuous = adjacent.every((each) => startsFrom(endState(found[found.indexOf(each) - 1]), each.position));
  return adjacent.every(({ position }) => startsFrom(0, position)) && !isContinuous ? [RESTARTED] : [];
}

/** Returns the mistakes that explain the symbols: [] if they are correctly encoded, or null if no hypothesis fits. */
export function mistakesInSymbols(symbols: HardValues): CodingMistake[] | null {
  for (const { outputs, mistakes } of encoders()) {
    for (const polarity of [0, 3]) {
      const symbolPairAt = (at: number): number => (2 * symbols[at] + symbols[at + 1]) ^ polarity;
      const found = search(symbols.length, MESSAGE_SYMBOLS, (position) =>
        decodeExactly(symbolPairAt, position, outputs),
      );
      if (found.length > 0)
        return [...mistakes, ...boundaryMistakes(found, symbolPairAt, outputs), ...sharedCrcMistake(found)];
    }
  }
  return null;
}

/** Like `mistakesInSymbols`, for bits that have not been convolutionally encoded. */
export function mistakesInBits(bits: HardValues): CodingMistake[] | null {
  const read = (position: number): Uint8Array | null => {
    const polarity = bits[position] ^ 1;
    for (let bit = 1; bit < PREAMBLE_BITS; bit++)
      if ((bits[position + bit] ^ polarity) !== ((PREAMBLE >> (7 - bit)) & 1)) return null;
    const frame = new Uint8Array(FRAME_BYTES);
    for (let bit = 0; bit < FRAME_BITS; bit++) frame[bit >> 3] |= (bits[position + bit] ^ polarity) << (7 - (bit & 7));
    return frame;
  };
  const found = search(bits.length, FRAME_BITS, read);
  return found.length > 0 ? sharedCrcMistake(found) : null;
}

/** OpenPGP's CRC-24 has the same polynomial as CRC-24Q, but this initial value. */
const OPENPGP_SEED = 0xb704ce;

/** The CRC of bits `first` to 276 followed by `padding` zeros. Leading zeros fill the first byte and have no effect. */
function crcOf(frame: Uint8Array, first = 1, padding = 0, seed = 0): number {
  const bits = readBinary(frame, first, CRC_START - first) + "0".repeat(padding);
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  const start = 8 * bytes.length - bits.length + 1;
  writeDigits(bytes, start, bits, 1);
  // An initial value is equivalent to XORing it into the first 24 bits.
  writeField(bytes, start, 24, readUnsigned(bytes, start, 24) ^ seed);
  return crc24(bytes, 0);
}

const CRC_VARIANTS: readonly [what: string, crc: (frame: Uint8Array) => number][] = [
  ["is taken over 35 bytes, with four zeros after bit 276", (frame) => crcOf(frame, 1, 4)],
  ["leaves out the preamble", (frame) => crcOf(frame, PREAMBLE_BITS + 1)],
  ["is inverted", (frame) => crcOf(frame) ^ 0xffffff],
  [
    "has its bytes swapped",
    (frame) => [0, 8, 16].reduce((crc, shift) => (crc << 8) | ((crcOf(frame) >> shift) & 255), 0),
  ],
  ["starts from OpenPGP's 0xB704CE", (frame) => crcOf(frame, 1, 0, OPENPGP_SEED)],
  [
    "starts from OpenPGP's 0xB704CE, before four zeros of padding",
    (frame) => crcOf(frame) ^ crc24(new Uint8Array(35), OPENPGP_SEED),
  ],
];

/** Returns the CRC variant that all these messages use; null if their CRCs are correct or no variant fits them all. */
export function crcMistakeOf(frames: readonly Uint8Array[]): CodingMistake | null {
  if (frames.every(crcPasses)) return null;
  const variant = CRC_VARIANTS.find(([, crc]) =>
    frames.every((frame) => crc(frame) === readUnsigned(frame, CRC_START, 24)),
  );
  const expected = "CRC-24Q of bits 1-276, starting from 0, with its highest bit first";
  return variant ? { kind: "crc-variant", found: `every CRC ${variant[0]}`, expected } : null;
}
