import { mostCommon } from "../fold.js";
import type { Frame } from "../messages/frame.js";
import { readNumber } from "../messages/layout.js";
import type { Satellite } from "../messages/satellite.js";
import { ephemeris1 } from "../messages/tables.js";
import { CONTINUOUS, endByWn } from "../messages/week.js";
import { WEEK, wrapWeek } from "../time/gps-time.js";

/** The legacy message counts weeks modulo this, and a receiver has to guess the rest. */
const ROLLOVER_WEEKS = 1024;
/** September 2005. No satellite sent CNAV before then, so a lower WN has been cut to the legacy's ten bits. */
const FIRST_CNAV_WEEK = 1342;
/** No more messages than this wait for a type 10. */
const MOST_HELD = 4096;

/** Weeks to add to the container's week, by this type 10. */
function correctionBy({ bytes, tow, week }: Frame): number {
  const stated = Math.floor(endByWn(readNumber(bytes, ephemeris1.wn), tow) / WEEK);
  const difference = stated - (week ?? stated);
  return stated >= FIRST_CNAV_WEEK && difference % ROLLOVER_WEEKS === 0 ? difference : 0;
}

/**
 * Corrects a container's week that is a multiple of 1024 out, by the 13 bits of the type 10s. Order is kept: messages
 * wait until a type 10 has borne their week out, or the satellites have voted.
 */
export class RolloverCheck {
  /** The weeks to add; null while the type 10s are being counted. */
  private correction: number | null = null;
  /** The container's week when counting began. */
  private week = Number.NaN;
  private readonly votes = new Map<Satellite, number>();
  private held: Frame[] = [];

  constructor(private readonly emit: (frame: Frame) => void) {}

  push(frame: Frame): void {
    const { week, weekSource, type, satellite, alert, listRank, tow } = frame;
    if (weekSource === "container" && week !== null) {
      // A receiver that guesses again jumps by 1024 weeks, and a log that is joined on may do the same.
      if (!(Math.abs(week - this.week) < ROLLOVER_WEEKS / 2)) this.startCounting(week);
      if (type === 10 && !alert && listRank === 1 && tow < WEEK) this.count(satellite, correctionBy(frame));
    }
    if (this.correction !== null || (weekSource !== "container" && this.held.length === 0)) {
      this.pass(frame, this.correction ?? 0);
      return;
    }
    this.held.push(frame.copy());
    const waited = Math.abs(wrapWeek(tow - this.held[0].tow));
    if (this.held.length >= MOST_HELD || waited > CONTINUOUS) this.end();
  }

  /** Passes on all waiting messages. One satellite alone never moves another's messages. */
  flush(): void {
    for (const frame of this.held.splice(0)) this.pass(frame, this.votes.get(frame.satellite) ?? 0);
  }

  /** No more is waited for, so a majority of one holds too. With no majority each satellite keeps its own week. */
  end(): void {
    const [leader = 0, ...tied] = mostCommon(this.votes.values());
    if (tied.length > 0) this.flush();
    else this.settle(leader);
  }

  private startCounting(week: number): void {
    if (this.correction === null) this.end();
    this.votes.clear();
    this.week = week;
    this.correction = null;
  }

  private count(satellite: Satellite, correction: number): void {
    if (this.votes.get(satellite) === correction) return;
    this.votes.set(satellite, correction);
    const [leader, ...tied] = mostCommon(this.votes.values());
    const supporters = [...this.votes.values()].filter((vote) => vote === leader).length;
    // The container itself is the second voice for its own week.
    if (tied.length === 0 && (leader === 0 || supporters > 1)) this.settle(leader);
    else if (leader !== this.correction && tied.length === 0) this.correction = null;
  }

  private settle(correction: number): void {
    this.correction = correction;
    for (const frame of this.held.splice(0)) this.pass(frame, correction);
  }

  private pass(frame: Frame, correction: number): void {
    if (correction !== 0 && frame.weekSource === "container" && frame.week !== null) {
      frame.week += correction;
      if (frame.logWeek !== null) frame.logWeek += correction;
      frame.weekSource = "rollover";
    }
    this.emit(frame);
  }
}
