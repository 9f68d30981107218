import type { Convention } from "../messages/convention.js";
import { formatIso } from "../time/calendar.js";
import { type GpsTime, secondsBetween, toSeconds } from "../time/gps-time.js";
import { BUILT_IN_LIST } from "../time/leap-list.js";
import { isGpsTime, parseTime, roughSeconds, type TimeInput } from "../time/parse-time.js";
import { earthRotationAngle, meanSiderealTime } from "../time/sidereal.js";
import { formatUtc, gpsToUtc, readingAt, utcToGps } from "../time/utc.js";
import { DOUBT, estimateFrom } from "./estimate.js";
import { type Notice, noticesFor } from "./notices.js";
import { checkPair, isFresh, isInDoubt, type Pair, type Pairing, ut1Bound } from "./pair.js";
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

/** "confirmed" where others bear a result out, "doubtful" where something speaks against it, and else "unconfirmed". */
export type Status = "confirmed" | "unconfirmed" | "doubtful";

/** How far a result can be trusted. */
export interface Trust {
  /** Seconds since the pair's upload; negative before it. */
  readonly age: number;
  /** Seconds that UT1 may be off. Fitted, not guaranteed. */
  readonly ut1Bound: number;
  /** Arcseconds that the pole may be off on each axis. Fitted, not guaranteed. */
  readonly poleBound: number;
  /** How many satellites' claims agree with this one, itself included. */
  readonly agreeing: number;
  readonly status: Status;
  /** Seconds. If at most one satellite is wrong, the true UT1 is this near. Null with one satellite. */
  readonly ut1Protection: number | null;
  /** Arcseconds on each axis, likewise. */
  readonly poleProtection: number | null;
  /** Reasons to doubt the result; absent when there are none. */
  readonly notices?: readonly Notice[];
}

/** UT1 and the pole at one instant, and how far they can be trusted. */
export interface EopResult extends Orientation, Trust {}

function statusOf({ answer, agreeing, isContested }: Vote, utcVote: UtcVote, hasJumped: boolean): Status {
  if (isInDoubt(answer.pair) || hasJumped || isContested || utcVote.isContested) return "doubtful";
  const isSeconded = agreeing.some((claim) => claim !== answer && !isInDoubt(claim.pair));
  return isSeconded && utcVote.isBorneOut ? "confirmed" : "unconfirmed";
}

/** `previous` is the satellite's pair before the answer's, where no other satellite agrees with the answer. */
export function evaluateVotes(outcome: Vote, utcVote: UtcVote, time: GpsTime, previous?: Pair): EopResult {
  const { answer } = outcome;
  const { pair, days } = answer;
  const before = previous && isFresh(previous, time) ? estimateFrom(previous, time) : null;
  const jumpedFrom = before && !agree(before, answer) ? before : null;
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
    status: statusOf(outcome, utcVote, jumpedFrom !== null),
    ut1Protection: outcome.ut1Protection,
    poleProtection: outcome.poleProtection,
  };
  const notices = noticesFor(outcome, utcVote, time, jumpedFrom);
  if (notices.length === 0) return result;
  return Object.assign(result, { notices, warnings: notices.map(({ message }) => message) });
}

/**
 * UT1 and the pole from one pair, which has only its own word on leap seconds. A pure function of its arguments.
 * @example evaluate(pairMessages(type32, type33).pair, "2016-12-31T23:59:60Z").utc.slice(11, 19); // "23:59:60"
 */
export function evaluate(pair: Pair, time: TimeInput): EopResult {
  checkPair(pair);
  const parsed = parseTime(time);
  const utcVoteAt = (seconds: number): UtcVote => voteOnUtc([], seconds, BUILT_IN_LIST, pair);
  const gps = isGpsTime(parsed) ? parsed : utcToGps(parsed, pair.utc, utcVoteAt(roughSeconds(parsed)).leap);
  return evaluateVotes(vote([estimateFrom(pair, gps)]), utcVoteAt(toSeconds(gps)), gps);
}

/**
 * The one figure to show for how far off a result may be, in seconds and arcseconds: its protection level. A lone
 * satellite has none, so there it is the bound, and a second more in UT1 if the result is doubtful.
 */
export function uncertaintyOf(trust: Omit<Trust, "age" | "agreeing" | "notices">): { ut1: number; pole: number } {
  return {
    ut1: trust.ut1Protection ?? trust.ut1Bound + (trust.status === "doubtful" ? DOUBT : 0),
    pole: trust.poleProtection ?? trust.poleBound,
  };
}
