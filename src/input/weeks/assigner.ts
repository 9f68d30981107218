import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import { MAX_SIGNAL_SKEW_SECONDS, type Satellite } from "../../messages/satellite.js";
import { ephemeris1, utc } from "../../messages/tables.js";
import { endTimeFromUtcEpoch, endTimeFromWn, MAX_CONTINUOUS_GAP, type WeekSource } from "../../messages/week.js";
import { DAY, nearestOccurrence, WEEK } from "../../time/gps-time.js";
import { MAX_WAITING, WeekQueue } from "./queue.js";
import { TruncationCheck } from "./truncation.js";
import { type VoteResult, WeekVote } from "./vote.js";

/** After a gap of this many seconds another log may have begun, so the type 10s vote again. */
const LONG_GAP = 60;

/** Seconds since the GPS epoch = running time + `offset`. The offset is a whole number of weeks. */
interface WeekOffset {
  readonly offset: number;
  readonly source: WeekSource;
  /** Where the vote has no majority: each satellite's own offset. */
  readonly bySatellite?: ReadonlyMap<Satellite, number>;
}

const FROM_CONTAINER: WeekOffset = { offset: 0, source: "container" };

/** The votes on the offset, by the kind of message that cast them. */
class Votes {
  readonly type10 = new WeekVote();
  readonly type10WithAlert = new WeekVote();
  readonly type33 = new WeekVote();
  /** The running time of the first type 10. */
  since = Number.NaN;

  /** Type 10s with the alert flag count only if there are no others. */
  get bestType10(): WeekVote {
    return this.type10.isEmpty ? this.type10WithAlert : this.type10;
  }
}

function setWeek(frame: Frame, runningTime: number, by: WeekOffset | null): void {
  const isKnown = by && !Number.isNaN(runningTime);
  const week = isKnown ? Math.floor((runningTime + (by.bySatellite?.get(frame.satellite) ?? by.offset)) / WEEK) : null;
  frame.week = frame.logWeek ?? week;
  frame.weekSource = frame.logWeek === null ? (isKnown ? by.source : null) : "container";
}

/**
 * Assigns each frame its GPS week, by the rules under "Which week?" in docs/ut1.md. The week comes from the log if it
 * has one, then from a vote of the type 10s, then from the user, and last from type 33's WN_ot. Frames wait in the
 * queue while a vote is open, and are emitted in input order.
 */
export class WeekAssigner {
  private readonly queue: WeekQueue;
  private readonly truncation: TruncationCheck;
  /** The TOW, counted on across the ends of weeks; and its value at the last jump in time, where this segment began. */
  private runningTime = Number.NaN;
  private segmentStart = Number.NaN;
  /** The offset for this segment, and the last offset that any segment had. */
  private current: WeekOffset | null = null;
  private previous: WeekOffset | null = null;
  /** Null while no vote is open. */
  private votes: Votes | null = new Votes();
  private readonly lastType10 = new Map<Satellite, { offset: number; runningTime: number }>();
  /** The receiver's latest time record, in seconds since the GPS epoch. */
  private clock = Number.NaN;

  constructor(
    private readonly givenWeek: number | undefined,
    emit: (frame: Frame) => void,
    referenceWeeks: readonly number[] = [],
  ) {
    this.truncation = new TruncationCheck(givenWeek, referenceWeeks);
    this.queue = new WeekQueue(this.truncation, emit);
  }

  push(frame: Frame): void {
    const { tow, logWeek, logSeconds } = frame;
    if (frame.type === 33) this.truncation.addType33(frame);
    if (tow >= WEEK) this.enqueue(frame);
    else if (logWeek !== null) {
      const logged = logWeek * WEEK + (logSeconds ?? tow);
      this.pushWithTime(frame, logSeconds === tow ? logged : nearestOccurrence(tow, logged));
    } else if (Math.abs(nearestOccurrence(tow, this.clock) - this.clock) <= MAX_CONTINUOUS_GAP) {
      this.pushWithTime(frame, nearestOccurrence(tow, this.clock));
    } else {
      this.clock = Number.NaN;
      this.advanceTo(tow);
      this.countVote(frame);
      this.enqueue(frame);
    }
  }

  /** Takes a receiver's time record, in seconds since the GPS epoch. */
  setClock(seconds: number): void {
    this.clock = seconds;
    if (this.queue.unassignedCount > 0) this.assignFromContainer(seconds);
  }

