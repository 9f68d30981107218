// Recognises CNAV by its headers alone, for messages whose CRC can't be trusted.

import { readRaw } from "../messages/layout.js";
import { header } from "../messages/tables.js";
import { WEEK } from "../time/gps-time.js";

/** Eight headers that continue each other fix about 200 bits, which noise never does. */
export const MIN_RUN = 8;
const TOW_COUNTS = WEEK / header.tow.scale;

/** A message that starts with the preamble. `channel` tells satellites and signals apart, if a log names them. */
export interface UncheckedMessage {
  readonly bytes: Uint8Array;
  readonly channel?: string;
}

/** A message in a stream of bits or symbols. */
export interface FoundMessage extends UncheckedMessage {
  readonly position: number;
}

/** Whether one PRN sends `MIN_RUN` messages in a row whose TOW count steps, by 1 as on L5 or by 2 as on L2C. */
export function hasRun(messages: readonly UncheckedMessage[]): boolean {
  const runs = new Map<string, { count: number; length: number }>();
  return messages.some(({ bytes, channel }) => {
    const key = `${channel} ${readRaw(bytes, header.prn)}`;
    const count = readRaw(bytes, header.tow);
    const run = runs.get(key) ?? { count, length: 1 };
    const step = (count - run.count + TOW_COUNTS) % TOW_COUNTS;
    // A log may repeat a message, which neither lengthens nor ends the run.
    const length = step === 0 ? run.length : step <= 2 ? run.length + 1 : 1;
    runs.set(key, { count, length });
    return length >= MIN_RUN;
  });
}

/**
 * Picks the real messages from `candidates`, most of which are the preamble's pattern inside other data. Real ones
 * form an evenly spaced sequence, `minStride` to `maxStride` apart, that has a run.
 */
export function messagesInRuns(
  candidates: readonly FoundMessage[],
  minStride: number,
  maxStride: number,
): FoundMessage[] {
  const byPosition = new Map(candidates.map((each) => [each.position, each]));
  for (let stride = minStride; stride <= maxStride; stride++) {
    const sequences: FoundMessage[][] = [];
    for (const first of candidates) {
      if (!byPosition.has(first.position + stride) || byPosition.has(first.position - stride)) continue;
      const sequence: FoundMessage[] = [];
      for (let next: FoundMessage | undefined = first; next; next = byPosition.get(next.position + stride))
        sequence.push(next);
      if (hasRun(sequence)) sequences.push(sequence);
    }
    if (sequences.length > 0) return sequences.flat();
  }
  return [];
}
