import type { Frame } from "../messages/frame.js";
import { readNumber } from "../messages/layout.js";
import { OUT_OF_STEP, type Satellite } from "../messages/satellite.js";
import { ephemeris1, utc } from "../messages/tables.js";
import { CONTINUOUS, endByUtcEpoch, endByWn, type WeekSource } from "../messages/week.js";
import { nearestOccurrence, WEEK } from "../time/gps-time.js";
import { WeekVote } from "./week-vote.js";

/** No more messages than this wait for their week. */
const MOST_HELD = 4096;
/** After a silence this long, in seconds, another log may have begun, so the type 10s are counted afresh. */
const LONG_SILENCE = 60;

/** `shift`, a whole number of weeks in seconds, turns the running time into seconds since the GPS epoch. */
interface Dating {
  readonly shift: number;
  readonly source: WeekSource;
  /** Where there is no majority: each satellite's own. */
  readonly own?: ReadonlyMap<Satellite, number>;
}

const BY_CONTAINER: Dating = { shift: 0, source: "container" };

/** The evidence gathered since counting began. */
class Count {
  readonly type10 = new WeekVote();
  readonly alerted = new WeekVote();
  readonly type33 = new WeekVote();
  /** The running time of the first type 10. */
  since = Number.NaN;
}

/**
 * Settles each message's week, by the rules under "Which week?" in docs/ut1.md. Order is kept: while the evidence is
 * being counted, messages wait. The running time is the TOW, carried on over the ends of weeks.
 */
export class WeekStamper {
  private running = Number.NaN;
  private stretchStart = Number.NaN;
  /** What holds for this unbroken stretch, and what held last in any. */
  private dating: Dating | null = null;
  private lastDating: Dating | null = null;
  private count: Count | null = new Count();
  private readonly lastStated = new Map<Satellite, { shift: number; running: number }>();
  /** The receiver's latest time record, in seconds since the GPS epoch. */
  private clock = Number.NaN;
  private held: { frame: Frame; running: number; stretch: number }[] = [];

  constructor(
    private readonly givenWeek: number | undefined,
    private readonly emit: (frame: Frame) => void,
  ) {}

  push(frame: Frame): void {
    const { tow, logWeek, logSeconds } = frame;
    if (tow >= WEEK) this.pass(frame);
    else if (logWeek !== null) {
      const logged = logWeek * WEEK + (logSeconds ?? tow);
      this.pushDated(frame, logSeconds === tow ? logged : nearestOccurrence(tow, logged));
    } else if (Math.abs(nearestOccurrence(tow, this.clock) - this.clock) <= CONTINUOUS) {
      this.pushDated(frame, nearestOccurrence(tow, this.clock));
    } else {
      this.clock = Number.NaN;
      this.advance(tow);
      this.weigh(frame);
      this.pass(frame);
    }
  }

  /** Takes a receiver's time record, in seconds since the GPS epoch. */
  setClock(seconds: number): void {
    this.clock = seconds;
    if (this.held.length > 0) this.releaseBy(seconds);
  }

  /** Hands on all that waits, by the evidence so far. */
  flush(): void {
    this.release(this.decide() ?? this.carried(), this.held.length);
  }

  /** Passes on the messages whose week is known by now. One satellite alone never dates another's messages. */
  releaseDated(): void {
    if (!this.count || this.held.length === 0) return;
    const { type10, alerted } = this.count;
    const { leaders, bySatellite } = (type10.isEmpty ? alerted : type10).result;
    const seconded = [...bySatellite.values()].filter((shift) => shift === leaders[0]).length > 1;
    const settled = seconded || (bySatellite.size === 0 && this.dating !== null);
    const unheard = settled ? -1 : this.held.findIndex(({ frame }) => !bySatellite.has(frame.satellite));
    if (unheard !== 0) this.release(this.decide() ?? this.carried(), unheard < 0 ? this.held.length : unheard);
  }

  private pushDated(frame: Frame, end: number): void {
    if (this.held.length > 0) this.releaseBy(end);
    if (this.dating !== BY_CONTAINER) this.lastStated.clear();
    this.running = this.stretchStart = end;
    this.dating = this.lastDating = BY_CONTAINER;
    this.count = null;
    frame.week = (end - frame.tow) / WEEK;
    frame.weekSource = "container";
    this.emit(frame);
  }

  /** Dates what waits, now that the container has told the time. */
  private releaseBy(seconds: number): void {
    const told = nearestOccurrence(seconds % WEEK, this.running);
    const shift = Math.round((seconds - told) / WEEK) * WEEK;
    const near = this.held.findLastIndex(({ running }) => Math.abs(running - told) > CONTINUOUS) + 1;
    const sameStretch = near < this.held.length;
    const byContainer: Dating = { shift, source: sameStretch ? "container" : "carried" };
    if (near > 0) this.release(this.byType10() ?? (sameStretch ? null : this.decide()) ?? byContainer, near);
    this.release(byContainer, this.held.length);
  }

