// Diagnoses messages whose CRCs all fail.

import crc24 from "crc/calculators/crc24";
import { CRC_START, crcPasses } from "../bits/crc24q.js";
import { readBinary, writeDigits } from "../bits/digits.js";
import { readUnsigned, writeField } from "../bits/fields.js";
import { PREAMBLE_BITS } from "./code.js";
import { hasRun, MIN_RUN, type UncheckedMessage } from "./message-runs.js";
import type { CodingMistake } from "./mistake.js";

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

/** How the sender computes its CRCs. */
export interface CrcDiagnosis {
  /** Empty if it computes them correctly. */
  readonly mistakes: CodingMistake[];
  /** Whether a message has the CRC that this sender would give it, as far as that is known. */
  isIntact(frame: Uint8Array): boolean;
}

function hasCrc(frame: Uint8Array, crc: (frame: Uint8Array) => number): boolean {
  return crc(frame) === readUnsigned(frame, CRC_START, 24);
}

/** Whether the message's CRC is correct, or is one of the known variants. */
export function hasKnownCrc(frame: Uint8Array): boolean {
  return crcPasses(frame) || CRC_VARIANTS.some(([, crc]) => hasCrc(frame, crc));
}

/** Returns null if neither the CRCs nor the headers show that these messages are CNAV. */
export function diagnoseCrc(messages: readonly UncheckedMessage[]): CrcDiagnosis | null {
  if (messages.length === 0) return null;
  if (messages.some(({ bytes }) => crcPasses(bytes))) return { mistakes: [], isIntact: crcPasses };
  const expected = "CRC-24Q of bits 1-276, starting from 0, with its highest bit first";
  const first = messages.slice(0, MIN_RUN);
  const variant = CRC_VARIANTS.find(([, crc]) => first.every(({ bytes }) => hasCrc(bytes, crc)));
  if (variant) {
    const [what, crc] = variant;
    const mistake = { kind: "crc-variant", found: `every CRC ${what}`, expected } as const;
    return { mistakes: [mistake], isIntact: (frame) => hasCrc(frame, crc) };
  }
  if (!hasRun(messages)) return null;
  const found = "every CRC fails, in a way that no known mistake explains";
  return { mistakes: [{ kind: "crc-unknown", found, expected }], isIntact: () => true };
}
