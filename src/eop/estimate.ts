// One satellite's estimate of UT1 and the pole at one time: docs/ut1.md, "One satellite's estimate".

import { systemOfName } from "../messages/satellite.js";
import { countUpTo, type GpsTime, secondsBetween, toSeconds, WEEK } from "../time/gps-time.js";
import { minBy } from "../util/collections.js";
import { compareValues } from "./message-data.js";
import { compareAge, distance, isFresh, isInDoubt, PAIRINGS, type Pair, poleBound, ut1Bound } from "./pair.js";
import { computeUt1 } from "./ut1.js";

/** A value and its error bound: the true value should lie within value ± bound. */
export interface Interval {
  readonly value: number;
  readonly bound: number;
}

/** The values of `freshness`, best first: fresh and already complete, fresh but completed later, and not fresh. */
const IN_FORCE = 0;
const COMPLETE_LATER = 1;
const NOT_FRESH = 2;

export interface Estimate {
  readonly pair: Pair;
  /** `IN_FORCE`, `COMPLETE_LATER` or `NOT_FRESH`; see `isFresh`. */
  readonly freshness: number;
  /** The pair's distance D from the requested time; see `distance`. */
  readonly days: number;
  /** UT1-GPS in seconds, and the pole in arcseconds. */
  readonly ut1: Interval;
  readonly xp: Interval;
  readonly yp: Interval;
}

/** The pairs to consider between two of a satellite's pair completions, `from` and `to` (GPS seconds since 1980). */
export interface Candidates {
  readonly from: number;
  readonly to: number;
  /** The newest pair of each `Pairing` kind, strongest first. For QZSS, only the newest pair of any kind. */
  readonly newest: readonly Pair[];
  /** The last few pairs (latest first) and the next few pairs (earliest first). */
  readonly past: readonly Pair[];
  readonly future: readonly Pair[];
}

/** The search for the newest pair covers at most this many pairs, and at most a week. QZSS produces 48 a day. */
const MAX_RECENT_PAIRS = 64;
/** The search for the nearest pair covers this many pairs on each side of the time. */
const MAX_NEIGHBOURS = 8;
/** Seconds added to the UT1 bound of a pair that is in doubt. */
export const DOUBT_MARGIN = 1;
/** The error bounds have been checked up to this distance D, so a result beyond it is never confirmed. */
export const MAX_CONFIRMED_DAYS = 30;

/** G00 and J00 stand for the RINEX records that have no satellite number. */
function isUnnumbered(sat: string): boolean {
  return sat === "G00" || sat === "J00";
}

/** Whether two names may be one satellite. A record with no number may be from any satellite of its system. */
export function mayBeSameSatellite(a: string, b: string): boolean {
  return a === b || ((isUnnumbered(a) || isUnnumbered(b)) && systemOfName(a) === systemOfName(b));
}

/** Whether the estimate has no satellite number, and a numbered satellite of its system has a fresh one. */
export function isRedundant({ pair: { sat } }: Estimate, all: readonly Estimate[]): boolean {
  return isUnnumbered(sat) && othersOfSystem(sat, all).some(({ freshness }) => freshness !== NOT_FRESH);
}

/**
 * How many of the estimates can come from one satellite: its own, and one with no satellite number. The protection
 * level allows for that many wrong intervals, so those two alone have none.
 */
export function maxPerSatellite(all: readonly Estimate[]): number {
  return all.some(({ pair: { sat } }) => isUnnumbered(sat) && othersOfSystem(sat, all).length > 0) ? 2 : 1;
}

function othersOfSystem(sat: string, all: readonly Estimate[]): Estimate[] {
  return all.filter(({ pair }) => pair.sat !== sat && systemOfName(pair.sat) === systemOfName(sat));
}

function completionTime(pair: Pair): number {
  return toSeconds(pair.complete);
}

/** `pairs` must be in order of completion. */
export function candidatesAmong(pairs: readonly Pair[], seconds: number): Candidates {
  const count = countUpTo(pairs, seconds, completionTime);
  const from = count > 0 ? completionTime(pairs[count - 1]) : Number.NEGATIVE_INFINITY;
  const recent = pairs
    .slice(Math.max(count - MAX_RECENT_PAIRS, countUpTo(pairs, from - WEEK - 1, completionTime)), count)
    .reverse();
  const future = pairs.slice(count, count + MAX_NEIGHBOURS);
  const isQzss = count > 0 && systemOfName(pairs[0].sat) === "qzss";
  const kinds = isQzss ? [recent] : PAIRINGS.map((kind) => recent.filter(({ pairing }) => pairing === kind));
  const sameUpload = ({ pairing }: Pair): number => Number(pairing === "upload");
  const newest = kinds.flatMap(
    (some) => minBy(some, (a, b) => compareAge(b, a) || sameUpload(b) - sameUpload(a)) ?? [],
  );
  const to = future.length > 0 ? completionTime(future[0]) : Number.POSITIVE_INFINITY;
  return { from, to, newest, past: recent.slice(0, MAX_NEIGHBOURS), future };
}

