import { frameOf } from "../messages/encode.js";
import type { Message } from "../messages/records.js";
import { requireSatellite } from "../messages/satellite.js";
import { checkedOptions } from "../options.js";
import type { GpsTime } from "../time/gps-time.js";
import { parseTime, type TimeInput } from "../time/parse-time.js";
import { timeRange } from "../time/range.js";
import { type Chunk, requireBytes, wrongTypeError } from "../util/arguments.js";
import { DataError } from "../util/errors.js";
import { printable } from "../util/text.js";
import { type Query, resultAt, toGpsTime, voteAt } from "./answers.js";
import type { EopResult } from "./evaluate.js";
import { checkPair, type Pair } from "./pair.js";
import type { PairOptions, Refusal } from "./pairing.js";
import { refusalsIn, requirePairs } from "./refusals.js";
import { type ResultLimits, violationOf } from "./result-gate.js";
import { formatState, messagesToKeep } from "./state.js";
import { EopStore } from "./store.js";

/** Pairing options and result limits. For a result that violates a limit, the tracker throws `DataError`. */
export interface TrackerOptions extends PairOptions, ResultLimits {}

/**
 * Accepts messages in any order, and computes UT1 and the pole for any time.
 * @example new EopTracker().pairs().length; // 0
 */
export class EopTracker {
  /** @internal */
  readonly store: EopStore;

  /** @internal */
  readonly options: TrackerOptions;

  constructor(options: TrackerOptions = {}) {
    this.options = checkedOptions(options);
    this.store = new EopStore(this.options);
  }

  /** Accepts any message, but uses only types 32 and 33. */
  add(message: Message): void {
    if (typeof message?.type !== "number" || typeof message.sat !== "string")
      throw wrongTypeError("one decoded message", message);
    this.store.addMessage(message);
  }

  /** UT1 and the pole at `time`, from any satellite or from `sat`. Throws `DataError` if there is no pair. */
  at(time: TimeInput, sat?: string): EopResult {
    const parsed = parseTime(time);
    const query = onlyFrom(sat);
    requirePairs(this.store);
    return this.checked(resultAt(this.store, toGpsTime(this.store, parsed, query), query));
  }

  /** Every distinct pair, in the order of completion. */
  pairs(): Pair[] {
    return this.store.pairs();
  }

  /** The pair in force at `time`, among those complete by then; null before the first. */
  pairAt(time: TimeInput, sat?: string): Pair | null {
    const parsed = parseTime(time);
    if (!this.store.hasAnyPair()) return null;
    return voteAt(this.store, toGpsTime(this.store, parsed), { ...onlyFrom(sat), pastOnly: true })?.answer.pair ?? null;
  }

  /** The reason, with a `kind`, why each received satellite that has no pair has none. */
  refusals(): (Refusal & { readonly sat: string })[] {
    return refusalsIn(this.store);
  }

  /** @deprecated Use `refusals`, which has a `kind` beside each text. */
  diagnose(): string[] {
    return this.refusals().map(({ message }) => message);
  }

  /** Converts a time in UTC to GPS time, by the satellites' vote on leap seconds. */
  toGps(time: TimeInput): GpsTime {
    return toGpsTime(this.store, parseTime(time));
  }

  /** Like the pure `evaluate`, but uses the vote on UTC and checks the pair against the other satellites. */
  evaluate(pair: Pair, time: TimeInput): EopResult {
    checkPair(pair);
    return this.checked(resultAt(this.store, toGpsTime(this.store, parseTime(time), { pair }), { pair }));
  }

  /**
   * Returns the state that a restart needs, as a few decoded JSON Lines that `readEop` and every command read.
   * Throws `DataError` if the tracker holds RINEX records, which have no messages.
   */
  save(): string {
    if (this.store.logs.some(({ eopRecords, stoRecords }) => eopRecords.size + stoRecords.size > 0)) {
      const message = "RINEX holds values, not messages, so it can't be saved as a state";
      throw new DataError("", { reasons: [{ kind: "no-state", message }] });
    }
    return formatState(messagesToKeep(this.store));
  }

  /** Restores a tracker from the output of `save`. Throws `DataError`, naming the line, if the state is damaged. */
  static restore(state: Chunk, options: TrackerOptions = {}): EopTracker {
    const tracker = new EopTracker(options);
    const lines = new TextDecoder().decode(requireBytes(state)).split("\n");
    for (const [index, line] of lines.entries()) {
      try {
        if (line.trim() !== "") tracker.store.addFrame(frameOf(JSON.parse(line)));
      } catch (cause) {
        const why = printable((cause as Error).message);
        throw new DataError(`line ${index + 1} of the state is not a valid message: ${why}`, { cause });
      }
    }
    return tracker;
  }

  private checked(result: EopResult): EopResult {
    const violation = violationOf(result, this.options);
    if (violation) throw new DataError("", { reasons: [violation] });
    return result;
  }
}

function onlyFrom(sat: string | undefined): Query {
  return sat === undefined ? {} : { sats: [requireSatellite(sat).name] };
}

export function checkTracker(tracker: EopTracker): EopTracker {
  if (!(tracker instanceof EopTracker)) throw wrongTypeError("an EopTracker, as readEop gives", tracker);
  return tracker;
}

/**
 * UT1 and the pole every `step` seconds, both ends included. A step of whole days from a UTC time keeps the same UTC
 * time of day across a leap second. Throws `UsageError` immediately if the range is too long.
 */
export function series(tracker: EopTracker, from: TimeInput, to: TimeInput, step: number): Iterable<EopResult> {
  requirePairs(checkTracker(tracker).store);
  const times = timeRange(from, to, step, (time) => toGpsTime(tracker.store, time));
  return {
    *[Symbol.iterator](): Generator<EopResult> {
      for (const time of times) yield tracker.at(time);
    },
  };
}
