import { concat } from "../bits/bytes.js";
import { FRAME_BITS, FRAME_BYTES } from "../bits/crc24q.js";
import { FrameFinder } from "../bits/frame-finder.js";
import type { Frame } from "../messages/frame.js";
import { type NumberField, readRaw } from "../messages/layout.js";
import type { Signal } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import type { Format, WritableFormat, Writer } from "./format.js";
import { DigitReader, mightHaveDigits } from "./scanning/digits.js";
import { asText } from "./scanning/encoding.js";
import { GapCounter } from "./scanning/gaps.js";
import type { Reader, Sink } from "./sink.js";
import { SPIRENT_HEADER_BYTES, spirentContent } from "./spirent.js";

const RECORD_BITS = FRAME_BYTES * 8;
/** A damaged message has a PRN that has been seen, or a TOW count this near to the last good one. */
const NEAR_COUNTS = 100;

/**
 * A finder wired to a sink. One message could lie inside any container, so it takes two, `stride` apart, to be sure.
 */
function findFrames(sink: Sink, stride: number, signalOf?: () => Signal | null): { finder: FrameFinder; end(): void } {
  const gaps = new GapCounter(sink, "bit", stride);
  let previous = Number.NaN;
  let lastCount = 0;
  const prns = new Set<number>();
  const fieldOf = (field: NumberField): number => readRaw(sink.frame.bytes, field);
  // A wrapper's own bytes start with the preamble once in 128 times.
  const isPlausible = (): boolean =>
    prns.size === 0 || prns.has(fieldOf(header.prn)) || Math.abs(fieldOf(header.tow) - lastCount) <= NEAR_COUNTS;
  const finder = new FrameFinder(sink.frame.bytes, {
    found(position: number): void {
      if (position - previous === stride) sink.recognised = true;
      [previous, lastCount] = [position, fieldOf(header.tow)];
      prns.add(fieldOf(header.prn));
      gaps.arrive(position);
      if (stride === RECORD_BITS && position % 8 === 0) sink.frame.reset("byte", position / 8);
      else sink.frame.reset("bit", position);
      sink.frame.signal = signalOf?.() ?? null;
      sink.accept();
    },
    nearMiss(position: number): void {
      if (isPlausible()) gaps.nearMiss(position);
    },
  });
  return { finder, end: () => gaps.end(finder.bitsSeen) };
}

function openPacked(sink: Sink, stride: number, signalOf?: () => Signal | null): Reader {
  const { finder, end } = findFrames(sink, stride, signalOf);
  return { push: (chunk) => finder.pushBytes(chunk), end };
}

/** Spirent's header, where there is one, names the signal. */
function openRecords(sink: Sink): Reader {
  let head: Uint8Array = new Uint8Array();
  let signal: Signal | null = null;
  const reader = openPacked(sink, RECORD_BITS, () => signal);
  const push = (chunk: Uint8Array): void => {
    if (head.length < SPIRENT_HEADER_BYTES) {
      head = concat([head, chunk.subarray(0, SPIRENT_HEADER_BYTES - head.length)]);
      const content = spirentContent(head);
      signal = content === "symbols" ? null : content;
      sink.recognised ||= signal !== null;
    }
    reader.push(chunk);
  };
  return { push, end: reader.end };
}

/** A message is 37½ bytes, so every other one leaves half a byte for the next. */
function bitWriter(): Writer {
  let half: number | null = null;
  return {
    write({ bytes }: Frame): Uint8Array {
      const before = half;
      half = before === null ? bytes[FRAME_BYTES - 1] : null;
      if (before === null) return bytes.slice(0, -1);
      return bytes.map((byte, index) => (index === 0 ? before : bytes[index - 1] << 4) | (byte >> 4));
    },
    end: () => Uint8Array.from(half === null ? [] : [half]),
  };
}

/** A single message fits both formats, so then the file's length decides. */
const RECORDS_INSTEAD: Format["rival"] = {
  name: "records",
  fitsBetter: (theirs, ours, bytes) => !ours.recognised && (theirs.recognised || bytes % FRAME_BYTES === 0),
};

/** Eight bits a byte, from the top down. Messages may start anywhere, and be inverted. */
export const packedBits: WritableFormat<"bits"> = {
  name: "bits",
  container: "none",
  rival: RECORDS_INSTEAD,
  open: (sink) => openPacked(sink, FRAME_BITS),
  write: bitWriter,
};

/** 38 bytes a message. They are searched for as bits, so a file header or a lost byte does no harm. */
export const records: WritableFormat<"records"> = {
  name: "records",
  container: "none",
  extensions: ["cnv"],
  open: openRecords,
  write: () => ({ write: (frame) => frame.bytes.slice() }),
};

/** A text of 0s and 1s. */
export const bitText: Format<"bits"> = {
  name: "bits",
  isText: true,
  mightBeIn: mightHaveDigits,
  open(sink: Sink): Reader {
    const { finder, end } = findFrames(sink, FRAME_BITS);
    const push = (digits: Uint8Array): void => {
      for (const digit of digits) finder.pushBit(digit);
      finder.scan();
    };
    return asText(new DigitReader(sink, { push, end }));
  },
};