/** The newest pair received by that time, unless an older pair with a stronger `Pairing` is still fresh. */
function pairInForce({ newest }: Candidates, time: GpsTime): Pair | null {
  let best: Pair | null = null;
  for (const pair of newest) {
    if (!best || compareAge(pair, best) > 0) best = pair;
    if (newest.length > 1 && isFresh(pair, time)) break;
  }
  return best;
}

/** Whether a stronger pair takes precedence over this one. Pass the candidates at the pair's completion time. */
export function isOutrankedAmong(pair: Pair, { newest }: Candidates): boolean {
  const takesPrecedence = (other: Pair): boolean =>
    systemOfName(pair.sat) === "qzss"
      ? other.pairing === "upload" && compareAge(other, pair) === 0
      : isFresh(other, pair.complete);
  return newest.some(
    (other) => PAIRINGS.indexOf(other.pairing) < PAIRINGS.indexOf(pair.pairing) && takesPrecedence(other),
  );
}

/** The satellite's last pair before this one that has different EOP values or a different Δt_LS. */
export function previousPair(pair: Pair, pairs: readonly Pair[]): Pair | undefined {
  const count = countUpTo(pairs, completionTime(pair) - 1, completionTime);
  const differs = ({ eop, utc }: Pair): boolean =>
    compareValues(eop, pair.eop) !== 0 || utc.deltaTLs !== pair.utc.deltaTLs;
  return pairs.slice(Math.max(0, count - MAX_NEIGHBOURS), count).findLast(differs);
}

export function estimateFrom(pair: Pair, time: GpsTime, freshness = IN_FORCE): Estimate {
  const { ut1MinusGps, xp, yp } = computeUt1(pair, time);
  const days = distance(pair, time);
  const bound = poleBound(pair, days);
  return {
    pair,
    freshness,
    days,
    ut1: { value: ut1MinusGps, bound: ut1Bound(days) + (isInDoubt(pair) ? DOUBT_MARGIN : 0) },
    xp: { value: xp, bound },
    yp: { value: yp, bound },
  };
}

/** The estimate from the satellite's best pair. With `pastOnly`, pairs completed after `time` are ignored. */
export function bestEstimate(candidates: Candidates, time: GpsTime, pastOnly: boolean): Estimate | null {
  const inForce = pairInForce(candidates, time);
  if (inForce && isFresh(inForce, time)) return estimateFrom(inForce, time, IN_FORCE);
  const future = pastOnly ? [] : candidates.future;
  const later = future.find((pair) => isFresh(pair, time));
  if (later) return estimateFrom(later, time, COMPLETE_LATER);
  const all = [...candidates.newest, ...candidates.past, ...future];
  const nearest = minBy(all, (a, b) => distance(a, time) - distance(b, time));
  return nearest && estimateFrom(nearest, time, NOT_FRESH);
}

/** Negative if `a` is preferred: GPS before QZSS, and then the newer. */
function compareSatellites(a: Pair, b: Pair): number {
  const bySystem = Number(systemOfName(a.sat) === "qzss") - Number(systemOfName(b.sat) === "qzss");
  return bySystem || compareAge(b, a) || Number(a.sat > b.sat) - Number(a.sat < b.sat);
}

export function compareCompletion(a: Pair, b: Pair): number {
  return secondsBetween(b.complete, a.complete) || compareSatellites(a, b);
}

/** Negative if `a` is the better estimate. */
export function compareEstimates(a: Estimate, b: Estimate): number {
  const byQuality = Number(isInDoubt(a.pair)) - Number(isInDoubt(b.pair)) || a.freshness - b.freshness;
  if (byQuality !== 0) return byQuality;
  if (a.freshness === COMPLETE_LATER) return compareCompletion(a.pair, b.pair);
  return (a.freshness === NOT_FRESH && a.days - b.days) || compareSatellites(a.pair, b.pair);
}
