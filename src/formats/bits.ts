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
/** A frame that fails its CRC counts as damaged if its PRN is known or its TOW count is this close to the last. */
const MAX_TOW_COUNT_DISTANCE = 100;

/** Connects a finder to a sink. Any container may hold one message, so detection needs two, `stride` bits apart. */
function findFrames(sink: Sink, stride: number, signalOf?: () => Signal | null): { finder: FrameFinder; end(): void } {
  const gaps = new GapCounter(sink, "bit", stride);
  let previous = Number.NaN;
  let lastTowCount = 0;
  const prns = new Set<number>();
  const fieldOf = (field: NumberField): number => readRaw(sink.frame.bytes, field);
  // In an unknown wrapper's bytes, 1 position in 128 matches a preamble by chance.
  const isPlausible = (): boolean =>
    prns.size === 0 ||
    prns.has(fieldOf(header.prn)) ||
    Math.abs(fieldOf(header.tow) - lastTowCount) <= MAX_TOW_COUNT_DISTANCE;
  const finder = new FrameFinder(sink.frame.bytes, {
    found(position: number): void {
      if (position - previous === stride) sink.recognised = true;
      [previous, lastTowCount] = [position, fieldOf(header.tow)];
      prns.add(fieldOf(header.prn));
      gaps.addMessage(position);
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

/** Reads 38-byte records. If the file starts with Spirent's header, that gives the signal. */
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

/** A message is 37½ bytes long, so every other message carries four bits over to the next. */
function bitWriter(): Writer {
  let carry: number | null = null;
  return {
    write({ bytes }: Frame): Uint8Array {
      const carried = carry;
      carry = carried === null ? bytes[FRAME_BYTES - 1] : null;
      if (carried === null) return bytes.slice(0, -1);
      return bytes.map((byte, index) => (index === 0 ? carried : bytes[index - 1] << 4) | (byte >> 4));
    },
    end: () => Uint8Array.from(carry === null ? [] : [carry]),
  };
}

/** A file with a single message is valid as both `bits` and `records`, so its length decides. */
const RECORDS_ALTERNATIVE: Format["alternative"] = {
  name: "records",
  fitsBetter: (theirs, ours, bytes) => !ours.recognised && (theirs.recognised || bytes % FRAME_BYTES === 0),
};

/** Packed bits, most significant first. Messages may start at any offset, and may be inverted. */
export const packedBits: WritableFormat<"bits"> = {
  name: "bits",
  container: "none",
  alternative: RECORDS_ALTERNATIVE,
  open: (sink) => openPacked(sink, FRAME_BITS),
  write: bitWriter,
};

/** 38 bytes per message. The reader searches bit by bit, so a file header or a lost byte does no harm. */
export const records: WritableFormat<"records"> = {
  name: "records",
  container: "none",
  extensions: ["cnv"],
  open: openRecords,
  write: () => ({ write: (frame) => frame.bytes.slice() }),
};

/** Bits as text: the characters 0 and 1. */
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
