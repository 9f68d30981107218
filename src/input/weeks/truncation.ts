import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import type { Satellite } from "../../messages/satellite.js";
import { utc } from "../../messages/tables.js";
import { ROLLOVER_WEEKS } from "../../messages/week.js";
import { mostCommon } from "../../util/collections.js";

/** UTC parameters may be sent for 63 days (IS-GPS-200N Table 30-XIII), so WN_ot can be this many weeks off. */
const MAX_WEEKS_APART = 9;

/** For each of `others` that is near `week` modulo 1024, the multiple of 1024 by which it is later. */
function multiplesAbove(week: number, others: Iterable<number>): number[] {
  return [...others].flatMap((other) => {
    const multiple = Math.round((other - week) / ROLLOVER_WEEKS) * ROLLOVER_WEEKS;
    return multiple >= 0 && Math.abs(other - week - multiple) <= MAX_WEEKS_APART ? multiple : [];
  });
}

/** Detects a WN that has been truncated to ten bits, from the user's week, WN_ot and the reference files' weeks. */
export class TruncationCheck {
  private readonly utcWeeks = new Map<Satellite, number>();

  constructor(
    private readonly givenWeek: number | undefined,
    private readonly referenceWeeks: readonly number[],
  ) {}

  addType33({ satellite, bytes, listRank }: Frame): void {
    const wnOt = readNumber(bytes, utc.wnOt);
    if (listRank <= 1 && wnOt > 0) this.utcWeeks.set(satellite, wnOt);
  }

  /** The multiple of 1024 to add to a week from type 10, or 0. */
  missingWeeks(week: number): number {
    if (week >= ROLLOVER_WEEKS) return 0;
    const sources = [this.givenWeek === undefined ? [] : [this.givenWeek], this.utcWeeks.values(), this.referenceWeeks];
    const verdicts = sources.map((weeks) => Math.max(0, ...mostCommon(multiplesAbove(week, weeks))));
    return verdicts.find((missing) => missing > 0) ?? 0;
  }

  /** Whether a type 33 that is still to come could show this week to be truncated. */
  needsType33(week: number): boolean {
    return week < ROLLOVER_WEEKS && this.utcWeeks.size === 0 && this.missingWeeks(week) === 0;
  }
}
