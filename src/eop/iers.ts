import { UsageError } from "../errors.js";
import { systemOfName } from "../messages/satellite.js";
import { printable } from "../text.js";
import { type DayTime, dayOf } from "../time/calendar.js";
import { DAY, GPS_EPOCH_MJD } from "../time/gps-time.js";
import { parseTime } from "../time/parse-time.js";
import type { Orientation } from "./evaluate.js";

/** Seconds and arcseconds. */
export interface IersValues {
  readonly ut1MinusUtc: number;
  readonly xp: number;
  readonly yp: number;
}

/** The broadcast less the table, in seconds and arcseconds. */
export interface IersDifference {
  readonly ut1MinusIers: number;
  readonly xpMinusIers: number;
  readonly ypMinusIers: number;
}

// Year, month, day, MJD; flag, xp and yp with their errors; flag and UT1-UTC. The columns' widths aren't relied on.
const NUMBER = String.raw`\s*(-?\d?\.\d{6})`;
const ERROR = String.raw`(?:\s*\d?\.\d{6})`;
const ROW = new RegExp(
  String.raw`^[\s\d]{0,12}?(\d{5})\.00\s+[IP]${NUMBER}${ERROR}${NUMBER}${ERROR}\s+[IP]\s*(-?\d?\.\d{7})`,
  "i",
);
const DATED = /^[\s\d]{0,12}?\d{5}\.00(.*)/;

/** The daily rows of an IERS finals2000A table. */
export class IersTable {
  /** The numbers of the lines that look like rows and can't be read. */
  readonly damagedLines: number[] = [];
  private readonly rows = new Map<number, IersValues>();

  /** Throws `UsageError` if `text` has no row at all. */
  constructor(text: string, name = "the table") {
    text.split(/\r\n?|\n/).forEach((line, index) => {
      const start = line.slice(0, 100).replaceAll(",", ".").replaceAll('"', "");
      const [, mjd, xp, yp, ut1MinusUtc] = (ROW.exec(start) ?? []).map(Number);
      if (mjd) this.rows.set(mjd - GPS_EPOCH_MJD, { ut1MinusUtc, xp, yp });
      else if (/\d/.test(DATED.exec(start)?.[1] ?? "")) this.damagedLines.push(index + 1);
    });
    if (this.rows.size === 0)
      throw new UsageError(`${printable(name)} has no row in the layout of the IERS's finals2000A`);
  }

  /** The values at a time in UTC, interpolated linearly; null where the table has no rows. */
  at(utc: string | Date): IersValues | null {
    const time = parseTime(utc);
    if ("week" in time) throw new UsageError("an IERS table is by UTC: give the time in ISO 8601");
    return this.atDay(time);
  }

  /** @internal */
  atDay({ day, second }: DayTime): IersValues | null {
    const [before, after] = [this.rows.get(day), this.rows.get(second === 0 ? day : day + 1)];
    if (!before || !after) return null;
    // A leap second comes at the end of the day, and is no part of the drift.
    const drift = after.ut1MinusUtc - before.ut1MinusUtc;
    const part = second / DAY;
    return {
      ut1MinusUtc: before.ut1MinusUtc + (drift - Math.round(drift)) * part,
      xp: before.xp + (after.xp - before.xp) * part,
      yp: before.yp + (after.yp - before.yp) * part,
    };
  }

  /** Null where the table has no rows. */
  difference(result: Orientation): IersDifference | null {
    const [year, month, dayOfMonth, hour, minute, second] = result.utc.split(/[-T:Z]/).map(Number);
    const day = dayOf(year, month, dayOfMonth);
    const values = day === null ? null : this.atDay({ day, second: 3600 * hour + 60 * minute + second });
    return (
      values && {
        ut1MinusIers: result.ut1MinusUtc - values.ut1MinusUtc,
        xpMinusIers: result.xp - values.xp,
        ypMinusIers: result.yp - values.yp,
      }
    );
  }
}

export interface IersSpread {
  readonly system: "gps" | "qzss";
  readonly count: number;
  readonly rms: IersDifference;
  readonly max: IersDifference;
}

const KEYS = ["ut1MinusIers", "xpMinusIers", "ypMinusIers"] as const;

/** RMS and largest size of differences from the IERS, by constellation. */
export class IersStatistics {
  private readonly sums = new Map<IersSpread["system"], { count: number; squares: number[]; largest: number[] }>();

  add(sat: string, difference: IersDifference): void {
    const sums = this.sums.get(systemOfName(sat)) ?? { count: 0, squares: [0, 0, 0], largest: [0, 0, 0] };
    this.sums.set(systemOfName(sat), sums);
    sums.count++;
    KEYS.forEach((key, index) => {
      sums.squares[index] += difference[key] ** 2;
      sums.largest[index] = Math.max(sums.largest[index], Math.abs(difference[key]));
    });
  }

  get spreads(): IersSpread[] {
    const named = ([ut1MinusIers, xpMinusIers, ypMinusIers]: number[]): IersDifference => ({
      ut1MinusIers,
      xpMinusIers,
      ypMinusIers,
    });
    return [...this.sums]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([system, { count, squares, largest }]) => ({
        system,
        count,
        rms: named(squares.map((sum) => Math.sqrt(sum / count))),
        max: named(largest),
      }));
  }
}

export const SPREAD_HEADINGS = ["system", "rows", "UT1 RMS (ms)", "max", "xp RMS (mas)", "max", "yp RMS (mas)", "max"];

export function spreadCells({ system, count, rms, max }: IersSpread): string[] {
  return [
    system.toUpperCase(),
    String(count),
    ...KEYS.flatMap((key) => [rms[key], max[key]].map((value) => (1000 * value).toFixed(3))),
  ];
}
