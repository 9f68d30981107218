// Why a simulator's output doesn't decode. It has no noise, so the right mistake explains whole messages exactly.

import crc24 from "crc/calculators/crc24";
import { CRC_START, crcHolds, FRAME_BITS, FRAME_BYTES, PREAMBLE } from "../bits/crc24q.js";
import { readBinary, writeDigits } from "../bits/digits.js";
import { readUnsigned, writeField } from "../bits/fields.js";
import { counted } from "../util/text.js";
import { MESSAGE_SYMBOLS, OUTPUTS, PREAMBLE_BITS, TAIL_BITS } from "./code.js";

/** A classic mistake in turning messages into a signal. */
export interface CodingMistake {
  // biome-ignore format: a list of names
  readonly kind:
    | "generators-swapped" | "g2-inverted" | "taps-reversed" | "encoder-restarted" | "extra-bits" | "overlay"
    | "bit-order" | "crc-variant";
  readonly found: string;
  readonly expected: string;
}

/** Bits or hard symbols, one to a byte. */
export type HardValues = Uint8Array;

/** No more than this many symbols or bits are searched. */
export const SEARCHED = 8 * MESSAGE_SYMBOLS;
/** Messages that are further apart than this are not padded, but unrelated. */
const MAX_EXTRA_BITS = 64;
/** The symbols of a message that depend on the bits before it. */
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

function mirrored(register: number): number {
  return Number.parseInt([...register.toString(2).padStart(7, "0")].reverse().join(""), 2);
}

/** The right encoder first, and then each combination of mistakes in it, as its two symbols for each register. */
function encoders(): { outputs: Uint8Array; mistakes: CodingMistake[] }[] {
  return [0, 1, 2, 4, 3, 5, 6, 7].map((choice) => ({
    mistakes: [SWAPPED, INVERTED, REVERSED].filter((_, bit) => choice & (1 << bit)),
    outputs: OUTPUTS.map((_, register) => {
      const pair = OUTPUTS[choice & 4 ? mirrored(register) : register] ^ (choice & 2 ? 1 : 0);
      return choice & 1 ? (pair >> 1) | ((pair & 1) << 1) : pair;
    }),
  }));
}

interface Found {
  readonly position: number;
  readonly frame: Uint8Array;
}

/** The message whose symbols start there, if they are exactly what the encoder makes of a preamble and 292 more bits. */
function decodeExactly(pairAt: (symbol: number) => number, position: number, outputs: Uint8Array): Uint8Array | null {
  // The preamble's last two bits are the first whose symbols don't depend on the message before.
  if (pairAt(position + 12) !== outputs[PREAMBLE >> 1] || pairAt(position + 14) !== outputs[PREAMBLE & 0x7f])
    return null;
  let frame: Uint8Array | null = null;
  for (let bit = PREAMBLE_BITS, register = PREAMBLE; bit < FRAME_BITS; bit++) {
    const pair = pairAt(position + 2 * bit);
    register = (register << 1) & 0x7f;
    if (outputs[register] !== pair && outputs[++register] !== pair) return null;
    frame ??= new Uint8Array(FRAME_BYTES).fill(PREAMBLE, 0, 1);
    frame[bit >> 3] |= (register & 1) << (7 - (bit & 7));
  }
  return frame;
}

/** The messages that `read` finds, if there are two of them or the series has no room for two. */
function search(total: number, length: number, read: (position: number) => Uint8Array | null): Found[] {
  const found: Found[] = [];
  for (let position = 0; position + length <= Math.min(total, SEARCHED); position++) {
    const frame = read(position);
    if (frame && (crcHolds(frame) || crcMistakeOf([frame]))) found.push({ position, frame });
  }
  return found.length >= (total < 2 * length ? 1 : 2) ? found : [];
}

function sharedCrcMistake(found: readonly Found[]): CodingMistake[] {
  return [crcMistakeOf(found.map(({ frame }) => frame)) ?? []].flat();
}

/** Mistakes at the joins between messages. */
function joinMistakes(
  found: readonly Found[],
  pairAt: (symbol: number) => number,
  outputs: Uint8Array,
): CodingMistake[] {
  const strides = found.slice(1).map(({ position }, at) => position - found[at].position);
  const extra = (strides[0] - MESSAGE_SYMBOLS) / 2;
  if (strides.length >= 2 && strides.every((stride) => stride === strides[0]) && extra > 0 && extra <= MAX_EXTRA_BITS) {
    const what = Number.isInteger(extra) ? counted(extra, "bit") : counted(2 * extra, "symbol");
    return [
      {
        kind: "extra-bits",
        found: `there is padding or a tail of ${what} between messages`,
        expected: "600 symbols a message, with nothing between them",
      },
    ];
  }
  const startsFrom = (state: number, position: number): boolean => {
    for (let symbol = 0, register = state; symbol < CARRIED_SYMBOLS; symbol += 2) {
      register = ((register << 1) | ((PREAMBLE >> (7 - symbol / 2)) & 1)) & 0x7f;
      if (pairAt(position + symbol) !== outputs[register]) return false;
    }
    return true;
  };
  const joins = found.slice(1).filter((_, at) => strides[at] === MESSAGE_SYMBOLS);
  const runsOn = (each: Found): boolean =>
    startsFrom(
      readUnsigned(found[found.indexOf(each) - 1].frame, FRAME_BITS - TAIL_BITS + 1, TAIL_BITS),
      each.position,
    );
  return joins.every(({ position }) => startsFrom(0, position)) && !joins.every(runsOn) ? [RESTARTED] : [];
}

/** The mistakes with which the symbols are messages: none if they are right, and null if nothing explains them. */
export function mistakesInSymbols(symbols: HardValues): CodingMistake[] | null {
  for (const { outputs, mistakes } of encoders()) {
    for (const polarity of [0, 3]) {
      const pairAt = (at: number): number => (2 * symbols[at] + symbols[at + 1]) ^ polarity;
      const found = search(symbols.length, MESSAGE_SYMBOLS, (position) => decodeExactly(pairAt, position, outputs));
      if (found.length > 0) return [...mistakes, ...joinMistakes(found, pairAt, outputs), ...sharedCrcMistake(found)];
    }
  }
  return null;
}

/** As `mistakesInSymbols`, for bits that have not been through the encoder. */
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

/** OpenPGP has the same polynomial, and starts from this value. */
const OPENPGP_SEED = 0xb704ce;

/** The CRC of bits `first` to 276 and then `padding` zeros. Zeros in front make whole bytes of them, and change nothing. */
function crcOf(frame: Uint8Array, first = 1, padding = 0, seed = 0): number {
  const bits = readBinary(frame, first, CRC_START - first) + "0".repeat(padding);
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  const start = 8 * bytes.length - bits.length + 1;
  writeDigits(bytes, start, bits, 1);
  // A start value acts as if it were added to the first 24 bits.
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

/** The one way in which all of these messages' CRCs are wrong, if there is one. */
export function crcMistakeOf(frames: readonly Uint8Array[]): CodingMistake | null {
  if (frames.every(crcHolds)) return null;
  const variant = CRC_VARIANTS.find(([, crc]) =>
    frames.every((frame) => crc(frame) === readUnsigned(frame, CRC_START, 24)),
  );
  const expected = "CRC-24Q of bits 1-276, starting from 0, with its highest bit first";
  return variant ? { kind: "crc-variant", found: `every CRC ${variant[0]}`, expected } : null;
}
