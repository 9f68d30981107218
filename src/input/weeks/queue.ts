import type { Frame } from "../../messages/frame.js";
import { MAX_CONTINUOUS_GAP } from "../../messages/week.js";
import { wrapWeek } from "../../time/gps-time.js";
import { RolloverVote } from "./rollover.js";
import type { TruncationCheck } from "./truncation.js";

/** At most this many frames wait for a week, and at most this many wait for the rollover vote. */
export const MAX_WAITING = 4096;

export interface QueuedFrame {
  readonly frame: Frame;
  /** The frame's TOW, counted on across the ends of weeks. */
  readonly runningTime: number;
  /** The running time at which the frame's segment began. A segment ends at each jump in time. */
  readonly segment: number;
}

/**
 * Holds frames in input order until their week is final. The frames at the front have a week from the log, and wait
 * for the rollover vote to confirm or correct it. The frames behind them have no week yet.
 */
export class WeekQueue {
  private readonly entries: QueuedFrame[] = [];
  /** The number of frames at the front that have been assigned a week. */
  private assigned = 0;
  private rollover: RolloverVote;

  constructor(
    private readonly truncation: TruncationCheck,
    private readonly emit: (frame: Frame) => void,
  ) {
    this.rollover = new RolloverVote(Number.NaN, truncation);
  }

  get unassignedCount(): number {
    return this.entries.length - this.assigned;
  }

  unassigned(): QueuedFrame[] {
    return this.entries.slice(this.assigned);
  }

  /** Adds a frame that has no week yet. It is copied, since the reader reuses its frame. */
  add(entry: QueuedFrame): void {
    this.entries.push({ ...entry, frame: entry.frame.copy() });
  }

  /** Adds a frame that has a week. No frame in the queue may still lack one. */
  addAssigned(frame: Frame): void {
    if (!this.checkRollover(frame)) {
      this.release();
      this.emitCorrected(frame);
      return;
    }
    this.entries.push({ frame: frame.copy(), runningTime: Number.NaN, segment: Number.NaN });
    this.advance(frame, true);
  }

  /** Calls `setWeek` on each of the first `count` frames that lack a week. */
  assign(count: number, setWeek: (entry: QueuedFrame) => void): void {
    for (let done = 0; done < count; done++) {
      const entry = this.entries[this.assigned];
      setWeek(entry);
      this.advance(entry.frame, this.checkRollover(entry.frame));
    }
  }

  /** Emits every frame that has a week, without waiting for the rollover vote. */
  release(): void {
    for (; this.assigned > 0; this.assigned--) this.emitCorrected((this.entries.shift() as QueuedFrame).frame);
  }

  closeRolloverVote(): void {
    this.rollover.close();
    this.release();
  }

  /** Counts the frame in the rollover vote, and returns whether it has to wait for the result. */
  private checkRollover(frame: Frame): boolean {
    const isFromLog = frame.weekSource === "container";
    if (isFromLog && frame.week !== null) {
      if (!this.rollover.appliesTo(frame.week)) {
        this.closeRolloverVote();
        this.rollover = new RolloverVote(frame.week, this.truncation);
      }
      this.rollover.add(frame);
    }
    return this.rollover.correction === null && (isFromLog || this.assigned > 0);
  }

  private advance(frame: Frame, mustWait: boolean): void {
    this.assigned++;
    const waited = Math.abs(wrapWeek(frame.tow - this.entries[0].frame.tow));
    if (!mustWait) this.release();
    else if (this.assigned >= MAX_WAITING || waited > MAX_CONTINUOUS_GAP) this.closeRolloverVote();
  }

  private emitCorrected(frame: Frame): void {
    this.rollover.correct(frame);
    this.emit(frame);
  }
}
