import type { Frame } from "../messages/frame.js";
import { readNumber } from "../messages/layout.js";
import { ephemeris1, utc } from "../messages/tables.js";
import { nearestOccurrence, nearestWeek, WEEK, wrapWeek } from "../time/gps-time.js";

/** Messages wait this long for a type 10 before a weaker source gives their week. */
const MOST_HELD = 4096;
/** After a longer jump in TOW the log may have moved on by any number of weeks. */
export const CONTINUOUS = 600;

/** The end of a type 10 by its own WN, which is the week in which it starts. */
export function endByWn(frame: Frame): number {
  return readNumber(frame.bytes, ephemeris1.wn) * WEEK + (frame.tow === 0 ? WEEK : frame.tow);
}

function endByWnOt(frame: Frame): number | null {
  const epoch = frame.type === 33 ? readNumber(frame.bytes, utc.wnOt) * WEEK + readNumber(frame.bytes, utc.tOt) : 0;
  return epoch > 0 && frame.listRank === 1 ? nearestOccurrence(frame.tow, epoch) : null;
}

/**
 * Gives each message its week: from the log, else type 10, else the nearest to WN_ot, else the caller's. Order is
 * kept.
 */
export class WeekStamper {
  /** The end of the last message placed, in seconds since the GPS epoch. */
  private reference: number | null = null;
  /** Whether that goes back to the log or a type 10. */
  private firm = false;
  private rolledOver = false;
  private held: Frame[] = [];

  constructor(
    private readonly givenWeek: number | undefined,
    private readonly emit: (frame: Frame) => void,
  ) {}

  push(frame: Frame): void {
    if (frame.logWeek !== null && frame.logSeconds === frame.tow && frame.tow < WEEK && this.held.length === 0) {
      // The usual case, which needs no arithmetic.
      frame.week = frame.logWeek;
      this.reference = frame.seconds;
      this.firm = true;
      this.emit(frame);
      return;
    }
    const stated = frame.tow < WEEK ? this.statedEnd(frame) : null;
    if (stated !== null) {
      this.reference = stated;
      this.firm = true;
      if (this.held.length > 0) for (const waiting of this.held.splice(0)) this.place(waiting);
      this.reference = stated;
      this.place(frame);
    } else if (this.held.length === 0 && (this.continues(frame) || (frame.tow >= WEEK && this.reference !== null))) {
      if (!this.firm) this.reference = endByWnOt(frame) ?? this.reference;
      this.place(frame);
    } else if (this.held.push(frame.copy()) >= MOST_HELD) this.flush();
  }

  /** Stops waiting for a type 10. */
  flush(): void {
    const held = this.held.splice(0);
    if (held.length === 0) return;
    const byWnOt = held.map(endByWnOt);
    this.firm = false;
    this.reference = byWnOt.find((end) => end !== null) ?? this.reference;
    if (this.givenWeek !== undefined) this.reference ??= this.givenWeek * WEEK + held[0].tow;
    held.forEach((frame, index) => {
      this.reference = byWnOt[index] ?? this.reference;
      this.place(frame);
    });
  }

  private continues(frame: Frame): boolean {
    return this.reference !== null && Math.abs(wrapWeek(frame.tow - this.reference)) <= CONTINUOUS;
  }

  private statedEnd(frame: Frame): number | null {
    if (frame.logWeek !== null) return frame.logWeek * WEEK + (frame.logSeconds ?? frame.tow);
    if (frame.type !== 10 || frame.listRank > 1) return null;
    const stated = endByWn(frame);
    if (this.reference === null || !this.firm || !this.continues(frame)) return stated;
    // A WN that turns over a message early, or not at all, is a fault in the broadcast: time itself ran on.
    const runningOn = nearestOccurrence(frame.tow, this.reference);
    this.rolledOver ||= Math.floor(runningOn / WEEK) > Math.floor(this.reference / WEEK);
    return frame.tow === 0 || (this.rolledOver && stated === runningOn - WEEK) ? runningOn : stated;
  }

  private place(frame: Frame): void {
    const { reference } = this;
    if (reference === null) frame.week = frame.logWeek;
    else if (frame.tow >= WEEK) frame.week = frame.logWeek ?? Math.floor(reference / WEEK);
    else {
      const week = nearestWeek(frame.tow, reference);
      if (week * WEEK > reference) this.rolledOver = true;
      frame.week = week;
      this.reference = week * WEEK + frame.tow;
    }
    this.emit(frame);
  }
}
