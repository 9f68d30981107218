import { CRC_START, crcPasses, FRAME_BITS, FRAME_BYTES, PREAMBLE, writeCrc } from "../bits/crc24q.js";
import { writeDigits } from "../bits/digits.js";
import { countUpTo } from "../time/gps-time.js";
import type { TextReading } from "./readings.js";
import { suspectBitsOf } from "./suspects.js";

/** Whether a message's CRC passes, fails or is missing. */
export type Check = "good" | "bad" | "absent";

export interface MessageInText {
  /** The message in normal polarity, with a computed CRC if it had none. */
  readonly bytes: Uint8Array;
  readonly check: Check;
  readonly suspectBits: number[];
  readonly isInverted: boolean;
}

const DATA_BITS = CRC_START - 1;
/** A message without its CRC may be padded with zeros to whole 32-bit words. */
const PADDED_DATA_BITS = 288;
const PREAMBLE_BITS = PREAMBLE.toString(2);
const POLARITIES = [false, true];
/** The limit on start positions tried for damaged messages, which bounds the search time. */
const MAX_CANDIDATES = 2000;

function bytesAt(bits: string, at: number, isInverted: boolean, length = FRAME_BITS): Uint8Array {
  const bytes = new Uint8Array(FRAME_BYTES);
  const digits = bits.slice(at, at + length);
  writeDigits(bytes, 1, isInverted ? digits.replace(/./g, (bit) => (bit === "0" ? "1" : "0")) : digits, 1);
  return bytes;
}

function preambleErrors(bits: string, at: number, isInverted: boolean): number {
  let errors = 0;
  for (let bit = 0; bit < PREAMBLE_BITS.length; bit++)
    errors += Number((bits[at + bit] !== PREAMBLE_BITS[bit]) !== isInverted);
  return errors;
}

function validMessages(bits: string, step: number): Map<number, MessageInText> {
  const found = new Map<number, MessageInText>();
  for (const { index: at, 1: normal } of bits.matchAll(/(?=(10001011)|01110100)/g)) {
    if (at % step !== 0 || at + FRAME_BITS > bits.length) continue;
    const bytes = bytesAt(bits, at, !normal);
    if (crcPasses(bytes)) found.set(at, { bytes, check: "good", suspectBits: [], isInverted: !normal });
  }
  return found;
}

/** The message between bits `at` and `end`, if there appears to be one whose CRC is wrong or missing. */
function unverifiedAt(bits: string, at: number, end: number, isInverted: boolean, step: number): MessageInText | null {
  const errors = preambleErrors(bits, at, isInverted);
  // One random byte in 256 is an inverted preamble, so accept it only in bit strings, where inversion is common.
  const hasPreamble = errors === 0 && (!isInverted || step === 1);
  if (end - at < FRAME_BITS) {
    if (!hasPreamble || end - at > PADDED_DATA_BITS || bits.slice(at + DATA_BITS, end).includes("1")) return null;
    const bytes = bytesAt(bits, at, isInverted, DATA_BITS);
    writeCrc(bytes);
    return { bytes, check: "absent", suspectBits: [], isInverted };
  }
  if (errors > 4) return null;
  const bytes = bytesAt(bits, at, isInverted);
  const suspectBits = errors <= 2 ? suspectBitsOf(bytes) : [];
  const hasOnlyWrongPreamble = crcPasses(bytes.with(0, PREAMBLE));
  return hasPreamble || suspectBits.length > 0 || hasOnlyWrongPreamble
    ? { bytes, check: "bad", suspectBits, isInverted }
    : null;
}

/** The messages in one reading, in order: valid ones at any offset, and damaged or CRC-less ones between them. */
export function findMessages({ groups, step }: TextReading): MessageInText[] {
  const bits = groups.join("");
  const found = validMessages(bits, step);
  const starts: number[] = [];
  /** The bit offsets that a message cannot extend past. */
  const limits = [...found.keys(), bits.length];
  let offset = 0;
  for (const { length } of groups) {
    starts.push(offset);
    if (length >= DATA_BITS) limits.push(offset);
    offset += length;
  }
  limits.sort((a, b) => a - b);
  const validStarts = [...found.keys()];
  let next = 0;
  let candidates = 0;
  for (const at of starts) {
    const lastValid = validStarts[countUpTo(validStarts, at, (start) => start) - 1];
    if (at < next || at < lastValid + FRAME_BITS) continue;
    const end = limits[countUpTo(limits, at, (limit) => limit)];
    if (!(end - at >= DATA_BITS)) continue;
    if (++candidates > MAX_CANDIDATES) break;
    const [message] = POLARITIES.flatMap((isInverted) => unverifiedAt(bits, at, end, isInverted, step) ?? []);
    // In the middle of other data, a preamble is probably a coincidence.
    const isDelimited =
      at === next || limits[countUpTo(limits, at, (limit) => limit) - 1] === at || end - at < 2 * FRAME_BITS;
    if (!message || !isDelimited) continue;
    found.set(at, message);
    next = starts[countUpTo(starts, at + (message.check === "absent" ? DATA_BITS : FRAME_BITS) - 1, (start) => start)];
  }
  return [...found].sort(([a], [b]) => a - b).map(([, message]) => message);
}
