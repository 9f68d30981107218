import type { Convention } from "../messages/convention.js";
import { formatIso } from "../time/calendar.js";
import { type GpsTime, secondsBetween, toSeconds } from "../time/gps-time.js";
import { BUILT_IN_LIST } from "../time/leap-list.js";
import { isGpsTime, parseTime, roughSeconds, type TimeInput } from "../time/parse-time.js";
import { earthRotationAngle, meanSiderealTime } from "../time/sidereal.js";
import { formatUtc, gpsToUtc, readingAt, utcToGps } from "../time/utc.js";
import { DOUBT_MARGIN, type Estimate, estimateFrom, MAX_CONFIRMED_DAYS, mayBeSameSatellite } from "./estimate.js";
import { type Notice, noticesFor } from "./notices.js";
import { checkPair, isInDoubt, type Pair, type Pairing, ut1Bound } from "./pair.js";
import { protectionCovering, sharedObjections } from "./shared-fault.js";
import { type UtcVote, voteOnUtc } from "./utc-vote.js";
import { agree, type Vote, vote } from "./vote.js";

/** UT1 and the pole at one instant. */
export interface Orientation extends GpsTime {
  /** True UTC to the millisecond; it reads 23:59:60 during an added second. */
  readonly utc: string;
  /** ISO 8601 to the microsecond, with no zone. */
  readonly ut1: string;
  /** Seconds. */
  readonly ut1SecondOfDay: number;
  /** Seconds. Smooth through a leap second. */
  readonly ut1MinusGps: number;
  /** Seconds. Steps at 00:00:00 UTC after a leap second. */
  readonly ut1MinusUtc: number;
  /** The pole towards Greenwich, in arcseconds. */
  readonly xp: number;
  /** The pole towards 90° west, in arcseconds. */
  readonly yp: number;
  /** The Earth rotation angle, in radians. */
  readonly era: number;
  /** Greenwich mean sidereal time, in radians. */
  readonly gmst: number;
  /** The satellite whose pair is used. */
  readonly sat: string;
  readonly pairing: Pairing;
  readonly convention: Convention;
  /** @deprecated Use `notices`, which has a `kind` beside each text. */
  readonly warnings?: readonly string[];
}

/** "doubtful" if there is contrary evidence, else "confirmed" if it is recent and another satellite agrees. */
export type Status = "confirmed" | "unconfirmed" | "doubtful";

/** How far a result can be trusted. */
export interface Trust {
  /** Seconds since the pair's upload; negative before it. */
  readonly age: number;
  /** The error bound of UT1, in seconds. It is fitted to past data, not guaranteed. */
  readonly ut1Bound: number;
  /** The error bound of the pole on each axis, in arcseconds. It is fitted to past data, not guaranteed. */
  readonly poleBound: number;
  /** How many satellites' estimates agree with this one, itself included. */
  readonly agreeing: number;
  readonly status: Status;
  /** The largest UT1 error, in seconds, if at most one satellite is wrong. Null if there is only one satellite. */
  readonly ut1Protection: number | null;
  /** The same protection level for the pole, in arcseconds on each axis. */
  readonly poleProtection: number | null;
  /** Reasons to doubt the result; absent when there are none. */
  readonly notices?: readonly Notice[];
}

/** UT1 and the pole at one instant, and how far they can be trusted. */
export interface EopResult extends Orientation, Trust {}

function statusOf({ answer, agreeing, isContested }: Vote, utcVote: UtcVote, isContradicted: boolean): Status {
  if (isInDoubt(answer.pair) || isContradicted || isContested || utcVote.isContested) return "doubtful";
  const hasConfirmation = agreeing.some(
    ({ pair }) => !mayBeSameSatellite(pair.sat, answer.pair.sat) && !isInDoubt(pair),
  );
  return hasConfirmation && utcVote.isConfirmed && answer.days <= MAX_CONFIRMED_DAYS ? "confirmed" : "unconfirmed";
}

/** The estimate from the selected satellite's previous pair, if it disagrees and no other satellite agrees. */
function jumpOf({ answer, agreeing }: Vote, previous: readonly Estimate[]): Estimate | null {
  if (agreeing.some(({ pair }) => !mayBeSameSatellite(pair.sat, answer.pair.sat))) return null;
  return previous.find((before) => before.pair.sat === answer.pair.sat && !agree(before, answer)) ?? null;
}

/** Builds the result. `previous` has the estimates from the voters' previous pairs that are still fresh. */
export function evaluateVotes(
  outcome: Vote,
  utcVote: UtcVote,
  time: GpsTime,
  previous: readonly Estimate[] = [],
): EopResult {
  const { answer } = outcome;
  const { pair, days } = answer;
  const jumpedFrom = jumpOf(outcome, previous);
  const objections = sharedObjections(outcome, previous);
  const { ut1Protection, poleProtection } = protectionCovering(outcome, objections);
  const ut1MinusGps = answer.ut1.value;
  const utc = gpsToUtc(time, pair.utc, utcVote.leap);
  const ut1 = readingAt(time, ut1MinusGps);
  const era = earthRotationAngle(ut1);
  const result = {
    week: time.week,
    tow: time.tow,
    utc: formatUtc(utc),
    ut1: formatIso(ut1, 6),
    ut1SecondOfDay: ut1.second,
    ut1MinusGps,
    ut1MinusUtc: ut1MinusGps + utc.gpsMinusUtc,
    xp: answer.xp.value,
    yp: answer.yp.value,
    era,
    gmst: meanSiderealTime(era, time),
    sat: pair.sat,
    pairing: pair.pairing,
    convention: pair.convention,
    age: secondsBetween(pair.uploaded, time),
    ut1Bound: ut1Bound(days),
    poleBound: answer.xp.bound,
    agreeing: outcome.agreeing.length,
    status: statusOf(outcome, utcVote, jumpedFrom !== null || objections.length > 0),
    ut1Protection,
    poleProtection,
  };
  const notices = noticesFor(outcome, utcVote, time, jumpedFrom, objections);
  if (notices.length === 0) return result;
  return Object.assign(result, { notices, warnings: notices.map(({ message }) => message) });
}

/**
 * UT1 and the pole from one pair, with no vote on leap seconds. This is a pure function of its arguments.
 * @example evaluate((await readEop(log)).pairs()[0], "2016-12-31T23:59:60Z").utc.slice(11, 19); // "23:59:60"
 */
export function evaluate(pair: Pair, time: TimeInput): EopResult {
  checkPair(pair);
  const parsed = parseTime(time);
  const utcVoteAt = (seconds: number): UtcVote => voteOnUtc([], seconds, BUILT_IN_LIST, pair);
  const gps = isGpsTime(parsed) ? parsed : utcToGps(parsed, pair.utc, utcVoteAt(roughSeconds(parsed)).leap);
  return evaluateVotes(vote([estimateFrom(pair, gps)]), utcVoteAt(toSeconds(gps)), gps);
}

/**
 * The uncertainty to display, in seconds and arcseconds. This is the protection level. With only one satellite there is
 * none, so the bound is used instead, plus 1 s in UT1 if the result is doubtful.
 */
export function uncertaintyOf(trust: Omit<Trust, "age" | "agreeing" | "notices">): { ut1: number; pole: number } {
  return {
    ut1: trust.ut1Protection ?? trust.ut1Bound + (trust.status === "doubtful" ? DOUBT_MARGIN : 0),
    pole: trust.poleProtection ?? trust.poleBound,
  };
}
