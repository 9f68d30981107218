import { countUpTo, DAY, secondsBetween, toSeconds } from "../time/gps-time.js";
import { PAIRINGS, type Pair } from "./pair.js";

/** For this long, a pair keeps weaker ones of its satellite out. */
const PRECEDENCE = 7 * DAY;

/** Positive if `a` is the newer: by t_op, then by t_EOP. */
export function compareAge(a: Pair, b: Pair): number {
  return secondsBetween(b.uploaded, a.uploaded) || secondsBetween(b.epoch, a.epoch);
}

/** Of the pairs up to some point, by kind of pairing: the newest, and when the last one was complete. */
type Standing = readonly ({ readonly newest: Pair; readonly lastComplete: number } | undefined)[];

/** One satellite's pairs in the order of their completion, and which is in force when. */
export class Timeline {
  /** The pairs that no stronger one kept out. */
  readonly accepted: Pair[] = [];
  private readonly completions: number[] = [];
  private readonly standings: Standing[] = [];

  /** Takes a pair that is complete no earlier than those before it. */
  append(pair: Pair): void {
    const complete = toSeconds(pair.complete);
    const rank = PAIRINGS.indexOf(pair.pairing);
    const standing = [...(this.standings.at(-1) ?? [])];
    const rival = standing[rank]?.newest;
    standing[rank] = { newest: rival && compareAge(rival, pair) > 0 ? rival : pair, lastComplete: complete };
    this.completions.push(complete);
    this.standings.push(standing);
    const keptOut = standing
      .slice(0, rank)
      .some((stronger) => stronger && complete - stronger.lastComplete < PRECEDENCE);
    if (!keptOut) this.accepted.push(pair);
  }

  inForce(seconds: number): Pair | null {
    const complete = countUpTo(this.completions, seconds, (completion) => completion);
    let best: Pair | null = null;
    for (const kind of this.standings[complete - 1] ?? []) {
      if (!kind) continue;
      if (!best || compareAge(kind.newest, best) > 0) best = kind.newest;
      if (seconds - kind.lastComplete < PRECEDENCE) break;
    }
    return best;
  }
}
