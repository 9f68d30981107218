import type { IersTable } from "../iers/table.js";
import { maxUt1MinusUtc } from "../messages/convention.js";
import { carry, dateOf, dayOf, isoDate } from "../time/calendar.js";
import { DAY, LAST_WEEK, WEEK } from "../time/gps-time.js";
import { isGpsTime, type ParsedTime, parseTime, roughSeconds } from "../time/parse-time.js";
import { endsMonth, type LeapSecond, leapEnd, leapSecondsAt, NEAR_LEAP } from "../time/utc.js";
import { UsageError } from "../util/errors.js";
import type { Span } from "./broadcast.js";
import { type CheckedScenario, scenarioError } from "./scenario.js";

/** UT1-GPS in seconds, ignoring the nanoseconds of the UTC polynomial (a0, a1); then xp and yp in arcseconds. */
type Truth = readonly [ut1: number, xp: number, yp: number];

/** The true Earth orientation and leap second of a scenario. Times are in seconds since the GPS epoch. */
export class TruthModel {
  readonly start: number;
  readonly end: number;
  readonly leap: LeapSecond;

  constructor(
    private readonly eop: CheckedScenario["eop"],
    span: Span,
    private readonly table: IersTable | undefined,
  ) {
    this.start = span.start;
    this.end = span.end;
    this.leap = span.leap;
    this.checkEop();
  }

  get hasLeapNearby(): boolean {
    if (this.leap.before === this.leap.after) return false;
    const leapTime = leapEnd(this.leap);
    return leapTime >= this.start - NEAR_LEAP - DAY && leapTime <= this.end + NEAR_LEAP + DAY;
  }

  truthAt(seconds: number): Truth {
    const { finals, ut1MinusUtc = 0, ut1Rate = 0, xp = 0, xpRate = 0, yp = 0, ypRate = 0 } = this.eop;
    if (finals === undefined) {
      const days = (seconds - this.start) / DAY;
      const ut1AtStart = ut1MinusUtc - leapSecondsAt(this.leap, this.start);
      return [ut1AtStart + ut1Rate * days, xp + xpRate * days, yp + ypRate * days];
    }
    const gpsMinusUtc = leapSecondsAt(this.leap, seconds);
    // During a positive leap second, UTC is still in the old day.
    const maxUtc = seconds < leapEnd(this.leap) ? this.leap.day * DAY - 1e-3 : Number.POSITIVE_INFINITY;
    const utc = carry(0, Math.min(seconds - gpsMinusUtc, maxUtc));
    if (!this.table) throw scenarioError("eop.finals", "pass its table as the iers option");
    const row = this.table.atDay(utc);
    if (!row) throw scenarioError("eop.finals", `the table doesn't cover ${isoDate(utc.day)}`);
    return [row.ut1MinusUtc - gpsMinusUtc, row.xp, row.yp];
  }

  private checkEop(): void {
    const { finals, ...numbers } = this.eop;
    if (finals === undefined ? numbers.ut1MinusUtc === undefined : Object.keys(numbers).length > 0) {
      throw scenarioError("eop", "give either ut1MinusUtc and the other numbers, or finals");
    }
    const [ut1, xp, yp] = this.truthAt(this.end);
    const limit = maxUt1MinusUtc(this.start);
    if (Math.abs(numbers.ut1MinusUtc ?? 0) > limit)
      throw scenarioError("eop.ut1MinusUtc", `expected a number from -${limit} to ${limit} seconds before 2027-05-20`);
    if (
      Math.abs(ut1 + leapSecondsAt(this.leap, this.end)) > maxUt1MinusUtc(this.end) ||
      Math.max(Math.abs(xp), Math.abs(yp)) > 0.95
    ) {
      throw scenarioError("eop", "UT1-UTC or the pole is out of range at the end of the scenario");
    }
    if (!this.hasLeapNearby) return;
    checkLeapDirection(this.leap, this.truthAt(leapEnd(this.leap))[0] + this.leap.before, "eop");
  }
}

/** `atLeap` is UT1-UTC just before the leap second, according to `source`. */
export function checkLeapDirection({ before, after }: LeapSecond, atLeap: number, source: string): void {
  const step = after - before;
  if (-atLeap * step >= 0.05 && -atLeap * step <= 0.95) return;
  const range = step > 0 ? "-0.95 to -0.05" : "0.05 to 0.95";
  const requirement = `a step of ${step} needs UT1-UTC of ${range} s just before it`;
  throw scenarioError("leap", `${requirement}, but ${source} gives ${atLeap.toFixed(3)} s`);
}

export function spanOf(scenario: CheckedScenario): Span {
  const given = parseStart(scenario.start);
  const leap = leapOf(scenario, roughSeconds(given));
  const start = startSeconds(given, leap);
  const end = start + scenario.duration;
  if (start < 110 * WEEK || end > (LAST_WEEK - 1) * WEEK)
    throw scenarioError("start", "expected a time from 1983 to 2135");
  return { start, end, leap };
}

export function startSeconds(start: ParsedTime, { day, before, after }: LeapSecond): number {
  return roughSeconds(start) + (isGpsTime(start) ? 0 : start.day >= day ? after : before);
}

export function parseStart(text: string): ParsedTime {
  try {
    return parseTime(text);
  } catch (error) {
    throw error instanceof UsageError ? scenarioError("start", error.message) : error;
  }
}

export function leapOf(
  { leap, leapSeconds }: Pick<CheckedScenario, "leap" | "leapSeconds">,
  start: number,
): LeapSecond {
  if (!leap) {
    // When no leap second is pending, type 33 refers to one in the distant past.
    const day = dayOf(dateOf(start / DAY).getUTCFullYear() - 1, 1, 1) ?? 0;
    return { day, before: leapSeconds, after: leapSeconds };
  }
  const [year, month, dayOfMonth] = leap.date.split("-").map(Number);
  const nextDay = (dayOf(year, month, dayOfMonth) ?? Number.NaN) + 1;
  const result = { day: nextDay, before: leapSeconds, after: leapSeconds + leap.step };
  if (!endsMonth(result) || result.day < 1 || result.day > LAST_WEEK * 7)
    throw scenarioError("leap.date", "expected the last day of a month");
  return result;
}