  /** For a source that has paused: emits every waiting frame, with the best week that is known so far. */
  flush(): void {
    this.assign(this.bestOffset() ?? this.carriedOffset());
    this.queue.release();
  }

  end(): void {
    this.assign(this.bestOffset() ?? this.carriedOffset());
    this.queue.closeRolloverVote();
  }

  /** Emits the frames whose week is known by now. One satellite alone never sets the week of another's frames. */
  releaseKnown(): void {
    if (this.votes && this.queue.unassignedCount > 0) {
      const { leaders, bySatellite } = this.countType10(this.votes);
      if (leaders.some((offset) => this.truncation.needsType33(this.weekOf(offset)))) return;
      const isConfirmed = [...bySatellite.values()].filter((offset) => offset === leaders[0]).length > 1;
      const isSettled = isConfirmed || (bySatellite.size === 0 && this.current !== null);
      const unknown = isSettled
        ? -1
        : this.queue.unassigned().findIndex(({ frame }) => !bySatellite.has(frame.satellite));
      if (unknown !== 0) this.assign(this.bestOffset() ?? this.carriedOffset(), unknown < 0 ? undefined : unknown);
    }
    this.queue.release();
  }

  /** `end` is the end of the message by the container, in seconds since the GPS epoch. */
  private pushWithTime(frame: Frame, end: number): void {
    if (this.queue.unassignedCount > 0) this.assignFromContainer(end);
    if (this.current !== FROM_CONTAINER) this.lastType10.clear();
    this.runningTime = this.segmentStart = end;
    this.current = this.previous = FROM_CONTAINER;
    this.votes = null;
    frame.week = (end - frame.tow) / WEEK;
    frame.weekSource = "container";
    this.queue.addAssigned(frame);
  }

  /** Assigns a week to the waiting frames, now that the container has given the time. */
  private assignFromContainer(seconds: number): void {
    const now = nearestOccurrence(seconds % WEEK, this.runningTime);
    const offset = Math.round((seconds - now) / WEEK) * WEEK;
    const waiting = this.queue.unassigned();
    const distant = waiting.findLastIndex(({ runningTime }) => Math.abs(runningTime - now) > MAX_CONTINUOUS_GAP) + 1;
    const isSameSegment = distant < waiting.length;
    const fromContainer: WeekOffset = { offset, source: isSameSegment ? "container" : "carried" };
    if (distant > 0)
      this.assign(this.offsetFromType10() ?? (isSameSegment ? null : this.bestOffset()) ?? fromContainer, distant);
    this.assign(fromContainer);
  }

  /** Moves the running time on. A jump in time starts a new segment, and a jump or a gap starts a new vote. */
  private advanceTo(tow: number): void {
    const next = Number.isNaN(this.runningTime) ? tow : nearestOccurrence(tow, this.runningTime);
    const step = next - this.runningTime;
    const isJump = !(Math.abs(step) <= MAX_CONTINUOUS_GAP);
    if (isJump || step > LONG_GAP || step < -MAX_SIGNAL_SKEW_SECONDS) {
      // After a mere gap the frames go on waiting for a type 10, which is better than any guess.
      const offset = isJump ? (this.bestOffset() ?? this.carriedOffset()) : this.offsetFromType10();
      if (offset) this.assign(offset);
      if (isJump || step < 0) this.lastType10.clear();
      if (offset || !this.votes) this.votes = new Votes();
    }
    if (isJump) [this.current, this.segmentStart] = [null, next];
    this.runningTime = next;
  }

