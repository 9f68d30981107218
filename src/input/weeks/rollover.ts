import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import type { Satellite } from "../../messages/satellite.js";
import { ephemeris1 } from "../../messages/tables.js";
import { endTimeFromWn, ROLLOVER_WEEKS } from "../../messages/week.js";
import { WEEK } from "../../time/gps-time.js";
import { mostCommon } from "../../util/collections.js";
import type { TruncationCheck } from "./truncation.js";

/** September 2005. No satellite sent CNAV before then, so a lower WN has been truncated to the legacy ten bits. */
const FIRST_CNAV_WEEK = 1342;

/** The number of weeks that this type 10 says should be added to the log's week: 0 or a multiple of 1024. */
function correctionBy({ bytes, tow, week }: Frame, truncation: TruncationCheck): number {
  const stated = Math.floor(endTimeFromWn(readNumber(bytes, ephemeris1.wn), tow) / WEEK);
  if (stated === week) return truncation.missingWeeks(stated);
  const difference = stated - (week ?? stated);
  return stated >= FIRST_CNAV_WEEK && difference % ROLLOVER_WEEKS === 0 ? difference : 0;
}

/** The satellites vote, with the 13-bit WN of type 10, on whether a log's week is wrong by a multiple of 1024. */
export class RolloverVote {
  /** The number of weeks to add to the log's week, or null while the vote is open. */
  correction: number | null = null;
  private readonly votes = new Map<Satellite, number>();
  /** Type 10s that cannot vote until a type 33 shows whether their WN, and the log's week with it, is truncated. */
  private readonly deferred = new Map<Satellite, Frame>();

  constructor(
    private readonly firstWeek: number,
    private readonly truncation: TruncationCheck,
  ) {}

  /** False after a jump of about 1024 weeks, as when a receiver guesses again or another log has been appended. */
  appliesTo(week: number): boolean {
    return Math.abs(week - this.firstWeek) < ROLLOVER_WEEKS / 2;
  }

  add(frame: Frame): void {
    const { type, satellite, alert, listRank, tow } = frame;
    if (type === 33 && this.deferred.size > 0 && !this.truncation.needsType33(this.firstWeek)) this.countDeferred();
    if (type !== 10 || alert || listRank > 1 || tow >= WEEK) return;
    const correction = correctionBy(frame, this.truncation);
    if (correction === 0 && this.correction === null && this.truncation.needsType33(this.firstWeek))
      this.deferred.set(satellite, frame.copy());
    else this.count(satellite, correction);
  }

  private countDeferred(): void {
    for (const [satellite, frame] of this.deferred) this.count(satellite, correctionBy(frame, this.truncation));
    this.deferred.clear();
  }

  private count(satellite: Satellite, correction: number): void {
    if (this.votes.get(satellite) === correction) return;
    this.votes.set(satellite, correction);
    const [leader, ...tied] = mostCommon(this.votes.values());
    if (tied.length > 0) return;
    // One satellite is enough to confirm the log's own week, but it takes two to change it.
    if (leader === 0 || [...this.votes.values()].filter((vote) => vote === leader).length > 1) this.correction = leader;
    else if (leader !== this.correction) this.correction = null;
  }

  /** Ends the wait for more votes, so a single satellite can win. A tie leaves the vote open. */
  close(): void {
    this.countDeferred();
    const [leader = 0, ...tied] = mostCommon(this.votes.values());
    if (tied.length === 0) this.correction ??= leader;
  }

  /** While the vote is open, each satellite's frames follow that satellite's own vote. */
  correct(frame: Frame): void {
    const correction = this.correction ?? this.votes.get(frame.satellite) ?? 0;
    if (correction === 0 || frame.weekSource !== "container" || frame.week === null) return;
    frame.week += correction;
    if (frame.logWeek !== null) frame.logWeek += correction;
    frame.weekSource = "rollover";
  }
}
