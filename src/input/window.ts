import { toGpsTime, utcVoteAt } from "../eop/answers.js";
import type { PairOptions } from "../eop/pairing.js";
import { createPruner } from "../eop/state.js";
import { EopStore } from "../eop/store.js";
import type { Frame } from "../messages/frame.js";
import type { ValueRecord } from "../messages/value-records.js";
import { toSeconds } from "../time/gps-time.js";
import { isGpsTime, type ParsedTime, parseTime, roughSeconds, type TimeInput } from "../time/parse-time.js";
import { UsageError } from "../util/errors.js";

/** GPS-UTC is less than this many seconds, so further than this from a UTC bound its exact value doesn't matter. */
const NEAR_BOUND = 128;
/** In this many seconds every satellite in view has sent a type 33 (IS-GPS-200N Table 30-XII). */
export const UTC_INTERVAL = 288;

export interface WindowOptions extends PairOptions {
  /** Only this window of time, both ends included. */
  from?: TimeInput;
  to?: TimeInput;
}

/**
 * A window of time. A UTC bound is converted by the same vote as `ut1` uses, so the input must be added to it.
 * Instants are in seconds since the GPS epoch.
 */
export class TimeWindow {
  private readonly from: ParsedTime | undefined;
  private readonly to: ParsedTime | undefined;
  /** Null where no bound is in UTC. */
  private readonly store: EopStore | null;
  private readonly forgetOld: ((now: number) => void) | null;

  constructor(options: WindowOptions) {
    const [from, to] = [options.from, options.to].map((time) => (time === undefined ? undefined : parseTime(time)));
    if (from && to && roughSeconds(to) < roughSeconds(from) - (isGpsTime(from) === isGpsTime(to) ? 1 : NEAR_BOUND))
      throw new UsageError("the window ends before it starts");
    this.from = from;
    this.to = to;
    this.store = [from, to].some((bound) => bound && !isGpsTime(bound)) ? new EopStore(options) : null;
    this.forgetOld = this.store && createPruner(this.store);
  }

  add(item: Frame | ValueRecord): void {
    this.store?.add(item);
  }

  /** Whether that instant is so near a bound in UTC that more type 33s could put it on the other side. */
  awaitsVotes(seconds: number): boolean {
    const { store } = this;
    if (!store || ![this.from, this.to].some((bound) => bound && this.needsVote(bound, seconds))) return false;
    const { supporters, isContested } = utcVoteAt(store, seconds);
    return supporters.length < 2 || isContested;
  }

  get hasVotes(): boolean {
    return this.store?.logs.some(({ utcReceptions }) => utcReceptions.size > 0) ?? false;
  }

  /** Throws `DataError`, as `isAfter` does, if the instant is near a UTC bound and GPS-UTC is unknown. */
  isBefore(seconds: number): boolean {
    return this.from !== undefined && this.secondsPast(this.from, seconds) < 0;
  }

  isAfter(seconds: number): boolean {
    return this.to !== undefined && this.secondsPast(this.to, seconds) > 0;
  }

  private needsVote(bound: ParsedTime, seconds: number): boolean {
    return !isGpsTime(bound) && Math.abs(seconds - roughSeconds(bound)) <= NEAR_BOUND;
  }

  /** The time from the bound to the instant, rounded to a millisecond. */
  private secondsPast(bound: ParsedTime, seconds: number): number {
    this.forgetOld?.(seconds);
    if (!this.store || !this.needsVote(bound, seconds)) return seconds - roughSeconds(bound);
    return Math.round(1000 * (seconds - toSeconds(toGpsTime(this.store, bound)))) / 1000;
  }
}
