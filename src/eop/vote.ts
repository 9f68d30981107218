// The claims vote on UT1 and the pole, as clocks do in Marzullo's algorithm: docs/ut1.md, "The vote on UT1 and the pole".

import { minBy } from "../util/collections.js";
import { compareEstimates, type Estimate, type Interval } from "./estimate.js";

/** A claim votes if its distance is at most this many days more than the least. */
const VOTING_DAYS = 30;

export interface Vote {
  readonly answer: Estimate;
  /** The claims that agree with the answer, itself included; and those that don't. */
  readonly agreeing: readonly Estimate[];
  readonly dissenters: readonly Estimate[];
  /** Whether the answer lacks a majority, or a claim that the vote kept disagrees with it. */
  readonly isContested: boolean;
  /** Seconds, and arcseconds on each axis. Null with one claim. */
  readonly ut1Protection: number | null;
  readonly poleProtection: number | null;
}

export function overlap(a: Interval, b: Interval): boolean {
  return Math.abs(a.value - b.value) <= a.bound + b.bound;
}

export function agree(a: Estimate, b: Estimate): boolean {
  return overlap(a.ut1, b.ut1) && overlap(a.xp, b.xp) && overlap(a.yp, b.yp);
}

/** How many of one quantity's intervals each point lies in. That number changes only at their ends. */
class Tally {
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];
  private readonly depthAtLows: number[] = [];
  private readonly most: number;

  constructor(intervals: readonly Interval[]) {
    for (const { value, bound } of intervals) {
      this.lows.push(value - bound);
      this.highs.push(value + bound);
    }
    for (const low of this.lows) this.depthAtLows.push(this.depthAt(low));
    this.most = Math.max(...this.depthAtLows);
  }

  /** Whether that interval holds a point that lies in the most. */
  holdsBest(index: number): boolean {
    const { lows, highs, depthAtLows, most } = this;
    for (let other = 0; other < lows.length; other++)
      if (depthAtLows[other] === most && lows[other] >= lows[index] && lows[other] <= highs[index]) return true;
    return false;
  }

  /** How far from the answer the truth can be if at most one interval misses it. */
  protectionOf({ value, bound }: Interval): number {
    const { lows, highs, depthAtLows } = this;
    const needed = Math.min(lows.length - 1, this.most);
    let furthest = bound;
    for (let index = 0; index < lows.length; index++) {
      if (value - lows[index] > furthest && depthAtLows[index] >= needed) furthest = value - lows[index];
      if (highs[index] - value > furthest && this.depthAt(highs[index]) >= needed) furthest = highs[index] - value;
    }
    return furthest;
  }

  private depthAt(point: number): number {
    const { lows, highs } = this;
    let depth = 0;
    for (let index = 0; index < lows.length; index++) if (lows[index] <= point && point <= highs[index]) depth++;
    return depth;
  }
}

/** The answer is one of `eligible`: all the claims, or those that the user has named. There must be at least one. */
export function vote(all: readonly Estimate[], eligible: readonly Estimate[] = all): Vote {
  const leastDays = ({ days }: Estimate, other: Estimate): number => days - other.days;
  const oldest = (minBy(all, leastDays) as Estimate).days + VOTING_DAYS;
  const nearestEligible = minBy(eligible, leastDays);
  const claims = all.filter((claim) => claim.days <= oldest || claim === nearestEligible);
  const ut1 = new Tally(claims.map((claim) => claim.ut1));
  const xp = new Tally(claims.map((claim) => claim.xp));
  const yp = new Tally(claims.map((claim) => claim.yp));

  const best = claims.filter((_, index) => ut1.holdsBest(index) && xp.holdsBest(index) && yp.holdsBest(index));
  const kept = best.length > 0 ? best : claims;
  const choose = (some: readonly Estimate[]): Estimate | null =>
    minBy(eligible === all ? some : some.filter((claim) => eligible.includes(claim)), compareEstimates);
  const answer = (choose(kept) ?? choose(claims)) as Estimate;

  const dissenters = claims.filter((claim) => !agree(claim, answer));
  const agreeing = dissenters.length === 0 ? claims : claims.filter((claim) => !dissenters.includes(claim));
  const isAlone = claims.length === 1;
  return {
    answer,
    agreeing,
    dissenters,
    isContested: 2 * agreeing.length <= claims.length || dissenters.some((claim) => kept.includes(claim)),
    ut1Protection: isAlone ? null : ut1.protectionOf(answer.ut1),
    poleProtection: isAlone ? null : Math.max(xp.protectionOf(answer.xp), yp.protectionOf(answer.yp)),
  };
}