  private advance(tow: number): void {
    const next = Number.isNaN(this.running) ? tow : nearestOccurrence(tow, this.running);
    const step = next - this.running;
    const broken = !(Math.abs(step) <= CONTINUOUS);
    if (broken || step > LONG_SILENCE || step < -OUT_OF_STEP) {
      // A short silence is no reason to settle for less than a type 10.
      const dating = broken ? (this.decide() ?? this.carried()) : this.byType10();
      if (dating) this.release(dating, this.held.length);
      if (broken || step < 0) this.lastStated.clear();
      if (dating || !this.count) this.count = new Count();
    }
    if (broken) [this.dating, this.stretchStart] = [null, next];
    this.running = next;
  }

  /** Counts what the message says of the week. */
  private weigh({ type, bytes, tow, satellite, alert, listRank }: Frame): void {
    const { running } = this;
    if (listRank > 1) return;
    if (type === 33 && this.count) {
      const [wnOt, tOt] = [readNumber(bytes, utc.wnOt), readNumber(bytes, utc.tOt)];
      if (wnOt + tOt > 0) this.count.type33.add(satellite, endByUtcEpoch(wnOt, tOt, tow) - running);
    }
    if (type !== 10) return;
    let shift = endByWn(readNumber(bytes, ephemeris1.wn), tow) - running;
    const before = this.lastStated.get(satellite)?.shift;
    // A WN that fails to turn over is a fault in the broadcast: time itself ran on.
    if (shift + WEEK === before && Math.floor(running / WEEK) > Math.floor(this.stretchStart / WEEK)) shift = before;
    if (!this.count && shift !== (before ?? this.dating?.shift) && !alert) this.reopen();
    if (!alert) this.lastStated.set(satellite, { shift, running });
    if (!this.count) return;
    (alert ? this.count.alerted : this.count.type10).add(satellite, shift);
    if (Number.isNaN(this.count.since)) this.count.since = running;
  }

  /** A satellite states a new week, or a new satellite disagrees. The others' recent weeks still count. */
  private reopen(): void {
    this.count = new Count();
    for (const [satellite, { shift, running }] of this.lastStated) {
      if (this.running - running <= CONTINUOUS) this.count.type10.add(satellite, shift);
    }
  }

  private pass(frame: Frame): void {
    const { count, running } = this;
    if (!count || (frame.logWeek !== null && this.held.length === 0)) {
      this.stamp(frame, running, this.dating);
      return;
    }
    this.held.push({ frame: frame.copy(), running, stretch: this.stretchStart });
    const closed = running - count.since >= CONTINUOUS;
    if (closed || this.held.length >= MOST_HELD) this.flush();
    if (closed) this.count = null;
  }

  private byType10(): Dating | null {
    const { count } = this;
    if (!count || (count.type10.isEmpty && count.alerted.isEmpty)) return null;
    const { leaders, bySatellite } = (count.type10.isEmpty ? count.alerted : count.type10).result;
    return leaders.length === 1
      ? { shift: leaders[0], source: "type-10" }
      : { shift: leaders[0], source: "disputed", own: bySatellite };
  }

  /** The best that this stretch has to go by. */
  private decide(): Dating | null {
    const { count, dating, lastDating, givenWeek, stretchStart } = this;
    const stated = this.byType10();
    if (stated) return stated;
    if (dating && dating.source !== "utc-epoch" && dating.source !== "carried") return dating;
    if (givenWeek !== undefined && !Number.isNaN(stretchStart) && (lastDating?.source ?? "given") === "given") {
      // The given week is the first message's, and no later one lies before it.
      const inGivenWeek = (givenWeek - Math.floor(stretchStart / WEEK)) * WEEK;
      return { shift: Math.max(inGivenWeek, lastDating?.shift ?? inGivenWeek), source: "given" };
    }
    return count && !count.type33.isEmpty ? { shift: count.type33.result.leaders[0], source: "utc-epoch" } : dating;
  }

  private carried(): Dating | null {
    return this.lastDating && { shift: this.lastDating.shift, source: "carried" };
  }

  private release(dating: Dating | null, count: number): void {
    this.dating = dating;
    this.lastDating = dating ?? this.lastDating;
    for (const { frame, running, stretch } of this.held.splice(0, count)) {
      // Messages from before a jump in time that had no week of their own are dated now.
      const beforeJump = dating && stretch !== this.stretchStart;
      this.stamp(frame, running, beforeJump ? { shift: dating.shift, source: "carried" } : dating);
    }
  }

  private stamp(frame: Frame, running: number, dating: Dating | null): void {
    const known = dating && !Number.isNaN(running);
    const week = known ? Math.floor((running + (dating.own?.get(frame.satellite) ?? dating.shift)) / WEEK) : null;
    frame.week = frame.logWeek ?? week;
    frame.weekSource = frame.logWeek === null ? (known ? dating.source : null) : "container";
    this.emit(frame);
  }
}
