import { type Reason, UsageError } from "../errors.js";
import type { Convention } from "../messages/convention.js";
import { grouped, quoted } from "../text.js";
import { formatIso } from "../time/calendar.js";
import { formatGps, type GpsTime, secondsBetween, toSeconds } from "../time/gps-time.js";
import { isGpsTime, parseTime, type TimeInput } from "../time/parse-time.js";
import { earthRotationAngle, meanSiderealTime } from "../time/sidereal.js";
import { formatUtc, gpsToUtc, namedLeap, readingAt, utcToGps } from "../time/utc.js";
import type { Choice } from "./choice.js";
import { type LeapRule, type Notice, noticesFor } from "./notices.js";
import { checkPair, distance, extrapolate, type Pair, type Pairing, poleBound, ut1Bound } from "./pair.js";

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
  /** The texts of `notices`; absent when there are none. */
  readonly warnings?: readonly string[];
}

/** How far a result can be trusted. */
export interface Trust {
  /** Seconds since the pair's upload; negative before it. */
  readonly age: number;
  /** Seconds that UT1 may be off. Fitted, not guaranteed. */
  readonly ut1Bound: number;
  /** Arcseconds that the pole may be off on each axis. Fitted, not guaranteed. */
  readonly poleBound: number;
  /** How many satellites' fresh pairs agree with this one, itself included. */
  readonly agreeing: number;
  /** Reasons to doubt the result; absent when there are none. */
  readonly notices?: readonly Notice[];
}

/** UT1 and the pole at one instant, and how far they can be trusted. */
export interface EopResult extends Orientation, Trust {}

export function evaluateChoice(choice: Choice, time: GpsTime, leapFor: LeapRule): EopResult {
  const { pair, agreeing } = choice;
  const { ut1MinusGps, xp, yp } = extrapolate(pair, time);
  const utc = gpsToUtc(time, pair.utc, leapFor(pair, toSeconds(time)));
  const ut1 = readingAt(time, ut1MinusGps);
  const era = earthRotationAngle(ut1);
  const days = distance(pair, time);
  const result = {
    week: time.week,
    tow: time.tow,
    utc: formatUtc(utc),
    ut1: formatIso(ut1, 6),
    ut1SecondOfDay: ut1.second,
    ut1MinusGps,
    ut1MinusUtc: ut1MinusGps + utc.gpsMinusUtc,
    xp,
    yp,
    era,
    gmst: meanSiderealTime(era, time),
    sat: pair.sat,
    pairing: pair.pairing,
    convention: pair.convention,
    age: secondsBetween(pair.uploaded, time),
    ut1Bound: ut1Bound(days),
    poleBound: poleBound(pair, days),
    agreeing,
  };
  const notices = noticesFor(choice, time, leapFor);
  return notices.length === 0
    ? result
    : withKeys({ ...result, notices }, { warnings: notices.map(({ message }) => message) });
}

/** Adds keys that were released before those of `Trust`, and so stand before them. */
export function withKeys<More extends object>(result: EopResult, more: More): EopResult & More {
  const { age, ut1Bound, poleBound, agreeing, notices, ...orientation } = result;
  return { ...orientation, ...more, age, ut1Bound, poleBound, agreeing, ...(notices && { notices }) };
}

/** UT1 and the pole from one pair, which has only its own word on leap seconds. A pure function of its arguments. */
export function evaluate(pair: Pair, time: TimeInput): EopResult {
  checkPair(pair);
  const parsed = parseTime(time);
  const leap = namedLeap(pair.utc);
  const gps = isGpsTime(parsed) ? parsed : utcToGps(parsed, pair.utc, leap);
  return evaluateChoice({ pair, agreeing: 1, witnesses: [], dissenters: [] }, gps, () => leap);
}

export type Aged = Pick<EopResult, "week" | "tow" | "sat" | "age">;

export function checkMaxAge(maxAge: number | undefined): void {
  if (maxAge === undefined || (typeof maxAge === "number" && maxAge >= 0)) return;
  throw new UsageError(`maxAge is a number of seconds, not ${quoted(String(maxAge))}`);
}

/** Why a result is further from its upload than `maxAge` seconds allow, or null. */
export function ageFault(result: Aged, maxAge = Number.POSITIVE_INFINITY): Reason<"too-old"> | null {
  if (Math.abs(result.age) <= maxAge) return null;
  const far = `${grouped(Math.ceil(Math.abs(result.age)))} s from the upload of ${result.sat}`;
  return { kind: "too-old", message: `${formatGps(result)} is ${far}, and the limit is ${maxAge} s` };
}
