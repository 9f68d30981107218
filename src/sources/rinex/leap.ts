import { DAY, nearestWeek } from "../../time/gps-time.js";
import { couldPrecedeLeap, isNearLeap, type LeapSecond, leapEnd, leapSecondsAt } from "../../time/utc.js";
import type { EopRecord } from "./records.js";

const FILL_IN = "put Δt_LS, Δt_LSF, WN_LSF and DN, as they were before it, in the header's LEAP SECONDS line";

/** The header's LEAP SECONDS line; null if it has no count. */
export function parseLeapSeconds(line: string): LeapSecond | null {
  const cells = [0, 1, 2, 3].map((column) => line.slice(6 * column, 6 * column + 6).trim());
  if (!/^-?\d+$/.test(cells[0]) || /BDS|BDT/i.test(line.slice(24, 60))) return null;
  const [before, after, week, dn] = cells.map(Number);
  const complete = cells.every((cell) => /^-?\d+$/.test(cell)) && Math.abs(after - before) <= 1;
  return complete ? { day: week * 7 + dn, before, after } : { day: 0, before, after: before };
}

function ut1MinusUtcAt(record: EopRecord, seconds: number): number {
  return record.values.deltaUt1 + (record.values.deltaUt1Dot * (seconds - record.epoch)) / DAY;
}

/** Tells which UTC each record's ΔUT1 belongs to, which RINEX doesn't say. */
export class LeapJudge {
  readonly leap: LeapSecond;
  private readonly unexplainedStep: boolean;

  /** `records` are those in the `ut1-utc` convention, in the order sent. */
  constructor(header: LeapSecond, records: readonly EopRecord[]) {
    const stepAt = records.findIndex(
      (record, index) =>
        index > 0 && Math.abs(record.values.deltaUt1 - ut1MinusUtcAt(records[index - 1], record.epoch)) > 0.5,
    );
    let leap = header;
    if (header.before !== header.after && header.day < 256 * 7 && records.length > 0) {
      // Some writers copy LNAV's week, which is modulo 256.
      leap = { ...header, day: header.day + 256 * 7 * nearestWeek((header.day * DAY) / 256, records[0].sent / 256) };
    } else if (header.before === header.after && stepAt > 0 && isNearLeap(header, records[stepAt].sent)) {
      // The header was written after the leap second, and the step shows which way it went.
      leap = {
        ...header,
        before: header.after - Math.sign(records[stepAt].values.deltaUt1 - records[stepAt - 1].values.deltaUt1),
      };
    }
    this.leap = leap;
    this.unexplainedStep =
      stepAt > 0 &&
      records[stepAt].sent - records[stepAt - 1].sent < 30 * DAY &&
      !(leap.before !== leap.after && isNearLeap(leap, records[stepAt].sent));
  }

  /** The record's Δt_LS, or why it can't be told. */
  deltaTLsOf(record: EopRecord): number | string {
    const { leap } = this;
    if (this.unexplainedStep) return `ΔUT1 steps by a second, at no leap second that the header names; ${FILL_IN}`;
    if (!isNearLeap(leap, record.sent)) return leapSecondsAt(leap, record.sent);
    const value = ut1MinusUtcAt(record, leapEnd(leap));
    if (leap.before !== leap.after) return value * (leap.after - leap.before) > 0 ? leap.after : leap.before;
    return couldPrecedeLeap(leap, value)
      ? `its ΔUT1 could belong to either side of a leap second; ${FILL_IN}`
      : leap.after;
  }
}
