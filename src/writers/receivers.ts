import { joined, viewOf } from "../bits/bytes.js";
import { FRAME_BYTES } from "../bits/crc24q.js";
import type { Frame } from "../messages/frame.js";
import { CNAV_BLOCKS, SBF, sbfChecksum } from "../sources/receivers/sbf.js";
import { GNSS_IDS, SIGNAL_IDS, UBX, ubxChecksum } from "../sources/receivers/ubx.js";
import { toSeconds } from "../time/gps-time.js";
import type { Writer } from "./writer.js";

function writeWords(frame: Frame, bytes: Uint8Array, at: number): void {
  for (let index = 0; index < FRAME_BYTES; index++) bytes[at + (index ^ 3)] = frame.bytes[index];
}

function ubxRecord(kind: number, payload: Uint8Array): Uint8Array {
  const record = new Uint8Array(UBX.headerBytes + payload.length + 2);
  const view = viewOf(record);
  record.set(UBX.sync);
  view.setUint16(2, kind, true);
  view.setUint16(4, payload.length, true);
  record.set(payload, UBX.headerBytes);
  view.setUint16(record.length - 2, ubxChecksum(record, 2, record.length - 2), true);
  return record;
}

/** SFRBX has no time, so each new time is announced by a RAWX with no measurements. */
export function ubxWriter(): Writer {
  let announced = Number.NaN;
  return {
    write(frame: Frame): Uint8Array {
      const { system, number } = frame.satellite;
      const subframe = new Uint8Array(UBX.sfrbxBytes);
      subframe.set([GNSS_IDS[system], number, SIGNAL_IDS[system][frame.signal ?? "L5"][0], 0, 10, 0, 2]);
      writeWords(frame, subframe, 8);
      const { week, tow } = frame.stamp;
      if (week === null || toSeconds({ week, tow }) === announced) return ubxRecord(UBX.sfrbx, subframe);
      announced = toSeconds({ week, tow });
      const clock = new Uint8Array(UBX.rawxBytes);
      viewOf(clock).setFloat64(0, tow, true);
      viewOf(clock).setUint16(8, week, true);
      clock[13] = 1;
      return joined([ubxRecord(UBX.rawx, clock), ubxRecord(UBX.sfrbx, subframe)]);
    },
  };
}

export function sbfWriter(): Writer {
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
      block.set([number + (system === "qzss" ? SBF.qzssOffset : 0), 1], 14);
      writeWords(frame, block, 20);
      view.setUint16(2, sbfChecksum(block, 0, block.length), true);
      return block;
    },
  };
}
