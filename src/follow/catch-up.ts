import { voteAt } from "../eop/answers.js";
import type { Pair } from "../eop/pair.js";
import type { EopStore } from "../eop/store.js";
import { type GpsTime, secondsBetween } from "../time/gps-time.js";

/**
 * A follower that is restarted reads its log from the start, and so meets pairs that are older than its state.
 * They are held back, and dropped if the log reaches the state. If it pauses before that, it is another log.
 */
export class CatchUp {
  /** The pair in force when the state was saved. */
  readonly restored: Pair;
  private readonly savedAt: GpsTime;
  private held: Pair[] = [];
  private hasPaused = false;
  private hasGoneBack = false;
  private hasReachedState = false;
  private isOver = false;

  constructor(store: EopStore, lastHeard: Pair) {
    this.savedAt = lastHeard.complete;
    this.restored = voteAt(store, this.savedAt, { pastOnly: true })?.answer.pair ?? lastHeard;
  }

  hear(pair: Pair): void {
    this.hasReachedState ||= !this.isOlder(pair);
  }

  /** A pause counts only once there is an older pair, since a source may be slow to start. */
  paused(): void {
    this.hasPaused = this.held.length > 0 || this.hasGoneBack;
  }

  /** Those of the new pairs, and of the ones held, that are to be reported now. */
  reported(pairs: readonly Pair[]): readonly Pair[] {
    if (this.isOver) return pairs;
    const newer = pairs.filter((pair) => !this.isOlder(pair));
    this.isOver = this.hasReachedState || newer.length > 0;
    if (this.isOver) return this.hasGoneBack && newer.length === 0 ? [this.restored] : newer;
    this.held.push(...pairs);
    if (!this.hasPaused) return [];
    this.hasGoneBack = true;
    return this.held.splice(0);
  }

  private isOlder({ complete }: Pair): boolean {
    return secondsBetween(complete, this.savedAt) > 0;
  }
}
