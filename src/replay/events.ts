import { leapSecondsOn, resultOfVote, voteAt } from "../eop/answers.js";
import type { EopResult } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import type { PairOptions } from "../eop/pairing.js";
import { createPruner } from "../eop/state.js";
import { EopStore } from "../eop/store.js";
import { periodOf } from "../messages/satellite.js";
import { isoDate } from "../time/calendar.js";
import { fromSeconds, type GpsTime, type MessageTime, WEEK } from "../time/gps-time.js";
import { isStep, type LeapSecond, leapEnd, sameLeap } from "../time/utc.js";
import type { Arrival } from "./merge.js";

/** A leap second was announced, or has occurred. */
export interface LeapEvent extends GpsTime {
  /** The time of a "leap" event is when UTC reads 00:00:00 after the leap second. */
  readonly event: "leap-announced" | "leap";
  /** The UTC day that ends with the leap second. */
  readonly date: string;
  readonly deltaTLs: number;
  readonly deltaTLsf: number;
}

/** What happens in a replay, as a union on `event`; docs/replay.md lists them. */
export type ReplayEvent =
  | ({ readonly event: "pair" } & GpsTime & Pick<Pair, "sat" | "pairing" | "convention" | "epoch" | "uploaded">)
  | LeapEvent
  /** A gap is reported at the first message after it. `seconds` is the time since the previous message. */
  | ({ readonly event: "gap"; readonly seconds: number } & MessageTime)
  | ({ readonly event: "ut1" } & EopResult);

function leapEvent(event: LeapEvent["event"], leap: LeapSecond, seconds: number): LeapEvent {
  return { event, ...fromSeconds(seconds), date: isoDate(leap.day - 1), deltaTLs: leap.before, deltaTLsf: leap.after };
}

/** Turns the arrivals at each instant into events, using only data that has already arrived. */
export class EventFinder {
  readonly store: EopStore;
  private readonly forgetOld: (now: number) => void;
  /** `pending` holds the announced leap seconds that win the vote now, and `reported` all that ever have. */
  private pending: readonly LeapSecond[] = [];
  private readonly reported: LeapSecond[] = [];
  private now = Number.NaN;
  private maxStep = 0;
  private lastResultAt = Number.NaN;

  constructor(options: PairOptions) {
    this.store = new EopStore(options);
    this.forgetOld = createPruner(this.store);
  }

  /** `seconds` must never decrease from one call to the next. */
  advance(seconds: number, arrivals: readonly Arrival[]): ReplayEvent[] {
    const { store, now: before } = this;
    const time = fromSeconds(seconds);
    const happened = this.pending.filter((leap) => before < leapEnd(leap) && leapEnd(leap) <= seconds);
    const events: ReplayEvent[] = happened.map((leap) => leapEvent("leap", leap, leapEnd(leap)));
    // The jump in time when the week becomes known is not a gap.
    if (seconds - before > this.maxStep && before < WEEK === seconds < WEEK) {
      events.push({ event: "gap", week: time.week || null, tow: time.tow, seconds: seconds - before });
    }

    if (seconds !== before) this.maxStep = Number.POSITIVE_INFINITY;
    this.now = seconds;
    const { size } = store;
    for (const { frame, record } of arrivals) {
      if (record) store.addRecord(record);
      if (!frame) continue;
      store.addFrame(frame);
      this.maxStep = Math.min(this.maxStep, periodOf(frame.signal ?? "L2C"));
    }

    if (store.size !== size) events.push(...this.announcements(seconds));
    for (const { sat, pairing, convention, epoch, uploaded } of store.takeNewPairs()) {
      events.push({ event: "pair", ...time, sat, pairing, convention, epoch, uploaded });
    }
    this.forgetOld(seconds);
    const outcome = seconds === this.lastResultAt ? null : voteAt(store, time, { pastOnly: true });
    if (!outcome) return events;
    this.lastResultAt = seconds;
    return [...events, { event: "ut1", ...resultOfVote(store, outcome, time, true) }];
  }

  private announcements(seconds: number): LeapEvent[] {
    const { store, reported } = this;
    const announced = store.statementsAt(seconds, true).flatMap(({ stated }) => (isStep(stated) ? stated.day : []));
    const stillToCome = this.pending.filter((leap) => leapEnd(leap) > seconds).map(({ day }) => day);
    this.pending = leapSecondsOn(store, [...announced, ...stillToCome]);
    const unreported = this.pending.filter((leap) => !reported.some((each) => sameLeap(each, leap)));
    reported.push(...unreported);
    return unreported.map((leap) => leapEvent("leap-announced", leap, seconds));
  }
}
