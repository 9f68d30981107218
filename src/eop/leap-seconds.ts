// Which leap second a type 33 or a RINEX header names: docs/ut1.md, "The list of leap seconds".
// Instants are in seconds since the GPS epoch. Where none is named, `before` and `after` are both the stated count.

import type { StatedLeap, ValueRecord } from "../messages/value-records.js";
import { DAY, fromSeconds, toSeconds } from "../time/gps-time.js";
import { type LeapSecondList, listedCount } from "../time/leap-list.js";
import {
  confirmsLeap,
  endsMonth,
  halfYearStarts,
  isNearLeap,
  isStep,
  type LeapSecond,
  leapEnd,
  NEAR_LEAP,
  SURE_SIDE,
} from "../time/utc.js";
import { computeUt1, type PairData } from "./pair.js";

/**
 * A stated leap second with equal counts names a past one if its date is a month's end before `latest`. The list tells
 * whether it was added or removed, unless it is among those that the same satellite has `announced`.
 */
export function leapNamedBy(
  stated: LeapSecond,
  latest: number,
  list: LeapSecondList,
  announced: readonly LeapSecond[] = [],
): LeapSecond {
  const { day, before, after } = stated;
  if (before !== after || leapEnd(stated) > latest || !endsMonth(stated)) return stated;
  return (
    announced.find((leap) => confirmsLeap(stated, leap)) ?? {
      day,
      before: after - Math.sign(after - listedCount(list, day - 1)),
      after,
    }
  );
}

/** Whether the leap second is within 7 days of either instant, or between them. */
export function isNear(leap: LeapSecond, reception: number, epoch: number): boolean {
  const at = leapEnd(leap);
  return isStep(leap) && at >= Math.min(reception, epoch) - NEAR_LEAP && at <= Math.max(reception, epoch) + NEAR_LEAP;
}

/** Whether a header leaves leap seconds to the list: it has no count, or one that the list has for its records. */
export function followsList(stated: StatedLeap, list: LeapSecondList): boolean {
  if (stated.kind !== "count") return false;
  const { count, first, last } = stated;
  const isListed = ({ before, after }: LeapSecond): boolean => count === before || count === after;
  return (
    count === null ||
    count === listedCount(list, first / DAY) ||
    list.leaps.some((leap) => isNear(leap, first, last) && isListed(leap))
  );
}

/** A header may have been written up to a week after a record, or at any time after a leap second that is listed. */
export function leapNamedInHeader(stated: LeapSecond, sent: number, list: LeapSecondList): LeapSecond {
  const listed = isStep(stated) ? null : list.leaps.find((leap) => confirmsLeap(stated, leap));
  return listed ?? leapNamedBy(stated, sent + NEAR_LEAP, list);
}

/** The leap second that a RINEX file names for one of its records. */
export function leapOfRecord(
  { stated, sent, epoch }: ValueRecord,
  list: LeapSecondList,
  announced?: readonly LeapSecond[],
): LeapSecond {
  if (stated.kind === "comment") return leapNamedBy(stated.leap, sent, list, announced);
  if (stated.kind === "full") return leapNamedInHeader(stated.leap, sent, list);
  const byList = followsList(stated, list);
  const count = byList || stated.count === null ? listedCount(list, sent / DAY) : stated.count;
  return (byList && list.leaps.find((leap) => isNear(leap, sent, epoch))) || { day: 0, before: count, after: count };
}

/** Past the list's expiry, a header without a date can't tell which side of a leap second a record is on. */
export function isCountInDoubt({ stated, sent }: ValueRecord, ut1MinusUtc: number, list: LeapSecondList): boolean {
  if (stated.kind !== "count" || sent + NEAR_LEAP < list.expires * DAY) return false;
  if (stated.count === null && sent >= list.expires * DAY) return true;
  const possibleDays = halfYearStarts(sent - NEAR_LEAP, sent + NEAR_LEAP).filter((day) => day >= list.expires);
  return possibleDays.length > 0 && Math.abs(ut1MinusUtc) > SURE_SIDE;
}

/** A ΔUT1 with the sign of the other side of a leap second than its Δt_LS. */
export interface WrongSide {
  readonly leap: LeapSecond;
  /** Seconds, at the leap second. */
  readonly ut1MinusUtc: number;
}

/** A second is added because UT1-UTC is negative, which makes it positive; removing one does the reverse. */
export function isOfNewSide(leap: LeapSecond, ut1MinusUtc: number): boolean {
  return ut1MinusUtc * (leap.after - leap.before) > 0;
}

/** Where no leap second is named, a month's end of the last 7 days may still have had one. */
export function wrongSideOf(pair: PairData, leap: LeapSecond): WrongSide | null {
  const complete = toSeconds(pair.complete);
  const isRecentDate = leapEnd(leap) <= complete && isNearLeap(leap, complete);
  if (isStep(leap) ? !isNear(leap, complete, toSeconds(pair.epoch)) : !isRecentDate) return null;
  const { deltaTLs } = pair.utc;
  const ut1MinusUtc = computeUt1(pair, fromSeconds(leapEnd(leap))).ut1MinusGps + deltaTLs;
  const isWrong = isStep(leap)
    ? isOfNewSide(leap, ut1MinusUtc) !== (deltaTLs === leap.after)
    : endsMonth(leap) && ut1MinusUtc < -SURE_SIDE;
  return isWrong ? { leap, ut1MinusUtc } : null;
}
