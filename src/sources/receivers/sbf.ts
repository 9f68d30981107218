// Septentrio's SBF reference guide: GPSRawL2C, GPSRawL5, QZSRawL2C and QZSRawL5.
import crc16xmodem from "crc/calculators/crc16xmodem";
import type { Signal, System } from "../../messages/satellite.js";
import type { Format } from "../format.js";
import type { Sink } from "../sink.js";
import {
  BAD_LENGTH,
  type Framing,
  NEEDS_MORE,
  NO_RECORD,
  RecordScanner,
  readWords,
  setSatellite,
  u16,
  u32,
} from "./scanner.js";

export const SBF = { sync: [0x24, 0x40], blockBytes: 60, qzssOffset: 180, unknownWeek: 0xffff } as const;
export const CNAV_BLOCKS: readonly { number: number; system: System; signal: Signal }[] = [
  { number: 4018, system: "gps", signal: "L2C" },
  { number: 4019, system: "gps", signal: "L5" },
  { number: 4067, system: "qzss", signal: "L2C" },
  { number: 4068, system: "qzss", signal: "L5" },
];

const HEADER_BYTES = 8;
const UNKNOWN_MILLISECONDS = 0xffffffff;

export function sbfChecksum(bytes: Uint8Array, start: number, length: number): number {
  return crc16xmodem(bytes.subarray(start + 4, start + length));
}

/** The top three bits of the number are a revision. */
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
    claimsCnav: (bytes, start, available) =>
      available >= HEADER_BYTES && (blockAt(bytes, start) !== undefined || u16(bytes, start + 6) === 0),
    read(bytes, start, length, view) {
      const block = blockAt(bytes, start);
      if (!block) return sink.other("other SBF blocks");
      if (length < SBF.blockBytes) return sink.reject("the SBF block is too short for a message");
      const { frame } = sink;
      readWords(frame, view, start + 20);
      setSatellite(frame, block.system, bytes[start + 14] - (block.system === "qzss" ? SBF.qzssOffset : 0));
      frame.signal = block.signal;
      const [milliseconds, week] = [u32(bytes, start + 8), u16(bytes, start + 12)];
      if (milliseconds !== UNKNOWN_MILLISECONDS) {
        frame.logSeconds = milliseconds / 1000;
        frame.logWeek = week === SBF.unknownWeek || week === 0 ? null : week;
      }
      if (bytes[start + 15] === 0) sink.reject("the receiver marked its CRC as failed", "message");
      else sink.offer();
    },
  };
}

export const sbf: Format = { name: "sbf", open: (sink) => new RecordScanner(sink, [sbfFraming(sink)]) };
