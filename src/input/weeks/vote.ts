import type { Satellite } from "../../messages/satellite.js";
import { mostCommon } from "../../util/collections.js";

/** The keys that have the highest count, in the order in which they were first counted. */
function leaders(counts: ReadonlyMap<number, number>): number[] {
  const max = Math.max(...counts.values());
  return [...counts].flatMap(([key, count]) => (count === max ? key : []));
}

function count(counts: Map<number, number>, key: number): Map<number, number> {
  return counts.set(key, (counts.get(key) ?? 0) + 1);
}

export interface VoteResult {
  /** The value with the most votes: one value, or several if there is no majority. */
  readonly leaders: readonly number[];
  readonly bySatellite: ReadonlyMap<Satellite, number>;
}

/** Each satellite has one vote, for the value that it has stated most often. */
export class WeekVote {
  private readonly stated = new Map<Satellite, Map<number, number>>();

  get isEmpty(): boolean {
    return this.stated.size === 0;
  }

  add(satellite: Satellite, value: number): void {
    this.stated.set(satellite, count(this.stated.get(satellite) ?? new Map(), value));
  }

  /** `correct` is applied to each satellite's value before the satellites are counted. */
  result(correct = (value: number) => value): VoteResult {
    const bySatellite = new Map(
      [...this.stated].map(([satellite, counts]) => [satellite, correct(leaders(counts)[0])]),
    );
    return { leaders: mostCommon(bySatellite.values()), bySatellite };
  }
}
