// Selects an estimate by Marzullo's interval algorithm: docs/ut1.md, "The vote on UT1 and the pole".

import { minBy } from "../util/collections.js";
import { compareEstimates, type Estimate, type Interval, maxPerSatellite } from "./estimate.js";

/** An estimate votes only if its distance D exceeds the smallest D by at most this many days. */
const MAX_EXTRA_DAYS = 30;

export interface Vote {
  /** The estimate that won the vote. */
  readonly answer: Estimate;
  /** The estimates that agree with the answer (itself included), and those that don't. */
  readonly agreeing: readonly Estimate[];
  readonly dissenters: readonly Estimate[];
  /** Whether the answer lacks a majority, or an estimate that survived the vote disagrees with it. */
  readonly isContested: boolean;
  /** The protection levels, in seconds and in arcseconds on each axis. Null if there may be only one satellite. */
  readonly ut1Protection: number | null;
  readonly poleProtection: number | null;
}

export function overlap(a: Interval, b: Interval): boolean {
  return Math.abs(a.value - b.value) <= a.bound + b.bound;
}

export function agree(a: Estimate, b: Estimate): boolean {
  return overlap(a.ut1, b.ut1) && overlap(a.xp, b.xp) && overlap(a.yp, b.yp);
}

/** Counts how many intervals contain a point, which is the point's depth. The depth changes only at interval ends. */
class Coverage {
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];
  private readonly depthAtLows: number[] = [];
  private readonly maxDepth: number;

  constructor(intervals: readonly Interval[]) {
    for (const { value, bound } of intervals) {
      this.lows.push(value - bound);
      this.highs.push(value + bound);
    }
    for (const low of this.lows) this.depthAtLows.push(this.depthAt(low));
    this.maxDepth = Math.max(...this.depthAtLows);
  }

  /** Whether that interval contains a point of maximum depth. */
  containsDeepest(index: number): boolean {
    const { lows, highs, depthAtLows, maxDepth } = this;
    for (let other = 0; other < lows.length; other++)
      if (depthAtLows[other] === maxDepth && lows[other] >= lows[index] && lows[other] <= highs[index]) return true;
    return false;
  }

  /** The protection level: how far the true value can be from the answer if at most `maxWrong` intervals exclude it. */
  protectionOf({ value, bound }: Interval, maxWrong: number): number {
    const { lows, highs, depthAtLows } = this;
    const needed = Math.min(lows.length - maxWrong, this.maxDepth);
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

/** Chooses the answer from `eligible`: all the estimates, or those that the user asked for. It must not be empty. */
export function vote(all: readonly Estimate[], eligible: readonly Estimate[] = all): Vote {
  const byDistance = ({ days }: Estimate, other: Estimate): number => days - other.days;
  const maxDays = (minBy(all, byDistance) as Estimate).days + MAX_EXTRA_DAYS;
  const nearestEligible = minBy(eligible, byDistance);
  const estimates = all.filter((estimate) => estimate.days <= maxDays || estimate === nearestEligible);
  const ut1 = new Coverage(estimates.map((estimate) => estimate.ut1));
  const xp = new Coverage(estimates.map((estimate) => estimate.xp));
  const yp = new Coverage(estimates.map((estimate) => estimate.yp));

  const best = estimates.filter(
    (_, index) => ut1.containsDeepest(index) && xp.containsDeepest(index) && yp.containsDeepest(index),
  );
  const survivors = best.length > 0 ? best : estimates;
  const choose = (some: readonly Estimate[]): Estimate | null =>
    minBy(eligible === all ? some : some.filter((estimate) => eligible.includes(estimate)), compareEstimates);
  const answer = (choose(survivors) ?? choose(estimates)) as Estimate;

  const dissenters = estimates.filter((estimate) => !agree(estimate, answer));
  const agreeing = dissenters.length === 0 ? estimates : estimates.filter((estimate) => !dissenters.includes(estimate));
  const maxWrong = maxPerSatellite(estimates);
  const isAlone = estimates.length === maxWrong;
  return {
    answer,
    agreeing,
    dissenters,
    isContested: 2 * agreeing.length <= estimates.length || dissenters.some((estimate) => survivors.includes(estimate)),
    ut1Protection: isAlone ? null : ut1.protectionOf(answer.ut1, maxWrong),
    poleProtection: isAlone
      ? null
      : Math.max(xp.protectionOf(answer.xp, maxWrong), yp.protectionOf(answer.yp, maxWrong)),
  };
}
