import { L2C_PERIOD, QZSS_PRN_OFFSET, type Signal, type System } from "../messages/satellite.js";
import { WEEK } from "../time/gps-time.js";
import type { Format } from "./format.js";
import { asLog } from "./scanning/log.js";
import { type Framing, NEEDS_MORE, NO_RECORD, readWords, setSatellite, u32 } from "./scanning/records.js";
import type { Sink } from "./sink.js";

// Javad's GREIS: [gd] and [qd] hold raw navigation data, and [~~] starts each epoch.

const HEADER_BYTES = 5;
const WORDS_OFFSET = 12;
const SIGNALS: readonly (Signal | undefined)[] = [undefined, "L2C", "L5"];
/** The maximum body length of the three record types that are read. */
const MAX_BODY_BYTES = 255;

function checksum(bytes: Uint8Array, start: number, end: number): number {
  const rotated = (sum: number): number => ((sum << 2) | (sum >> 6)) & 0xff;
  let sum = 0;
  for (let index = start; index < end; index++) sum = rotated(sum) ^ bytes[index];
  return rotated(sum);
}

function framing(sink: Sink, id: string, system: System | null): Framing {
  return {
    name: "GREIS",
    sync: id.charCodeAt(0),
    measure(bytes, start, available) {
      if (available > 1 && bytes[start + 1] !== id.charCodeAt(1)) return NO_RECORD;
      const digits = String.fromCharCode(...bytes.subarray(start + 2, start + Math.min(available, HEADER_BYTES)));
      if (!/^[0-9A-F]*$/.test(digits)) return NO_RECORD;
      if (available < HEADER_BYTES) return NEEDS_MORE;
      const body = Number.parseInt(digits, 16);
      const isPossible = system ? body >= WORDS_OFFSET - HEADER_BYTES && body <= MAX_BODY_BYTES : body === 5;
      return isPossible ? HEADER_BYTES + body : NO_RECORD;
    },
    intact: (bytes, start, length) => checksum(bytes, start, start + length - 1) === bytes[start + length - 1],
    isLabelledCnav: (bytes, start, available) =>
      system !== null && available > 10 && SIGNALS[bytes[start + 10]] !== undefined,
    read(bytes, start, length, view) {
      if (!system) return sink.other("GREIS epochs");
      const { frame } = sink;
      const signal = SIGNALS[bytes[start + 10]];
      if (!signal) return sink.other("GREIS records of other signals");
      if (bytes[start + 11] !== 10 || length <= WORDS_OFFSET + 40)
        return sink.reject("the GREIS record doesn't hold ten words");
      readWords(frame, view, start + WORDS_OFFSET);
      setSatellite(frame, system, bytes[start + 5] % QZSS_PRN_OFFSET);
      frame.signal = signal;
      // It is not confirmed whether this time is the message's start or its end, so allow for either.
      [frame.logSeconds, frame.logTimeUncertainty] = [u32(bytes, start + 6) % WEEK, L2C_PERIOD];
      sink.offer();
    },
  };
}

export const greis: Format<"greis"> = {
  extensions: ["jps"],
  advice: "have the receiver track L2C or L5, and log [gd] or [qd]",
  ...asLog({
    name: "greis",
    framings: (sink) => [framing(sink, "gd", "gps"), framing(sink, "qd", "qzss"), framing(sink, "~~", null)],
  }),
};