  private countVote({ type, bytes, tow, satellite, alert, listRank }: Frame): void {
    const { runningTime, current } = this;
    if (listRank > 1) return;
    // The first type 33 may come only after the vote has closed on a truncated WN.
    if (
      type === 33 &&
      !this.votes &&
      current?.source === "type-10" &&
      this.untruncated(current.offset) !== current.offset
    )
      this.reopenVote();
    if (type === 33 && this.votes) {
      const [wnOt, tOt] = [readNumber(bytes, utc.wnOt), readNumber(bytes, utc.tOt)];
      if (wnOt + tOt > 0) this.votes.type33.add(satellite, endTimeFromUtcEpoch(wnOt, tOt, tow) - runningTime);
    }
    if (type !== 10) return;
    let offset = endTimeFromWn(readNumber(bytes, ephemeris1.wn), tow) - runningTime;
    const before = this.lastType10.get(satellite)?.offset;
    // A WN that fails to increment at the end of a week is a fault in the broadcast, not a step back in time.
    const hasWeekEnded = Math.floor(runningTime / WEEK) > Math.floor(this.segmentStart / WEEK);
    if (offset + WEEK === before && hasWeekEnded) offset = before;
    if (!this.votes && offset !== (before ?? this.current?.offset) && !alert) this.reopenVote();
    if (!alert) this.lastType10.set(satellite, { offset, runningTime });
    if (!this.votes) return;
    (alert ? this.votes.type10WithAlert : this.votes.type10).add(satellite, offset);
    if (Number.isNaN(this.votes.since)) this.votes.since = runningTime;
  }

  /** A satellite has sent a new week, or a new satellite disagrees. The others' recent type 10s still count. */
  private reopenVote(): void {
    this.votes = new Votes();
    for (const [satellite, { offset, runningTime }] of this.lastType10)
      if (this.runningTime - runningTime <= MAX_CONTINUOUS_GAP) this.votes.type10.add(satellite, offset);
  }

  private enqueue(frame: Frame): void {
    const { votes, runningTime, queue } = this;
    if (!votes || (frame.logWeek !== null && queue.unassignedCount === 0)) {
      setWeek(frame, runningTime, this.current);
      queue.addAssigned(frame);
      return;
    }
    queue.add({ frame, runningTime, segment: this.segmentStart });
    const isVoteOver = runningTime - votes.since >= MAX_CONTINUOUS_GAP;
    if (isVoteOver || queue.unassignedCount >= MAX_WAITING) this.assign(this.bestOffset() ?? this.carriedOffset());
    if (isVoteOver) this.votes = null;
  }

  /** The week that an offset gives to a time before the vote, since a ten-bit WN may wrap to 0 during it. */
  private weekOf(offset: number): number {
    return Math.floor((Math.max(this.segmentStart, this.runningTime - DAY) + offset) / WEEK);
  }

  private untruncated(offset: number): number {
    return offset + this.truncation.missingWeeks(this.weekOf(offset)) * WEEK;
  }

  private countType10(votes: Votes): VoteResult {
    return votes.bestType10.result((offset) => this.untruncated(offset));
  }

  private offsetFromType10(): WeekOffset | null {
    if (!this.votes || this.votes.bestType10.isEmpty) return null;
    const { leaders, bySatellite } = this.countType10(this.votes);
    return leaders.length === 1
      ? { offset: leaders[0], source: "type-10" }
      : { offset: leaders[0], source: "disputed", bySatellite };
  }

  /** The offset from the best evidence that this segment has. */
  private bestOffset(): WeekOffset | null {
    const { votes, current, previous, givenWeek, segmentStart } = this;
    const fromType10 = this.offsetFromType10();
    if (fromType10) return fromType10;
    if (current && current.source !== "utc-epoch" && current.source !== "carried") return current;
    if (givenWeek !== undefined && !Number.isNaN(segmentStart) && (previous?.source ?? "given") === "given") {
      // The given week is that of the first message, and no later message lies before it.
      const inGivenWeek = (givenWeek - Math.floor(segmentStart / WEEK)) * WEEK;
      return { offset: Math.max(inGivenWeek, previous?.offset ?? inGivenWeek), source: "given" };
    }
    return votes && !votes.type33.isEmpty ? { offset: votes.type33.result().leaders[0], source: "utc-epoch" } : current;
  }

  /** The last resort: assume that the offset of an earlier segment still holds. */
  private carriedOffset(): WeekOffset | null {
    return this.previous && { offset: this.previous.offset, source: "carried" };
  }

  private assign(by: WeekOffset | null, count = this.queue.unassignedCount): void {
    this.current = by;
    this.previous = by ?? this.previous;
    this.queue.assign(count, ({ frame, runningTime, segment }) => {
      // For frames from before a jump in time, this segment's offset is only a guess.
      const isBeforeJump = by && segment !== this.segmentStart;
      setWeek(frame, runningTime, isBeforeJump ? { offset: by.offset, source: "carried" } : by);
    });
  }
}
