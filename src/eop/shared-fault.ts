// Detects a fault that several satellites share: docs/ut1.md, "The status", and docs/trust.md, "Shared faults".

import { type Estimate, type Interval, mayBeSameSatellite } from "./estimate.js";
import { agree, type Vote } from "./vote.js";

/** Whether two estimates agree and certainly come from different satellites. */
export function supportEachOther(a: Estimate, b: Estimate): boolean {
  return !mayBeSameSatellite(a.pair.sat, b.pair.sat) && agree(a, b);
}

/**
 * The objections to the answer that agree with another satellite's objection. An objection is an estimate that
 * disagrees with the answer: a satellite's current one, or one of the `previous` ones.
 */
export function sharedObjections({ answer, dissenters }: Vote, previous: readonly Estimate[]): Estimate[] {
  const objections = dissenters.concat(previous.filter((estimate) => !agree(estimate, answer)));
  return objections.filter((objection) => objections.some((other) => supportEachOther(objection, other)));
}

/** The vote's protection levels, increased to reach the far ends of the objections' intervals. */
export function protectionCovering(
  outcome: Vote,
  objections: readonly Estimate[],
): Pick<Vote, "ut1Protection" | "poleProtection"> {
  if (objections.length === 0) return outcome;
  const { answer, ut1Protection, poleProtection } = outcome;
  const farEnd = (from: Interval, to: Interval): number => Math.abs(to.value - from.value) + to.bound;
  return {
    ut1Protection: Math.max(ut1Protection ?? 0, ...objections.map(({ ut1 }) => farEnd(answer.ut1, ut1))),
    poleProtection: Math.max(
      poleProtection ?? 0,
      ...objections.flatMap(({ xp, yp }) => [farEnd(answer.xp, xp), farEnd(answer.yp, yp)]),
    ),
  };
}
