// What one satellite says of UT1 and the pole at one time: docs/ut1.md, "One satellite's claim".

import { systemOfName } from "../messages/satellite.js";
import { countUpTo, type GpsTime, secondsBetween, toSeconds, WEEK } from "../time/gps-time.js";
import { minBy } from "../util/collections.js";
import { compareValues } from "./message-data.js";
import {
  compareAge,
  computeUt1,
  distance,
  isFresh,
  isInDoubt,
  PAIRINGS,
  type Pair,
  poleBound,
  ut1Bound,
} from "./pair.js";

/** A value, and how far the truth may be from it. */
export interface Interval {
  readonly value: number;
  readonly bound: number;
}

/** Where its pair lies from the time, the best first: fresh and complete, fresh but complete only later, or neither. */
const IN_FORCE = 0;
const COMPLETE_LATER = 1;
const NOT_FRESH = 2;

export interface Estimate {
  readonly pair: Pair;
  readonly freshness: number;
  /** The pair's distance from the time. */
  readonly days: number;
  /** UT1-GPS in seconds, and the pole in arcseconds. */
  readonly ut1: Interval;
  readonly xp: Interval;
  readonly yp: Interval;
}

/** A satellite's pairs that matter from one pair's completion until the next one's, in seconds since the GPS epoch. */
export interface Candidates {
  readonly from: number;
  readonly to: number;
  /** The newest pair of each kind, the strongest kind first. QZSS's kinds count as one. */
  readonly newest: readonly Pair[];
  /** The last few pairs, the latest first; and the next few. */
  readonly past: readonly Pair[];
  readonly future: readonly Pair[];
}

/** The newest pair is looked for among so many that came last, within a week. QZSS makes 48 a day. */
const RECENT = 64;
/** So many on either side of a time are enough to find the nearest. */
const NEIGHBOURS = 8;
/** Seconds by which the UT1 interval of a pair in doubt is wider on each side. */
export const DOUBT = 1;

function completion(pair: Pair): number {
  return toSeconds(pair.complete);
}

function strength(pair: Pair): number {
  return -PAIRINGS.indexOf(pair.pairing);
}

/** `pairs` are in the order of completion. */
export function candidatesAmong(pairs: readonly Pair[], seconds: number): Candidates {
  const count = countUpTo(pairs, seconds, completion);
  const from = count > 0 ? completion(pairs[count - 1]) : Number.NEGATIVE_INFINITY;
  const recent = pairs.slice(Math.max(count - RECENT, countUpTo(pairs, from - WEEK - 1, completion)), count).reverse();
  const future = pairs.slice(count, count + NEIGHBOURS);
  const isQzss = count > 0 && systemOfName(pairs[0].sat) === "qzss";
  const kinds = isQzss ? [recent] : PAIRINGS.map((kind) => recent.filter(({ pairing }) => pairing === kind));
  const isOfUpload = ({ pairing }: Pair): number => Number(pairing === "upload");
  const newest = kinds.flatMap(
    (some) => minBy(some, (a, b) => compareAge(b, a) || isOfUpload(b) - isOfUpload(a)) ?? [],
  );
  const to = future.length > 0 ? completion(future[0]) : Number.POSITIVE_INFINITY;
  return { from, to, newest, past: recent.slice(0, NEIGHBOURS), future };
}

/** The newest pair that is complete, except that a weaker one doesn't displace a stronger one that is still fresh. */
function pairInForce({ newest }: Candidates, time: GpsTime): Pair | null {
  let best: Pair | null = null;
  for (const pair of newest) {
    if (!best || compareAge(pair, best) > 0) best = pair;
    if (newest.length > 1 && isFresh(pair, time)) break;
  }
  return best;
}

/** `candidates` are those at the pair's completion. */
export function isKeptOut(pair: Pair, { newest }: Candidates): boolean {
  const keepsOut = (other: Pair): boolean =>
    systemOfName(pair.sat) === "qzss"
      ? other.pairing === "upload" && compareAge(other, pair) === 0
      : isFresh(other, pair.complete);
  return newest.some((other) => strength(other) > strength(pair) && keepsOut(other));
}

/** The satellite's last pair before this one that has other values. */
export function previousPair(pair: Pair, pairs: readonly Pair[]): Pair | undefined {
  const count = countUpTo(pairs, completion(pair) - 1, completion);
  const differs = ({ eop, utc }: Pair): boolean =>
    compareValues(eop, pair.eop) !== 0 || utc.deltaTLs !== pair.utc.deltaTLs;
  return pairs.slice(Math.max(0, count - NEIGHBOURS), count).findLast(differs);
}

export function estimateFrom(pair: Pair, time: GpsTime, freshness = IN_FORCE): Estimate {
  const { ut1MinusGps, xp, yp } = computeUt1(pair, time);
  const days = distance(pair, time);
  const bound = poleBound(pair, days);
  return {
    pair,
    freshness,
    days,
    ut1: { value: ut1MinusGps, bound: ut1Bound(days) + (isInDoubt(pair) ? DOUBT : 0) },
    xp: { value: xp, bound },
    yp: { value: yp, bound },
  };
}

/** With `pastOnly`, as in a replay, pairs that are complete only after the time are unknown. */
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

/** Negative if `a` is the better answer. */
export function compareEstimates(a: Estimate, b: Estimate): number {
  const byFooting = Number(isInDoubt(a.pair)) - Number(isInDoubt(b.pair)) || a.freshness - b.freshness;
  if (byFooting !== 0) return byFooting;
  if (a.freshness === COMPLETE_LATER) return compareCompletion(a.pair, b.pair);
  return (a.freshness === NOT_FRESH && a.days - b.days) || compareSatellites(a.pair, b.pair);
}
