import { FRAME_BITS, FRAME_BYTES } from "../bits/crc24q.js";
import { FrameFinder } from "../bits/frame-finder.js";
import type { Format, Reader } from "./format.js";
import { GapCounter } from "./gaps.js";
import type { Sink } from "./sink.js";
import { DigitReader } from "./text/digits.js";
import { asText } from "./text/encoding.js";

const RECORD_BITS = FRAME_BYTES * 8;

/**
 * A finder wired to a sink. One message could lie inside any container, so it takes two, `stride` apart, to be sure.
 */
function findFrames(sink: Sink, stride: number): { finder: FrameFinder; end(): void } {
  const gaps = new GapCounter(sink, "bit", stride);
  let previous = Number.NaN;
  const finder = new FrameFinder(sink.frame.bytes, {
    found(position: number): void {
      if (position - previous === stride) sink.recognised = true;
      previous = position;
      gaps.arrive(position);
      if (stride === RECORD_BITS && position % 8 === 0) sink.frame.reset("byte", position / 8);
      else sink.frame.reset("bit", position);
      sink.accept();
    },
    nearMiss: (position: number): void => gaps.nearMiss(position),
  });
  return { finder, end: () => gaps.end(finder.bitsSeen) };
}

function openPacked(sink: Sink, stride: number): Reader {
  const { finder, end } = findFrames(sink, stride);
  return { push: (chunk) => finder.pushBytes(chunk), end };
}

/** Eight bits a byte, from the top down. Messages may start anywhere, and be inverted. */
export const packedBits: Format = { name: "bits", open: (sink) => openPacked(sink, FRAME_BITS) };

/** 38 bytes a message. They are searched for as bits, so a file header or a lost byte does no harm. */
export const records: Format = { name: "records", open: (sink) => openPacked(sink, RECORD_BITS) };

/** A text of 0s and 1s. */
export const bitText: Format = {
  name: "bits",
  open(sink: Sink): Reader {
    const { finder, end } = findFrames(sink, FRAME_BITS);
    const push = (digits: Uint8Array): void => {
      for (const digit of digits) finder.pushBit(digit);
      finder.scan();
    };
    return asText(new DigitReader(sink, { push, end }));
  },
};
