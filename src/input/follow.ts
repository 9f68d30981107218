import { untilAborted } from "../abort.js";
import { resultAt, voteAt } from "../eop/answers.js";
import type { EopResult } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import { noPair } from "../eop/refusals.js";
import { ResultGate } from "../eop/result-gate.js";
import { forgetter, lastHeardPair } from "../eop/state.js";
import type { EopStore } from "../eop/store.js";
import { checkTracker, EopTracker, type TrackerOptions } from "../eop/tracker.js";
import type { SinkListener } from "../formats/sink.js";
import { DAY } from "../time/gps-time.js";
import { checkedReadOptions } from "./options.js";
import { type InputOptions, readInSteps, requireMessages } from "./read-files.js";
import { type Input, type Source, sourcesOf } from "./sources.js";
import type { FileSummary } from "./summary.js";
import { PairWait, type WaitOptions } from "./waiting.js";

/** How to read sources that may never end, and when to stop. */
export interface FollowOptions extends InputOptions, TrackerOptions, WaitOptions {
  /** Starts from what this tracker holds, and keeps it current. Its own pairing options apply. */
  tracker?: EopTracker;
  /** Stops following, without an error. */
  abort?: AbortSignal;
}

/** One receiver's sources in turn: a port each time that it comes back, or a log each time that it is replaced. */
export type Feed = Iterable<Source> | AsyncIterable<Source>;

/** What has changed in the store. */
export interface News {
  /** Empty if only a statement about leap seconds, or half of a pair, has arrived. */
  readonly pairs: readonly Pair[];
}

/** Takes the steps of several readers as they come. */
async function* interleaved(readers: AsyncGenerator<void>[], abort?: AbortSignal): AsyncGenerator<void> {
  const stepped: (() => void)[] = [];
  let open = readers.length;
  let wake = (): void => {};
  const advance = (reader: AsyncGenerator<void>): void => {
    reader
      .next()
      .then(
        ({ done }) => stepped.push(() => (done ? open-- : advance(reader))),
        (error) =>
          stepped.push(() => {
            throw error;
          }),
      )
      .then(() => wake());
  };
  readers.forEach(advance);
  try {
    while (open > 0 && !abort?.aborted) {
      if (stepped.length === 0)
        await untilAborted(
          new Promise<void>((resolve) => {
            wake = resolve;
          }),
          abort,
        );
      yield;
      stepped.shift()?.();
    }
  } finally {
    // This is not awaited, because a silent source would never finish closing.
    for (const reader of readers) reader.return(undefined).catch(() => {});
  }
}

/**
 * Reads all the feeds at once into the store, which forgets what can no longer matter.
 * A restored tracker first reports the pair that was in force when it was saved.
 */
export async function* follow(
  feeds: readonly Feed[],
  store: EopStore,
  options: FollowOptions & { beforeNews?(): void },
): AsyncGenerator<News> {
  store.takeNewPairs();
  const lastHeard = lastHeardPair(store);
  if (lastHeard) yield { pairs: [voteAt(store, lastHeard.complete, { pastOnly: true })?.answer.pair ?? lastHeard] };

  const wait = new PairWait(store, options);
  const forgetOld = forgetter(store);
  let now = Number.NaN;
  let size = store.size;
  const listener: SinkListener = {
    frame(frame): void {
      store.addFrame(frame);
      wait.hear(frame);
      now = frame.seconds ?? now;
    },
    record(record): void {
      store.addRecord(record);
      now = record.sent;
    },
  };
  const last: FileSummary[] = [];
  async function* read(feed: Feed, index: number): AsyncGenerator<void> {
    for await (const source of feed) [last[index]] = yield* readInSteps(source, options, listener);
  }
  for await (const _ of interleaved(feeds.map(read), options.abort)) {
    wait.report();
    options.beforeNews?.();
    const pairs = store.takeNewPairs();
    if (pairs.length > 0 || store.size !== size) yield { pairs };
    if (!Number.isNaN(now)) forgetOld(now);
    size = store.size;
  }
  if (options.abort?.aborted || store.hasPair) return;
  if (Number.isNaN(now)) requireMessages(last.filter(Boolean));
  throw noPair(store);
}

/** What a pair gives at its completion, knowing only the past. */
export function resultOnArrival(store: EopStore, pair: Pair): EopResult {
  return resultAt(store, pair.complete, { pair, pastOnly: true });
}

/**
 * A result for each new pair as it completes, from sources that are all read at once, in flat memory.
 * If they end with no pair it throws `DataError`, saying why.
 * @example (await followEop(log).next()).value.sat; // "G10"
 */
export async function* followEop(input: Input, given: FollowOptions = {}): AsyncGenerator<EopResult> {
  const options = checkedReadOptions(given);
  const { store } = checkTracker(options.tracker ?? new EopTracker(options));
  const gate = new ResultGate(options, DAY);
  const feeds = sourcesOf(input).map((source) => [{ ...source, live: true }]);
  for await (const { pairs } of follow(feeds, store, options))
    yield* pairs.map((pair) => resultOnArrival(store, pair)).filter((result) => gate.admits(result));
}
