import { voteAt } from "../eop/answers.js";
import type { Pair } from "../eop/pair.js";
import type { EopStore } from "../eop/store.js";
import { type GpsTime, secondsBetween } from "../time/gps-time.js";

/**
 * A restarted follower reads its log from the start, so it meets pairs that are older than its saved state. They are held
 * back, and dropped once the log catches up with the state. If the log pauses first, it is another log, and they are reported.
 */
export class CatchUp {
  /** The pair in force when the state was saved. */
  readonly restored: Pair;
  private readonly savedAt: GpsTime;
  private held: Pair[] = [];
  private hasPaused = false;
  private hasReportedOlder = false;
  private hasReachedState = false;
  private isCaughtUp = false;

  constructor(store: EopStore, lastReceived: Pair) {
    this.savedAt = lastReceived.complete;
    this.restored = voteAt(store, this.savedAt, { pastOnly: true })?.answer.pair ?? lastReceived;
  }

  received(pair: Pair): void {
    this.hasReachedState ||= !this.isOlder(pair);
  }

  /** A pause counts only once there is an older pair, since a source may be slow to start. */
  paused(): void {
    this.hasPaused = this.held.length > 0 || this.hasReportedOlder;
  }

  /** Takes the new pairs, and returns the pairs that should be reported now. */
  pairsToReport(pairs: readonly Pair[]): readonly Pair[] {
    if (this.isCaughtUp) return pairs;
    const newer = pairs.filter((pair) => !this.isOlder(pair));
    this.isCaughtUp = this.hasReachedState || newer.length > 0;
    if (this.isCaughtUp) return this.hasReportedOlder && newer.length === 0 ? [this.restored] : newer;
    this.held.push(...pairs);
    if (!this.hasPaused) return [];
    this.hasReportedOlder = true;
    return this.held.splice(0);
  }

  private isOlder({ complete }: Pair): boolean {
    return secondsBetween(complete, this.savedAt) > 0;
  }
}
