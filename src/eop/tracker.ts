import { frameOf } from "../messages/encode.js";
import type { Message } from "../messages/records.js";
import { requireSatellite } from "../messages/satellite.js";
import { checkedOptions } from "../options.js";
import type { GpsTime } from "../time/gps-time.js";
import { parseTime, type TimeInput } from "../time/parse-time.js";
import { timeRange } from "../time/range.js";
import { type Chunk, requireBytes, wrongTypeError } from "../util/arguments.js";
import { DataError } from "../util/errors.js";
import { asciiJson, printable } from "../util/text.js";
import { type Question, resultAt, toGpsTime, voteAt } from "./answers.js";
import type { EopResult } from "./evaluate.js";
import { checkPair, type Pair } from "./pair.js";
import type { PairOptions, Refusal } from "./pairing.js";
import { refusalsIn, requirePairs } from "./refusals.js";
import { breachOf, type ResultLimits } from "./result-gate.js";
import { messagesToKeep } from "./state.js";
import { EopStore } from "./store.js";

/** How a tracker pairs, and what it refuses: a result past the limits gets a `DataError` in its place. */
export interface TrackerOptions extends PairOptions, ResultLimits {}

/**
 * Takes messages, in any order, and answers with UT1 and the pole for any time.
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

  /** Takes any message; only types 32 and 33 matter. */
  add(message: Message): void {
    if (typeof message?.type !== "number" || typeof message.sat !== "string")
      throw wrongTypeError("one decoded message", message);
    this.store.addMessage(message);
  }

  /** UT1 and the pole at `time`, from any satellite or from `sat`. Throws `DataError`, saying why, if there is no pair. */
  at(time: TimeInput, sat?: string): EopResult {
    const parsed = parseTime(time);
    const question = onlyFrom(sat);
    requirePairs(this.store);
    return this.checked(resultAt(this.store, toGpsTime(this.store, parsed, question), question));
  }

  /** Every distinct pair, in the order of completion. */
  pairs(): Pair[] {
    return this.store.pairs();
  }

  /** The pair in force at `time`, among those complete by then; null before the first. */
  pairAt(time: TimeInput, sat?: string): Pair | null {
    const parsed = parseTime(time);
    if (!this.store.hasPair) return null;
    return voteAt(this.store, toGpsTime(this.store, parsed), { ...onlyFrom(sat), pastOnly: true })?.answer.pair ?? null;
  }

  /** For each satellite that was heard and has no pair: why, with a `kind`. */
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

  /** As the pure `evaluate`, but with the vote on UTC and the other satellites' word on the pair. */
  evaluate(pair: Pair, time: TimeInput): EopResult {
    checkPair(pair);
    return this.checked(resultAt(this.store, toGpsTime(this.store, parseTime(time), { pair }), { pair }));
  }

  /**
   * What a restart needs, as a few decoded JSON Lines that `readEop` and every command read.
   * Throws `DataError` if the tracker holds RINEX records, which have no messages.
   */
  save(): string {
    if (this.store.logs.some(({ eopRecords, stoRecords }) => eopRecords.size + stoRecords.size > 0)) {
      const message = "RINEX holds values, not messages, so it can't be saved as a state";
      throw new DataError("", { reasons: [{ kind: "no-state", message }] });
    }
    return messagesToKeep(this.store)
      .map((message) => `${asciiJson(message)}\n`)
      .join("");
  }

  /** A tracker with the state that `save` gave. Throws `DataError`, naming the line, if that is damaged. */
  static restore(state: Chunk, options: TrackerOptions = {}): EopTracker {
    const tracker = new EopTracker(options);
    new TextDecoder()
      .decode(requireBytes(state))
      .split("\n")
      .forEach((line, index) => {
        try {
          if (line.trim() !== "") tracker.store.addFrame(frameOf(JSON.parse(line)));
        } catch (cause) {
          throw new DataError(`line ${index + 1} of the state is no message: ${printable((cause as Error).message)}`, {
            cause,
          });
        }
      });
    return tracker;
  }

  private checked(result: EopResult): EopResult {
    const breach = breachOf(result, this.options);
    if (breach) throw new DataError("", { reasons: [breach] });
    return result;
  }
}

function onlyFrom(sat: string | undefined): Question {
  return sat === undefined ? {} : { sats: [requireSatellite(sat).name] };
}

export function checkTracker(tracker: EopTracker): EopTracker {
  if (!(tracker instanceof EopTracker)) throw wrongTypeError("an EopTracker, as readEop gives", tracker);
  return tracker;
}

/**
 * UT1 and the pole every `step` seconds, both ends included; whole days from a time in UTC stay on the clock.
 * Throws `UsageError` at once for a range that is too long.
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
