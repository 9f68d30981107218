// A row for each satellite, as the page and `cnav info` show it.

import { FRAME_BYTES } from "../bits/crc24q.js";
import { resultAt } from "../eop/answers.js";
import type { EopStore } from "../eop/store.js";
import type { Frame } from "../messages/frame.js";
import { readNumber, readRaw } from "../messages/layout.js";
import { SATELLITE_NUMBERS, type Satellite, type Signal, type System } from "../messages/satellite.js";
import { ephemeris1 } from "../messages/tables.js";
import type { ValueRecord } from "../messages/value-records.js";
import { MAX_CONTINUOUS_GAP, uploadTime } from "../messages/week.js";
import { DAY, formatGps, fromSeconds, WEEK } from "../time/gps-time.js";
import { formatCount } from "../util/text.js";
import type { Channel } from "../validate/channel.js";
import type { Finding } from "../validate/findings.js";
import type { ValidatorListener } from "../validate/validator.js";

export const SATELLITE_HEADINGS = [
  "sat",
  "signals",
  "messages",
  "lost",
  "last received",
  "health",
  "upload age",
  "type 32",
  "UT1 off (ms)",
] as const;

const HEALTH_BITS = [
  ["L1", ephemeris1.l1Health],
  ["L2", ephemeris1.l2Health],
  ["L5", ephemeris1.l5Health],
] as const;
const UNKNOWN = "-";
const L5_NOTE = '"L5 bad" is normal for GPS: its satellites mark L5 unhealthy while that signal is pre-operational.';
const QZSS_AGE_NOTE = "QZSS has no upload age while its t_op lies ahead. That is normal: it sets t_op to t_oe.";

/** Statistics of one satellite. Times are in seconds since the GPS epoch, or of the week if the week is unknown. */
class SatelliteStats {
  messages = 0;
  lost = 0;
  hasFrames = false;
  sendsEop = false;
  readonly signals: Signal[] = [];
  last = Number.NEGATIVE_INFINITY;
  private alert = false;
  private readonly ephemeris = new Uint8Array(FRAME_BYTES);
  private ephemerisAt = Number.NEGATIVE_INFINITY;

  constructor(
    readonly name: string,
    readonly system: System,
  ) {}

  addFrame(frame: Frame, { step, period, startsFile }: Channel): void {
    this.messages++;
    this.hasFrames = true;
    this.sendsEop ||= frame.type === 32;
    if (frame.signal && !this.signals.includes(frame.signal)) this.signals.push(frame.signal);
    // A longer gap means that the satellite had set or the receiver was off, so it is not counted as loss.
    if (step > period && step <= MAX_CONTINUOUS_GAP && !startsFile) this.lost += Math.round(step / period) - 1;
    const seconds = frame.seconds ?? frame.tow;
    if (frame.tow >= WEEK) return;
    if (seconds >= this.last) {
      this.last = seconds;
      this.alert = frame.alert;
    }
    if (frame.type !== 10 || seconds < this.ephemerisAt) return;
    this.ephemerisAt = seconds;
    this.ephemeris.set(frame.bytes);
  }

  addRecord({ kind, sent }: ValueRecord): void {
    this.messages++;
    this.sendsEop ||= kind === "EOP";
    this.last = Math.max(this.last, sent);
  }

  /** The latest type 10, unless it is over a day older than the latest message. */
  private get currentEphemeris(): Uint8Array | null {
    return this.last - this.ephemerisAt <= DAY ? this.ephemeris : null;
  }

  /** The health bits of the current type 10, and the alert flag of the latest message. */
  get health(): string {
    const ephemeris = this.currentEphemeris;
    const bad = HEALTH_BITS.filter(([, bit]) => ephemeris && readRaw(ephemeris, bit) === 1).map(([name]) => name);
    const faults = [this.alert && "alert", bad.length > 0 && `${bad.join(" ")} bad`].filter(Boolean);
    return faults.join(", ") || (ephemeris ? "good" : UNKNOWN);
  }

  get isL5Unhealthy(): boolean {
    const ephemeris = this.currentEphemeris;
    return ephemeris !== null && readRaw(ephemeris, ephemeris1.l5Health) === 1;
  }

  /** Seconds from the t_op of the current type 10 to the latest message; NaN without a type 10. */
  get sinceTop(): number {
    const { currentEphemeris: ephemeris, ephemerisAt, last } = this;
    return ephemeris ? last - uploadTime(readNumber(ephemeris, ephemeris1.tOp), ephemerisAt, ephemerisAt) : Number.NaN;
  }

  /** A t_op in the future is not the time of an upload, so it gives no age. */
  get uploadAge(): string {
    return this.sinceTop >= 0 ? `${(this.sinceTop / 3600).toFixed(1)} h` : UNKNOWN;
  }
}

function signed(value: number): string {
  const digits = Math.abs(value).toFixed(2);
  return Number(digits) === 0 ? digits : `${value < 0 ? "-" : "+"}${digits}`;
}

/** Adds the page's last column to each row: the rules that the satellite breaks. */
export function withFindings(rows: readonly string[][], findings: readonly Finding[]): string[][] {
  return rows.map((row) => {
    const rules = findings.filter(({ sat, rule }) => sat === row[0] && rule !== "gap").map(({ rule }) => rule);
    return [...row, [...new Set(rules)].join(", ")];
  });
}

export class SatelliteTable implements ValidatorListener {
  /** Indexed by `Satellite.index`. */
  private readonly bySatellite = new Array<SatelliteStats | undefined>(2 * SATELLITE_NUMBERS).fill(undefined);

  frame(frame: Frame, channel: Channel): void {
    this.statsOf(frame.satellite).addFrame(frame, channel);
  }

  record(record: ValueRecord): void {
    this.statsOf(record.satellite).addRecord(record);
  }

  /** The cells under `SATELLITE_HEADINGS`, as of the time when each satellite was last received. */
  rows(store: EopStore): string[][] {
    return this.bySatellite
      .filter((stats) => stats !== undefined)
      .map((stats) => {
        const { name, messages, lost, last, hasFrames } = stats;
        const time = last >= WEEK ? fromSeconds(last) : null;
        const estimate = time && store.estimatesAt(time).find(({ pair }) => pair.sat === name);
        return [
          name,
          [...stats.signals].sort().reverse().join(" ") || UNKNOWN,
          formatCount(messages),
          hasFrames ? `${((100 * lost) / (lost + messages)).toFixed(1)}%` : UNKNOWN,
          Number.isFinite(last) ? formatGps(time ?? { week: null, tow: last }) : UNKNOWN,
          stats.health,
          stats.uploadAge,
          stats.sendsEop ? "yes" : hasFrames ? "no" : UNKNOWN,
          estimate ? signed(1000 * (estimate.ut1.value - resultAt(store, time).ut1MinusGps)) : UNKNOWN,
        ];
      });
  }

  /** Explains the cells that look like faults but are normal. */
  get notes(): string[] {
    const all = this.bySatellite.filter((stats) => stats !== undefined);
    return [
      ...(all.some(({ system, isL5Unhealthy }) => system === "gps" && isL5Unhealthy) ? [L5_NOTE] : []),
      ...(all.some(({ system, sinceTop }) => system === "qzss" && sinceTop < 0) ? [QZSS_AGE_NOTE] : []),
    ];
  }

  private statsOf({ index, name, system }: Satellite): SatelliteStats {
    this.bySatellite[index] ??= new SatelliteStats(name, system);
    return this.bySatellite[index];
  }
}
