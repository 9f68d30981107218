import type { Orientation } from "../eop/evaluate.js";
import type { Pair, PairOptions } from "../eop/pair.js";
import { EopTracker } from "../eop/tracker.js";
import { periodOf } from "../messages/satellite.js";
import { feeding } from "../sources/read.js";
import { isoDate } from "../time/calendar.js";
import { fromSeconds, type GpsTime, type MessageTime, toSeconds, WEEK } from "../time/gps-time.js";
import { type LeapSecond, leapEnd } from "../time/utc.js";
import type { Arrival } from "./merge.js";

export interface LeapEvent extends GpsTime {
  /** A "leap" has the time at which UTC reads 00:00:00 after it. */
  readonly event: "leap-announced" | "leap";
  /** The UTC day that it ends. */
  readonly date: string;
  readonly deltaTLs: number;
  readonly deltaTLsf: number;
}

export type ReplayEvent =
  | ({ readonly event: "pair" } & GpsTime & Pick<Pair, "sat" | "pairing" | "convention" | "epoch" | "uploaded">)
  | LeapEvent
  /** At the first message after it; `seconds` have passed since the last. */
  | ({ readonly event: "gap"; readonly seconds: number } & MessageTime)
  /** `age` is the seconds since the pair's upload. */
  | ({ readonly event: "ut1"; readonly age: number } & Orientation);

function leapEvent(event: LeapEvent["event"], leap: LeapSecond, seconds: number): LeapEvent {
  return { event, ...fromSeconds(seconds), date: isoDate(leap.day - 1), deltaTLs: leap.before, deltaTLsf: leap.after };
}

/** What a receiver would make of each instant, knowing only what came before. */
export class Receiver {
  readonly tracker: EopTracker;
  private readonly feed: ReturnType<typeof feeding>;
  private readonly pairsTold = new Map<string, number>();
  private leapsTold = 0;
  private now = Number.NaN;
  private longestStep = 0;
  private answeredAt = Number.NaN;

  constructor(options: PairOptions) {
    this.tracker = new EopTracker(options);
    this.feed = feeding(this.tracker);
  }

  /** `seconds` never goes back. */
  live(seconds: number, arrivals: readonly Arrival[]): ReplayEvent[] {
    const { tracker, now: before } = this;
    const time = fromSeconds(seconds);
    const happened = tracker.announcedLeaps().filter((leap) => before < leapEnd(leap) && leapEnd(leap) <= seconds);
    const events: ReplayEvent[] = happened.map((leap) => leapEvent("leap", leap, leapEnd(leap)));
    // Learning the week is no gap.
    if (seconds - before > this.longestStep && before < WEEK === seconds < WEEK) {
      events.push({ event: "gap", week: time.week || null, tow: time.tow, seconds: seconds - before });
    }
    const { revision } = tracker;
    if (seconds !== before) this.longestStep = Number.POSITIVE_INFINITY;
    this.now = seconds;
    for (const { frame, entry } of arrivals) {
      if (entry) this.feed.entry(entry);
      if (!frame) continue;
      this.feed.frame(frame);
      this.longestStep = Math.min(this.longestStep, periodOf(frame.signal ?? "L2C"));
    }
    if (tracker.revision !== revision) events.push(...this.news(time, arrivals));
    const pair = seconds === this.answeredAt ? null : tracker.pairAt(time);
    if (!pair) return events;
    this.answeredAt = seconds;
    return [...events, { event: "ut1", ...tracker.evaluate(pair, time), age: seconds - toSeconds(pair.uploaded) }];
  }

  private *news(time: GpsTime, arrivals: readonly Arrival[]): Generator<ReplayEvent> {
    const leaps = this.tracker.announcedLeaps();
    for (const leap of leaps.slice(this.leapsTold)) yield leapEvent("leap-announced", leap, toSeconds(time));
    this.leapsTold = leaps.length;
    for (const sat of new Set(arrivals.map(({ frame, entry }) => (frame ?? entry)?.satellite.name ?? ""))) {
      const pairs = this.tracker.pairsOf(sat);
      for (const { pairing, convention, epoch, uploaded } of pairs.slice(this.pairsTold.get(sat))) {
        yield { event: "pair", ...time, sat, pairing, convention, epoch, uploaded };
      }
      this.pairsTold.set(sat, pairs.length);
    }
  }
}
