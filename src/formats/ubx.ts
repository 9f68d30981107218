// u-blox interface description: UBX-RXM-SFRBX, UBX-RXM-RAWX and UBX-NAV-TIMEGPS.

import { concat, viewOf } from "../bits/bytes.js";
import type { Frame } from "../messages/frame.js";
import type { Signal, System } from "../messages/satellite.js";
import { toSeconds } from "../time/gps-time.js";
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
  writeWords,
} from "./scanning/records.js";
import type { Sink } from "./sink.js";

const UBX = {
  sync: [0xb5, 0x62],
  sfrbx: 0x1302,
  rawx: 0x1502,
  timeGps: 0x2001,
  headerBytes: 6,
  sfrbxBytes: 48,
  rawxBytes: 16,
  timeGpsBytes: 16,
} as const;
const GNSS_IDS: Readonly<Record<System, number>> = { gps: 0, qzss: 5 };
/** The data channel's sigId comes first. */
const SIGNAL_IDS: Readonly<Record<System, Record<Signal, readonly [number, number]>>> = {
  gps: { L2C: [4, 3], L5: [6, 7] },
  qzss: { L2C: [4, 5], L5: [8, 9] },
};

const L1_SIGNAL_ID = 0;
const MAX_SFRBX_BYTES = 8 + 4 * 255;
/** NAV-TIMEGPS's flags for a valid time of week and a valid week. */
const TIME_AND_WEEK_VALID = 3;

/** The Fletcher checksum as a little-endian word: CK_A + 256 × CK_B. */
function ubxChecksum(bytes: Uint8Array, start: number, end: number): number {
  let a = 0;
  let b = 0;
  let index = start;
  // Four steps of `a += byte; b += a` at once.
  for (; index + 4 <= end; index += 4) {
    const first = bytes[index];
    const second = bytes[index + 1];
    const third = bytes[index + 2];
    const fourth = bytes[index + 3];
    b = (b + 4 * (a + first) + 3 * second + 2 * third + fourth) & 0xff;
    a = (a + first + second + third + fourth) & 0xff;
  }
  for (; index < end; index++) {
    a += bytes[index];
    b += a;
  }
  return (a & 0xff) | ((b & 0xff) << 8);
}

export function systemOfId(id: number): System | null {
  return id === GNSS_IDS.gps ? "gps" : id === GNSS_IDS.qzss ? "qzss" : null;
}

export function signalOfId(system: System | null, id: number): Signal | null {
  if (!system) return null;
  const { L5, L2C } = system === "gps" ? SIGNAL_IDS.gps : SIGNAL_IDS.qzss;
  return id === L5[0] || id === L5[1] ? "L5" : id === L2C[0] || id === L2C[1] ? "L2C" : null;
}

/** Labels the subframe in `sink.frame` and has the sink check it. `signal` is null if the sigId is unknown. */
export function offerSubframe(sink: Sink, system: System, number: number, signal: Signal | null): void {
  setSatellite(sink.frame, system, number);
  sink.frame.signal = signal;
  if (signal || sink.holdsValidMessage) sink.offer();
  else skipSubframe(sink);
}

export function skipSubframe(sink: Sink): void {
  sink.other("SFRBX records of other signals");
  sink.advice = "RXM-SFRBX is on, but L2C and L5 are not: set CFG-SIGNAL-GPS_L2C_ENA or CFG-SIGNAL-GPS_L5_ENA";
}

export const UBX_ADVICE = "have the receiver send UBX-RXM-SFRBX, and track L2C or L5";

export class UbxFraming implements Framing {
  readonly name = "UBX";
  readonly sync = UBX.sync[0];

  constructor(private readonly sink: Sink) {}

