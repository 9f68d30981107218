import { CRC_START, crcHolds, FRAME_BITS, FRAME_BYTES, PREAMBLE, writeCrc } from "../bits/crc24q.js";
import { writeDigits } from "../bits/digits.js";
import { countUpTo } from "../time/gps-time.js";
import type { TextReading } from "./readings.js";
import { suspectBitsOf } from "./suspects.js";

/** Whether a message's CRC holds, fails, or was not given. */
export type Check = "good" | "bad" | "absent";

export interface MessageInText {
  /** Upright, and with a CRC supplied where there was none. */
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
/** A text can't keep the search busy with more damaged starts than this. */
const MAX_TRIES = 2000;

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

function goodMessages(bits: string, step: number): Map<number, MessageInText> {
  const found = new Map<number, MessageInText>();
  for (const { index: at, 1: upright } of bits.matchAll(/(?=(10001011)|01110100)/g)) {
    if (at % step !== 0 || at + FRAME_BITS > bits.length) continue;
    const bytes = bytesAt(bits, at, !upright);
    if (crcHolds(bytes)) found.set(at, { bytes, check: "good", suspectBits: [], isInverted: !upright });
  }
  return found;
}

/** What looks like a message from `at` to `end`, though it is not a good one. */
function imperfectMessage(
  bits: string,
  at: number,
  end: number,
  isInverted: boolean,
  step: number,
): MessageInText | null {
  const errors = preambleErrors(bits, at, isInverted);
  // One byte in 256 is an inverted preamble, and only bits are commonly given so.
  const isPlain = errors === 0 && (!isInverted || step === 1);
  if (end - at < FRAME_BITS) {
    if (!isPlain || end - at > PADDED_DATA_BITS || bits.slice(at + DATA_BITS, end).includes("1")) return null;
    const bytes = bytesAt(bits, at, isInverted, DATA_BITS);
    writeCrc(bytes);
    return { bytes, check: "absent", suspectBits: [], isInverted };
  }
  if (errors > 4) return null;
  const bytes = bytesAt(bits, at, isInverted);
  const suspectBits = errors <= 2 ? suspectBitsOf(bytes) : [];
  const hasOnlyWrongPreamble = crcHolds(bytes.with(0, PREAMBLE));
  return isPlain || suspectBits.length > 0 || hasOnlyWrongPreamble
    ? { bytes, check: "bad", suspectBits, isInverted }
    : null;
}

/** The messages in one reading, in order: the good ones wherever they lie, and the others between them. */
export function findMessages({ groups, step }: TextReading): MessageInText[] {
  const bits = groups.join("");
  const found = goodMessages(bits, step);
  const starts: number[] = [];
  /** Where a message that has no CRC must have ended. */
  const limits = [...found.keys(), bits.length];
  let offset = 0;
  for (const { length } of groups) {
    starts.push(offset);
    if (length >= DATA_BITS) limits.push(offset);
    offset += length;
  }
  limits.sort((a, b) => a - b);
  const goodStarts = [...found.keys()];
  let next = 0;
  let tries = 0;
  for (const at of starts) {
    const lastGood = goodStarts[countUpTo(goodStarts, at, (start) => start) - 1];
    if (at < next || at < lastGood + FRAME_BITS) continue;
    const end = limits[countUpTo(limits, at, (limit) => limit)];
    if (!(end - at >= DATA_BITS)) continue;
    if (++tries > MAX_TRIES) break;
    const [message] = POLARITIES.flatMap((isInverted) => imperfectMessage(bits, at, end, isInverted, step) ?? []);
    // Amid other data, a preamble is no more than chance.
    const standsApart =
      at === next || limits[countUpTo(limits, at, (limit) => limit) - 1] === at || end - at < 2 * FRAME_BITS;
    if (!message || !standsApart) continue;
    found.set(at, message);
    next = starts[countUpTo(starts, at + (message.check === "absent" ? DATA_BITS : FRAME_BITS) - 1, (start) => start)];
  }
  return [...found].sort(([a], [b]) => a - b).map(([, message]) => message);
}
