// Which leap second a type 33 or a RINEX header refers to: docs/ut1.md, "The list of leap seconds".
// Times are in seconds since the GPS epoch. If there is no leap second, `before` and `after` both equal Δt_LS.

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
  MIN_LEAP_DUT1,
  NEAR_LEAP,
} from "../time/utc.js";
import type { PairData } from "./pair.js";
import { computeUt1 } from "./ut1.js";

/**
 * If Δt_LS = Δt_LSF and WN_LSF/DN is a month's end before `latest`, the fields refer to a past leap second. Its sign
 * comes from what the same satellite has `announced`, or else from the leap-second list.
 */
export function leapNamedBy(
  stated: LeapSecond,
  latest: number,
  list: LeapSecondList,
  announced: readonly LeapSecond[] = [],
): LeapSecond {
  const { day, before, after } = stated;
  if (before !== after || leapEnd(stated) > latest || !endsMonth(stated)) return stated;
  const step = Math.sign(after - listedCount(list, day - 1));
  return announced.find((leap) => confirmsLeap(stated, leap)) ?? { day, before: after - step, after };
}

/** Whether the leap second is within 7 days of either time, or between them. */
export function isNear(leap: LeapSecond, reception: number, epoch: number): boolean {
  const at = leapEnd(leap);
  return isStep(leap) && at >= Math.min(reception, epoch) - NEAR_LEAP && at <= Math.max(reception, epoch) + NEAR_LEAP;
}

/** Whether the leap-second list applies to a RINEX file: its header has no count, or one that matches the list. */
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

/** The leap second that applies to a RINEX record, according to its file's header or comments. */
export function leapOfRecord(
  { stated, sent, epoch }: Pick<ValueRecord, "stated" | "sent" | "epoch">,
  list: LeapSecondList,
  announced?: readonly LeapSecond[],
): LeapSecond {
  if (stated.kind === "comment") return leapNamedBy(stated.leap, sent, list, announced);
  if (stated.kind === "full") return leapNamedInHeader(stated.leap, sent, list);
  const byList = followsList(stated, list);
  const count = byList || stated.count === null ? listedCount(list, sent / DAY) : stated.count;
  return (byList && list.leaps.find((leap) => isNear(leap, sent, epoch))) || { day: 0, before: count, after: count };
}

/** A count that the list doesn't have implies unlisted leap seconds, and can't show which side of one a record is on. */
export function isCountInDoubt({ stated, sent }: ValueRecord, ut1MinusUtc: number, list: LeapSecondList): boolean {
  if (stated.kind !== "count" || followsList(stated, list)) return false;
  return halfYearStarts(sent - NEAR_LEAP, sent + NEAR_LEAP).length > 0 && Math.abs(ut1MinusUtc) > MIN_LEAP_DUT1;
}

/** A pair whose ΔUT1, judged by its sign, is from before a leap second while Δt_LS is from after, or vice versa. */
export interface WrongSide {
  readonly leap: LeapSecond;
  /** UT1-UTC at the time of the leap second, in seconds. */
  readonly ut1MinusUtc: number;
}

/** UT1-UTC is negative before an added second and positive after it. For a removed second it is the reverse. */
export function isPostLeapSign(leap: LeapSecond, ut1MinusUtc: number): boolean {
  return ut1MinusUtc * (leap.after - leap.before) > 0;
}

/** Finds such a mismatch. Even if `leap` has no step, its date is checked if it is a month's end in the last 7 days. */
export function wrongSideOf(pair: PairData, leap: LeapSecond): WrongSide | null {
  const complete = toSeconds(pair.complete);
  const isRecentDate = leapEnd(leap) <= complete && isNearLeap(leap, complete);
  if (isStep(leap) ? !isNear(leap, complete, toSeconds(pair.epoch)) : !isRecentDate) return null;
  const { deltaTLs } = pair.utc;
  const ut1MinusUtc = computeUt1(pair, fromSeconds(leapEnd(leap))).ut1MinusGps + deltaTLs;
  const isWrong = isStep(leap)
    ? isPostLeapSign(leap, ut1MinusUtc) !== (deltaTLs === leap.after)
    : endsMonth(leap) && ut1MinusUtc < -MIN_LEAP_DUT1;
  return isWrong ? { leap, ut1MinusUtc } : null;
}
