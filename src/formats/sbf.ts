// Septentrio's SBF reference guide: GPSRawL2C, GPSRawL5, QZSRawL2C and QZSRawL5.

import crc16xmodem from "crc/calculators/crc16xmodem";
import { viewOf } from "../bits/bytes.js";
import type { Frame } from "../messages/frame.js";
import type { Signal, System } from "../messages/satellite.js";
import type { WritableFormat, Writer } from "./format.js";
import { asLog } from "./scanning/log.js";
import {
  BAD_LENGTH,
  type Framing,
  NEEDS_MORE,
  NO_RECORD,
  readWords,
  setSatellite,
  u16,
  u32,
  writeWords,
} from "./scanning/records.js";
import { SIGNAL_CODES } from "./signal-codes.js";
import type { Sink } from "./sink.js";

const SBF = { sync: [0x24, 0x40], blockBytes: 60, qzssOffset: 180, unknownWeek: 0xffff } as const;
const CNAV_BLOCKS: readonly { number: number; system: System; signal: Signal }[] = [
  { number: 4018, system: "gps", signal: "L2C" },
  { number: 4019, system: "gps", signal: "L5" },
  { number: 4067, system: "qzss", signal: "L2C" },
  { number: 4068, system: "qzss", signal: "L5" },
];

const HEADER_BYTES = 8;
const UNKNOWN_MILLISECONDS = 0xffffffff;

function sbfChecksum(bytes: Uint8Array, start: number, length: number): number {
  return crc16xmodem(bytes.subarray(start + 4, start + length));
}

/** The top three bits of the block ID are its revision, and are ignored. */
function blockAt(bytes: Uint8Array, start: number): (typeof CNAV_BLOCKS)[number] | undefined {
  const number = u16(bytes, start + 4) & 0x1fff;
  return CNAV_BLOCKS.find((block) => block.number === number);
}

function sbfFraming(sink: Sink): Framing {
  return {
    name: "SBF",
    sync: SBF.sync[0],
    measure(bytes, start, available) {
      if (available > 1 && bytes[start + 1] !== SBF.sync[1]) return NO_RECORD;
      if (available < HEADER_BYTES) return NEEDS_MORE;
      const length = u16(bytes, start + 6);
      return length < HEADER_BYTES || length % 4 !== 0 ? BAD_LENGTH : length;
    },
    intact: (bytes, start, length) => sbfChecksum(bytes, start, length) === u16(bytes, start + 2),
    isLabelledCnav: (bytes, start, available) =>
      available >= HEADER_BYTES && (blockAt(bytes, start) !== undefined || u16(bytes, start + 6) === 0),
    read(bytes, start, length, view) {
      const block = blockAt(bytes, start);
      if (!block) return sink.other("other SBF blocks");
      if (length < SBF.blockBytes) return sink.reject("the SBF block is too short for a message");
      const { frame } = sink;
      readWords(frame, view, start + 20);
      setSatellite(frame, block.system, bytes[start + 14] - (block.system === "qzss" ? SBF.qzssOffset : 0));
      frame.signal = block.signal;
      const milliseconds = u32(bytes, start + 8);
      const week = u16(bytes, start + 12);
      if (milliseconds !== UNKNOWN_MILLISECONDS) {
        frame.logSeconds = milliseconds / 1000;
        frame.logWeek = week === SBF.unknownWeek || week === 0 ? null : week;
      }
      if (bytes[start + 15] === 0) sink.reject("the receiver marked its CRC as failed", "message");
      else sink.offer();
    },
  };
}

function sbfWriter(): Writer {
  return {
    write(frame: Frame): Uint8Array {
      const { system, number } = frame.satellite;
      const { week, tow } = frame.stamp;
      const kind = CNAV_BLOCKS.filter((each) => each.system === system && each.signal === (frame.signal ?? "L5"))[0];
      const block = new Uint8Array(SBF.blockBytes);
      const view = viewOf(block);
      block.set(SBF.sync);
      view.setUint16(4, kind.number, true);
      view.setUint16(6, block.length, true);
      view.setUint32(8, tow * 1000, true);
      view.setUint16(12, week ?? SBF.unknownWeek, true);
      block.set([number + (system === "qzss" ? SBF.qzssOffset : 0), 1, 0, SIGNAL_CODES[system][kind.signal]], 14);
      writeWords(frame, block, 20);
      view.setUint16(2, sbfChecksum(block, 0, block.length), true);
      return block;
    },
  };
}

export const sbf: WritableFormat<"sbf"> = {
  container: "required-signal",
  advice: "have the receiver track L2C or L5, and log GPSRawL2C or GPSRawL5",
  ...asLog({ name: "sbf", framings: (sink) => [sbfFraming(sink)] }),
  write: sbfWriter,
};
