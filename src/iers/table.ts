import type { Orientation } from "../eop/evaluate.js";
import type { IersValues } from "../formats/finals.js";
import { type IersRow, readIersTable } from "../formats/iers-tables.js";
import { decodeText } from "../formats/scanning/encoding.js";
import { type DayTime, dayOf } from "../time/calendar.js";
import { DAY } from "../time/gps-time.js";
import { parseTime } from "../time/parse-time.js";
import { type Chunk, requireBytes } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { printable } from "../util/text.js";
import type { Requiring } from "../util/types.js";

/** The broadcast value minus the table's, in seconds and arcseconds. */
export interface IersDifference {
  readonly ut1MinusIers: number;
  readonly xpMinusIers: number;
  readonly ypMinusIers: number;
}

/** The daily rows of an IERS table: finals2000A, C04 text, Bulletin A's text, or the CSV of the IERS or Celestrak. */
export class IersTable {
  /** The numbers of the lines that look like rows and can't be read. */
  readonly damagedLines: number[];
  private readonly rows: ReadonlyMap<number, IersRow>;

  /** Throws `UsageError` if `text` has no row at all. */
  constructor(text: Chunk, name = "the table") {
    const { rows, damagedLines } = readIersTable(typeof text === "string" ? text : decodeText(requireBytes(text)));
    const formats = "finals2000A, C04 text, Bulletin A's text, or the CSV of the IERS or Celestrak";
    if (rows.size === 0) throw new UsageError(`${printable(name)} has no row of an IERS table: ${formats}`);
    this.rows = rows;
    this.damagedLines = damagedLines;
  }

  /** The values at a time in UTC, interpolated linearly; null where the table has no rows. */
  at(utc: string | Date | number): IersValues | null {
    const time = parseTime(utc);
    if ("week" in time) throw new UsageError("an IERS table is indexed by UTC: give the time in ISO 8601");
    return this.atDay(time);
  }

  /** @internal */
  atDay({ day, second }: DayTime): IersValues | null {
    const first = second >= (this.rows.get(day)?.second ?? DAY + 1) ? day : day - 1;
    const before = this.rows.get(first);
    if (!before) return null;
    const elapsed = (day - first) * DAY + second - before.second;
    const after = elapsed === 0 ? before : this.rows.get(first + 1);
    if (!after) return null;
    // A leap second is a step at the end of the day, so it is removed from the drift before interpolating.
    const drift = after.ut1MinusUtc - before.ut1MinusUtc;
    const fraction = elapsed / (DAY + after.second - before.second);
    return {
      ut1MinusUtc: before.ut1MinusUtc + (drift - Math.round(drift)) * fraction + (day - first) * Math.round(drift),
      xp: before.xp + (after.xp - before.xp) * fraction,
      yp: before.yp + (after.yp - before.yp) * fraction,
    };
  }

  /** Returns the result minus the table's values at the same time, or null if the table doesn't cover that time. */
  difference(result: Requiring<Orientation, "utc" | "ut1MinusUtc" | "xp" | "yp">): IersDifference | null {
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