  measure(bytes: Uint8Array, start: number, available: number): number {
    if (available > 1 && bytes[start + 1] !== UBX.sync[1]) return NO_RECORD;
    if (available < UBX.headerBytes + 3) return available < 8 || u16(bytes, start + 4) > 0 ? NEEDS_MORE : 8;
    const length = u16(bytes, start + 4);
    return u16(bytes, start + 2) === UBX.sfrbx && length > MAX_SFRBX_BYTES ? BAD_LENGTH : UBX.headerBytes + length + 2;
  }

  intact(bytes: Uint8Array, start: number, length: number): boolean {
    return ubxChecksum(bytes, start + 2, start + length - 2) === u16(bytes, start + length - 2);
  }

  isLabelledCnav(bytes: Uint8Array, start: number, available: number): boolean {
    const payload = start + UBX.headerBytes;
    return (
      available >= UBX.headerBytes + 3 &&
      u16(bytes, start + 2) === UBX.sfrbx &&
      signalOfId(systemOfId(bytes[payload]), bytes[payload + 2]) !== null
    );
  }

  read(bytes: Uint8Array, start: number, length: number, view: DataView): void {
    const kind = u16(bytes, start + 2); // The class is the low byte, and the ID is the high byte.
    const payload = start + UBX.headerBytes;
    const size = length - UBX.headerBytes - 2;
    if (kind === UBX.sfrbx && size >= 8) this.readSubframe(bytes, payload, size, view);
    else {
      if (kind === UBX.rawx && size >= UBX.rawxBytes) {
        this.sink.clock(u16(bytes, payload + 8), view.getFloat64(payload, true));
      } else if (kind === UBX.timeGps && size >= UBX.timeGpsBytes) {
        const valid = (bytes[payload + 11] & TIME_AND_WEEK_VALID) === TIME_AND_WEEK_VALID;
        if (valid) this.sink.clock(view.getInt16(payload + 8, true), view.getUint32(payload, true) / 1000);
      }
      this.sink.other("other UBX records");
    }
  }

  /** The SFRBX payload has gnssId at byte 0, svId at 1, sigId at 2, numWords at 4, and the words from 8. */
  private readSubframe(bytes: Uint8Array, payload: number, size: number, view: DataView): void {
    const { sink } = this;
    const system = systemOfId(bytes[payload]);
    const signal = signalOfId(system, bytes[payload + 2]);
    const hasTenWords = bytes[payload + 4] === 10 && size >= UBX.sfrbxBytes;
    if (!system || (!signal && (!hasTenWords || bytes[payload + 2] === L1_SIGNAL_ID))) skipSubframe(sink);
    else if (!hasTenWords) sink.reject("the SFRBX record doesn't hold ten words");
    else {
      readWords(sink.frame, view, payload + 8);
      offerSubframe(sink, system, bytes[payload + 1], signal);
    }
  }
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

/** SFRBX has no time field, so a RAWX record with no measurements is written whenever the time changes. */
function ubxWriter(): Writer {
  let lastTime = Number.NaN;
  return {
    write(frame: Frame): Uint8Array {
      const { system, number } = frame.satellite;
      const subframe = new Uint8Array(UBX.sfrbxBytes);
      subframe.set([GNSS_IDS[system], number, SIGNAL_IDS[system][frame.signal ?? "L5"][0], 0, 10, 0, 2]);
      writeWords(frame, subframe, 8);
      const { week, tow } = frame.stamp;
      if (week === null || toSeconds({ week, tow }) === lastTime) return ubxRecord(UBX.sfrbx, subframe);
      lastTime = toSeconds({ week, tow });
      const clock = new Uint8Array(UBX.rawxBytes);
      viewOf(clock).setFloat64(0, tow, true);
      viewOf(clock).setUint16(8, week, true);
      clock[13] = 1;
      return concat([ubxRecord(UBX.rawx, clock), ubxRecord(UBX.sfrbx, subframe)]);
    },
  };
}

export const ubx: WritableFormat<"ubx"> = {
  container: "required-signal",
  advice: UBX_ADVICE,
  ...asLog({ name: "ubx", framings: (sink) => [new UbxFraming(sink)] }),
  write: ubxWriter,
};
