import type { IersTable } from "../iers/table.js";
import { carry, dateOf, dayOf, isoDate } from "../time/calendar.js";
import { DAY, LAST_WEEK, WEEK } from "../time/gps-time.js";
import { isGpsTime, parseTime, roughSeconds } from "../time/parse-time.js";
import { endsMonth, type LeapSecond, leapEnd, leapSecondsAt, NEAR_LEAP } from "../time/utc.js";
import { UsageError } from "../util/errors.js";
import { type CheckedScenario, scenarioError } from "./scenario.js";

/** UT1 less GPS time (with UTC's nanoseconds left in), then xp and yp. */
export type Truth = readonly [ut1: number, xp: number, yp: number];

/** The Earth and the clocks that a scenario describes. Times are in seconds since the GPS epoch. */
export class TruthModel {
  readonly start: number;
  readonly end: number;
  readonly leap: LeapSecond;

  constructor(
    private readonly scenario: CheckedScenario,
    private readonly table: IersTable | undefined,
  ) {
    const start = parseStart(scenario.start);
    const roughly = roughSeconds(start);
    this.leap = leapOf(scenario, roughly);
    const { day, before, after } = this.leap;
    this.start = isGpsTime(start) ? roughly : roughly + (start.day >= day ? after : before);
    this.end = this.start + scenario.duration;
    if (this.start < 110 * WEEK || this.end > (LAST_WEEK - 1) * WEEK)
      throw scenarioError("start", "expected a time from 1983 to 2135");
    this.checkEop();
  }

  get hasLeapNearby(): boolean {
    const { leap } = this;
    return (
      leap.before !== leap.after &&
      leapEnd(leap) >= this.start - NEAR_LEAP - DAY &&
      leapEnd(leap) <= this.end + NEAR_LEAP + DAY
    );
  }

  truthAt(seconds: number): Truth {
    const { finals, ut1MinusUtc = 0, ut1Rate = 0, xp = 0, xpRate = 0, yp = 0, ypRate = 0 } = this.scenario.eop;
    if (finals === undefined) {
      const days = (seconds - this.start) / DAY;
      return [
        ut1MinusUtc - leapSecondsAt(this.leap, this.start) + ut1Rate * days,
        xp + xpRate * days,
        yp + ypRate * days,
      ];
    }
    const whole = leapSecondsAt(this.leap, seconds);
    // During an added second UTC is still in the old day.
    const utc = carry(
      0,
      seconds < leapEnd(this.leap) ? Math.min(seconds - whole, this.leap.day * DAY - 1e-3) : seconds - whole,
    );
    const row = this.table?.atDay(utc);
    if (!row)
      throw scenarioError(
        "eop.finals",
        this.table ? `the table doesn't cover ${isoDate(utc.day)}` : "pass its table as the iers option",
      );
    return [row.ut1MinusUtc - whole, row.xp, row.yp];
  }

  private checkEop(): void {
    const { finals, ...numbers } = this.scenario.eop;
    if (finals === undefined ? numbers.ut1MinusUtc === undefined : Object.keys(numbers).length > 0) {
      throw scenarioError("eop", "give either ut1MinusUtc and the other numbers, or finals");
    }
    const [ut1, xp, yp] = this.truthAt(this.end);
    if (Math.abs(ut1 + leapSecondsAt(this.leap, this.end)) > 1.1 || Math.max(Math.abs(xp), Math.abs(yp)) > 0.95) {
      throw scenarioError("eop", "by the end, UT1-UTC or the pole is out of range");
    }
    if (!this.hasLeapNearby) return;
    const step = this.leap.after - this.leap.before;
    const atLeap = this.truthAt(leapEnd(this.leap))[0] + this.leap.before;
    if (-atLeap * step >= 0.05 && -atLeap * step <= 0.95) return;
    const wanted = step > 0 ? "-0.95 to -0.05" : "0.05 to 0.95";
    throw scenarioError(
      "leap",
      `a step of ${step} needs UT1-UTC of ${wanted} s just before it, and eop gives ${atLeap.toFixed(3)} s`,
    );
  }
}

function parseStart(text: string): ReturnType<typeof parseTime> {
  try {
    return parseTime(text);
  } catch (error) {
    throw error instanceof UsageError ? scenarioError("start", error.message) : error;
  }
}

function leapOf({ leap, leapSeconds }: CheckedScenario, start: number): LeapSecond {
  if (!leap) {
    // With none pending, the broadcast names one that is long past.
    const day = dayOf(dateOf(start / DAY).getUTCFullYear() - 1, 1, 1) ?? 0;
    return { day, before: leapSeconds, after: leapSeconds };
  }
  const [year, month, dayOfMonth] = leap.date.split("-").map(Number);
  const named = {
    day: (dayOf(year, month, dayOfMonth) ?? Number.NaN) + 1,
    before: leapSeconds,
    after: leapSeconds + leap.step,
  };
  if (!endsMonth(named) || named.day < 1 || named.day > LAST_WEEK * 7)
    throw scenarioError("leap.date", "expected the last day of a month");
  return named;
}
