import { leapSecondsOn, resultOfVote, voteAt } from "../eop/answers.js";
import type { EopResult } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import type { PairOptions } from "../eop/pairing.js";
import { forgetter } from "../eop/state.js";
import { EopStore } from "../eop/store.js";
import { periodOf } from "../messages/satellite.js";
import { isoDate } from "../time/calendar.js";
import { fromSeconds, type GpsTime, type MessageTime, WEEK } from "../time/gps-time.js";
import { isStep, type LeapSecond, leapEnd, sameLeap } from "../time/utc.js";
import type { Arrival } from "./merge.js";

export interface LeapEvent extends GpsTime {
  /** A "leap" has the time at which UTC reads 00:00:00 after it. */
  readonly event: "leap-announced" | "leap";
  /** The UTC day that it ends. */
  readonly date: string;
  readonly deltaTLs: number;
  readonly deltaTLsf: number;
}

/** What happens in a replay, as a union on `event`; docs/replay.md lists them. */
export type ReplayEvent =
  | ({ readonly event: "pair" } & GpsTime & Pick<Pair, "sat" | "pairing" | "convention" | "epoch" | "uploaded">)
  | LeapEvent
  /** At the first message after it; `seconds` have passed since the last. */
  | ({ readonly event: "gap"; readonly seconds: number } & MessageTime)
  | ({ readonly event: "ut1" } & EopResult);

function leapEvent(event: LeapEvent["event"], leap: LeapSecond, seconds: number): LeapEvent {
  return { event, ...fromSeconds(seconds), date: isoDate(leap.day - 1), deltaTLs: leap.before, deltaTLsf: leap.after };
}

/** Turns each instant's arrivals into events, knowing only what came before. */
export class EventFinder {
  readonly store: EopStore;
  private readonly forgetOld: (now: number) => void;
  /** The announced leap seconds that win the vote at present, and all that ever have. */
  private pending: readonly LeapSecond[] = [];
  private readonly told: LeapSecond[] = [];
  private now = Number.NaN;
  private longestStep = 0;
  private answeredAt = Number.NaN;

  constructor(options: PairOptions) {
    this.store = new EopStore(options);
    this.forgetOld = forgetter(this.store);
  }

  /** `seconds` never goes back. */
  advance(seconds: number, arrivals: readonly Arrival[]): ReplayEvent[] {
    const { store, now: before } = this;
    const time = fromSeconds(seconds);
    const happened = this.pending.filter((leap) => before < leapEnd(leap) && leapEnd(leap) <= seconds);
    const events: ReplayEvent[] = happened.map((leap) => leapEvent("leap", leap, leapEnd(leap)));
    // Learning the week is no gap.
    if (seconds - before > this.longestStep && before < WEEK === seconds < WEEK) {
      events.push({ event: "gap", week: time.week || null, tow: time.tow, seconds: seconds - before });
    }

    if (seconds !== before) this.longestStep = Number.POSITIVE_INFINITY;
    this.now = seconds;
    const { size } = store;
    for (const { frame, record } of arrivals) {
      if (record) store.addRecord(record);
      if (!frame) continue;
      store.addFrame(frame);
      this.longestStep = Math.min(this.longestStep, periodOf(frame.signal ?? "L2C"));
    }

    if (store.size !== size) events.push(...this.announcements(seconds));
    for (const { sat, pairing, convention, epoch, uploaded } of store.takeNewPairs()) {
      events.push({ event: "pair", ...time, sat, pairing, convention, epoch, uploaded });
    }
    this.forgetOld(seconds);
    const outcome = seconds === this.answeredAt ? null : voteAt(store, time, { pastOnly: true });
    if (!outcome) return events;
    this.answeredAt = seconds;
    return [...events, { event: "ut1", ...resultOfVote(store, outcome, time, true) }];
  }

  private announcements(seconds: number): LeapEvent[] {
    const { store, told } = this;
    const announced = store.statementsAt(seconds, true).flatMap(({ stated }) => (isStep(stated) ? stated.day : []));
    const stillToCome = this.pending.filter((leap) => leapEnd(leap) > seconds).map(({ day }) => day);
    this.pending = leapSecondsOn(store, [...announced, ...stillToCome]);
    const fresh = this.pending.filter((leap) => !told.some((each) => sameLeap(each, leap)));
    told.push(...fresh);
    return fresh.map((leap) => leapEvent("leap-announced", leap, seconds));
  }
}
