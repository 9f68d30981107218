import { viewOf } from "../bits/bytes.js";
import { CRC_START, FRAME_BYTES } from "../bits/crc24q.js";
import { maskOf } from "../bits/mask.js";
import { fromSeconds, type MessageTime, WEEK } from "../time/gps-time.js";
import { readRaw } from "./layout.js";
import { SATELLITE_NUMBERS, type Satellite, type Signal, satelliteOf } from "./satellite.js";
import { header } from "./tables.js";
import type { WeekSource } from "./week.js";

/** What a location in a file counts. */
export type LocationUnit = "line" | "byte" | "bit" | "symbol";

/** A location in an input file, after decompression. Lines count from 1; bytes, bits and symbols from 0. */
export interface InputLocation {
  readonly file: string;
  readonly unit: LocationUnit;
  readonly at: number;
}

export function formatLocation(location: InputLocation): string {
  return `${location.file}, ${location.unit} ${location.at}`;
}

/**
 * One 300-bit CNAV message, not yet decoded, with its satellite, time and location.
 * Most inputs wrap each message in a record of the receiver's log format, such as UBX or SBF. That wrapper is called
 * the "log" or the "container". What it reports is stored apart from the message's own fields, as either may be wrong.
 * Readers reuse one Frame for every message, so call `copy()` to keep one.
 */
export class Frame {
  readonly kind = "frame";
  readonly bytes = new Uint8Array(FRAME_BYTES);
  private wordView: DataView | null = null;

  // Set by the reader: what the container reports (null if it does not), and where the message was found.
  logSatellite: Satellite | null = null;
  logWeek: number | null = null;
  /** The container's time of week at the end of the message, in seconds. */
  logSeconds: number | null = null;
  /** The uncertainty of `logSeconds`, in seconds. It is above 0 if the format does not define which instant it logs. */
  logTimeUncertainty = 0;
  signal: Signal | null = null;
  listRank = 1; // Above 1 if list decoding recovered the message from a less likely Viterbi path.
  file = "";
  unit: LocationUnit = "line";
  at = 0;

  // Set afterwards, from the message's header and from neighbouring messages.
  satellite: Satellite = satelliteOf("gps", 0);
  type = 0;
  tow = 0;
  alert = false;
  week: number | null = null;
  weekSource: WeekSource | null = null;
  /** Δt_LS from the latest type 33, used to detect whether a type 32 holds UT1-UTC or UT1-GPS. */
  deltaTLs: number | undefined = undefined;

  /** Starts a new message at this location, and clears the container's values. */
  reset(unit: LocationUnit, at: number): this {
    this.logSatellite = this.logWeek = this.logSeconds = this.signal = null;
    this.logTimeUncertainty = 0;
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

  /** A view for readers that write `bytes` a word at a time. It is created lazily, since most copies never need it. */
  get view(): DataView {
    this.wordView ??= viewOf(this.bytes);
    return this.wordView;
  }

  /** The PRN in the message's header. It can differ from `satellite`, for which the container takes precedence. */
  get prnField(): number {
    return readRaw(this.bytes, header.prn);
  }

  /** The end of the message in seconds since the GPS epoch; null while the week is unknown. */
  get seconds(): number | null {
    return this.week === null ? null : this.week * WEEK + this.tow;
  }

  /** The time of the end of the message: the container's if that is exact, otherwise `week` and `tow`. */
  get stamp(): MessageTime {
    const { logWeek, logSeconds, week, tow } = this;
    if (logSeconds === null || this.logTimeUncertainty > 0 || logWeek === null) return { week, tow };
    return fromSeconds(logWeek * WEEK + Math.round(logSeconds));
  }

  get location(): InputLocation {
    return { file: this.file, unit: this.unit, at: this.at };
  }

  /** Copies this frame into a new one, or overwrites `into`. */
  copy(into = new Frame()): Frame {
    const copy = into.reset(this.unit, this.at);
    copy.bytes.set(this.bytes);
    copy.logSatellite = this.logSatellite;
    copy.logWeek = this.logWeek;
    copy.logSeconds = this.logSeconds;
    copy.logTimeUncertainty = this.logTimeUncertainty;
    copy.signal = this.signal;
    copy.listRank = this.listRank;
    copy.file = this.file;
    copy.satellite = this.satellite;
    copy.week = this.week;
    copy.weekSource = this.weekSource;
    copy.deltaTLs = this.deltaTLs;
    copy.type = this.type;
    copy.tow = this.tow;
    copy.alert = this.alert;
    return copy;
  }
}

/** The bits that stay the same when a message is repeated: all except the TOW count and the CRC. */
export const REPEAT_MASK = maskOf([
  { start: 1, width: header.tow.start - 1 },
  { start: header.alert.start, width: CRC_START - header.alert.start },
]);

export const CHANNEL_COUNT = 3 * 2 * SATELLITE_NUMBERS;

/** An index from 0 to `CHANNEL_COUNT` - 1 for the frame's satellite and signal (L5, L2C or unknown). */
export function channelOf({ satellite, signal }: Frame): number {
  return 3 * satellite.index + (signal === "L5" ? 0 : signal === "L2C" ? 1 : 2);
}
