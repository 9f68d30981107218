import { viewOf } from "../bits/bytes.js";
import { CRC_START, FRAME_BYTES } from "../bits/crc24q.js";
import { maskOf } from "../bits/mask.js";
import { fromSeconds, type MessageTime, WEEK } from "../time/gps-time.js";
import { readRaw } from "./layout.js";
import { SATELLITE_NUMBERS, type Satellite, type Signal, satelliteOf } from "./satellite.js";
import { header } from "./tables.js";
import type { WeekSource } from "./week.js";

export type LocationUnit = "line" | "byte" | "bit" | "symbol";

/** Where something is in its file, once unzipped. Lines count from 1, the others from 0. */
export interface InputLocation {
  readonly file: string;
  readonly unit: LocationUnit;
  readonly at: number;
}

export function formatLocation(location: InputLocation): string {
  return `${location.file}, ${location.unit} ${location.at}`;
}

/**
 * A message's bits and what is known about them, not yet decoded.
 * Readers fill one frame again and again, so whoever keeps it takes a `copy()`.
 */
export class Frame {
  readonly kind = "frame";
  readonly bytes = new Uint8Array(FRAME_BYTES);

  private wordView: DataView | null = null;

  // What the container says.
  logSatellite: Satellite | null = null;
  logWeek: number | null = null;
  /** The container's second of the week at the message's end. */
  logSeconds: number | null = null;
  /** How many seconds `logSeconds` may be off, where the log doesn't say which instant it means. */
  logSlack = 0;
  signal: Signal | null = null;
  listRank = 1;
  file = "";
  unit: LocationUnit = "line";
  at = 0;

  // What follows from the bits and from the messages around.
  satellite: Satellite = satelliteOf("gps", 0);
  type = 0;
  tow = 0;
  alert = false;
  week: number | null = null;
  weekSource: WeekSource | null = null;
  /** From the latest type 33, to tell type 32's convention by. */
  deltaTLs: number | undefined = undefined;

  /** Forgets what the container said about the last message. */
  reset(unit: LocationUnit, at: number): this {
    this.logSatellite = this.logWeek = this.logSeconds = this.signal = null;
    this.logSlack = 0;
    this.listRank = 1;
    this.unit = unit;
    this.at = at;
    return this;
  }

  readHeader(): void {
    this.type = readRaw(this.bytes, header.type);
    this.tow = readRaw(this.bytes, header.tow) * header.tow.scale;
    this.alert = readRaw(this.bytes, header.alert) === 1;
  }

  /** For readers that fill `bytes` a word at a time. Made on demand, since most copies never need one. */
  get view(): DataView {
    this.wordView ??= viewOf(this.bytes);
    return this.wordView;
  }

  get prnField(): number {
    return readRaw(this.bytes, header.prn);
  }

  /** The message's end in seconds since the GPS epoch. */
  get seconds(): number | null {
    return this.week === null ? null : this.week * WEEK + this.tow;
  }

  /** The message's end by the container's clock, where that is exact, and else by its own count. */
  get stamp(): MessageTime {
    const { logWeek, logSeconds, week, tow } = this;
    if (logSeconds === null || this.logSlack > 0 || logWeek === null) return { week, tow };
    return fromSeconds(logWeek * WEEK + Math.round(logSeconds));
  }

  get location(): InputLocation {
    return { file: this.file, unit: this.unit, at: this.at };
  }

  /** Into a new frame, or into one that is done with. */
  copy(into = new Frame()): Frame {
    const copy = into.reset(this.unit, this.at);
    copy.bytes.set(this.bytes);
    copy.logSatellite = this.logSatellite;
    copy.logWeek = this.logWeek;
    copy.logSeconds = this.logSeconds;
    copy.logSlack = this.logSlack;
    copy.signal = this.signal;
    copy.listRank = this.listRank;
    copy.file = this.file;
    copy.satellite = this.satellite;
    copy.week = this.week;
    copy.weekSource = this.weekSource;
    copy.deltaTLs = this.deltaTLs;
    copy.readHeader();
    return copy;
  }
}

/** All that a repeat of a message shares with it: every bit but those of the TOW count and the CRC. */
export const REPEAT_MASK = maskOf([
  { start: 1, width: header.tow.start - 1 },
  { start: header.alert.start, width: CRC_START - header.alert.start },
]);

export const CHANNELS = 3 * 2 * SATELLITE_NUMBERS;

/** A number below `CHANNELS` for each satellite and signal, known or not. */
export function channelOf({ satellite, signal }: Frame): number {
  return 3 * satellite.index + (signal === "L5" ? 0 : signal === "L2C" ? 1 : 2);
}
