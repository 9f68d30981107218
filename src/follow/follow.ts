import { resultAt } from "../eop/answers.js";
import type { EopResult } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import { noPairError, refusalsSince } from "../eop/refusals.js";
import { ResultGate } from "../eop/result-gate.js";
import { createPruner, lastReceivedPair, pairJustReceived } from "../eop/state.js";
import type { EopStore } from "../eop/store.js";
import { checkTracker, EopTracker, type TrackerOptions } from "../eop/tracker.js";
import type { InputItem } from "../input/items.js";
import { checkedReadOptions, type InputOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import { chunksOf, type Input, type Source, sourcesOf } from "../input/sources.js";
import { type FileSummary, requireMessages } from "../input/summary.js";
import { PairWait, type WaitOptions } from "../input/waiting.js";
import type { Frame } from "../messages/frame.js";
import { DAY, WEEK } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";
import { CatchUp } from "./catch-up.js";
import { Interleaving } from "./interleaving.js";
import { type FeedMonitor, Monitor } from "./monitor.js";

/** How to read sources that may never end, and when to stop. */
export interface FollowOptions extends InputOptions, TrackerOptions, WaitOptions {
  /** Starts from the data in this tracker, and keeps it current. Its own pairing options apply. */
  tracker?: EopTracker;
  /** Stops following, without an error, and closes the sources. */
  abort?: AbortSignal;
}

/** One receiver. It yields a new source whenever its port reconnects or it starts a new log, and each is read at once. */
export interface Feed {
  readonly name: string;
  readonly sources: Iterable<Source> | AsyncIterable<Source>;
}

export function feedOf(source: Source): Feed {
  return { name: source.name, sources: [source] };
}

/** What has changed in the store. */
export interface StoreChange {
  /** Empty if only a statement about leap seconds, or only one message of a pair, has arrived. */
  readonly pairs: readonly Pair[];
}

/** Reads a source to its very end, whatever is in it. */
async function* readLive(
  source: Source,
  options: InputOptions,
  monitor: FeedMonitor,
  closing: AbortSignal,
): AsyncGenerator<InputItem[]> {
  const chunks = chunksOf(source, closing);
  const next = async (): Promise<IteratorResult<Uint8Array>> => {
    const step = await chunks.next();
    if (!step.done) monitor.receivedBytes(step.value);
    return step;
  };
  const data = { [Symbol.asyncIterator]: () => ({ next }) };
  try {
    yield* readInput({ ...source, live: true, data }, { ...options, keepsSearching: true });
  } catch (error) {
    if (!(error instanceof DataError && error.reasons[0]?.kind === "archive-limit")) throw error;
    monitor.unrecognised(error.reasons[0]);
  }
  // An archive ends before its file does, and would otherwise be opened again and again.
  for await (const _ of chunks);
}

/**
 * Reads all the feeds at once into the store, and discards data that can no longer affect a result.
 * A restored tracker first reports the pair that was in force when it was saved.
 */
export async function* follow(
  feeds: readonly Feed[],
  store: EopStore,
  options: FollowOptions & { beforeChange?(): void },
): AsyncGenerator<StoreChange> {
  store.takeNewPairs();
  const lastReceived = lastReceivedPair(store);
  const catchUp = lastReceived && new CatchUp(store, lastReceived);
  const wait = new PairWait(store, options);
  const monitor = new Monitor(
    (...warning) => options.onWarning?.(...warning),
    () => refusalsSince(store, pairOrder),
  );
  const forgetOld = createPruner(store);
  const readers = new Interleaving();
  const closing = new AbortController();
  const close = (): void => closing.abort();
  const lastSummaries = new Map<Feed, FileSummary[]>();
  let now = Number.NaN;
  /** The position in the input at which the latest pair was completed. */
  let pairOrder = store.added;

  function addFrame(frame: Frame, feedMonitor: FeedMonitor): void {
    store.addFrame(frame);
    wait.add(frame);
    now = frame.seconds ?? now;
    feedMonitor.receivedMessage(frame.tow < WEEK ? frame.seconds : null);
    monitor.checkPairs();
    const received = frame.type === 32 || frame.type === 33 ? pairJustReceived(store, frame.satellite.name) : null;
    if (!received || received.order <= pairOrder) return;
    pairOrder = received.order;
    monitor.receivedPair();
    catchUp?.received(received.pair);
  }

  function add(item: InputItem, feedMonitor: FeedMonitor): void {
    if (item.kind === "frame") addFrame(item, feedMonitor);
    else if (item.kind === "pause") catchUp?.paused();
    else if (item.kind === "unrecognised") feedMonitor.unrecognised(item.reason);
    else if (item.kind === "EOP" || item.kind === "STO") {
      store.addRecord(item);
      now = item.sent;
      feedMonitor.receivedMessage(null);
      if (item.kind === "EOP") monitor.receivedPair();
    }
  }

  /** Yields after each batch, so that the other feeds get their turn. */
  async function* readSource(feed: Feed, source: Source, feedMonitor: FeedMonitor): AsyncGenerator<void> {
    const summaries: FileSummary[] = [];
    for await (const items of readLive(source, options, feedMonitor, closing.signal)) {
      for (const item of items) {
        if (item.kind === "end-of-file") summaries.push(item.summary);
        else add(item, feedMonitor);
      }
      yield;
    }
    lastSummaries.set(feed, summaries);
    // If there is no pair, the problem is reported in the error at the end instead.
    const [{ problem = null, problemKind: kind = "", archive = "" } = {}] = summaries;
    if (problem && kind !== "empty" && !archive && store.hasAnyPair())
      feedMonitor.unrecognised({ kind, message: problem });
  }

  async function* read(feed: Feed): AsyncGenerator<void> {
    const feedMonitor = monitor.feed(feed.name);
    for await (const source of feed.sources) yield readers.add(readSource(feed, source, feedMonitor));
  }

  options.abort?.addEventListener("abort", close);
  if (options.abort?.aborted) close();
  try {
    if (catchUp) yield { pairs: [catchUp.restored] };
    for (const feed of feeds) readers.add(read(feed));
    let size = store.size;
    for await (const _ of readers.steps(options.abort)) {
      wait.report();
      options.beforeChange?.();
      const newPairs = store.takeNewPairs();
      const pairs = catchUp?.pairsToReport(newPairs) ?? newPairs;
      if (pairs.length > 0 || store.size !== size) yield { pairs };
      if (!Number.isNaN(now)) forgetOld(now);
      size = store.size;
    }
  } finally {
    options.abort?.removeEventListener("abort", close);
    close();
    monitor.stop();
  }
  if (options.abort?.aborted) return;
  catchUp?.paused();
  if (catchUp) yield { pairs: catchUp.pairsToReport([]) };
  if (store.hasAnyPair()) return;
  if (Number.isNaN(now)) requireMessages([...lastSummaries.values()].flat());
  throw noPairError(store);
}

/** The result of a pair at the time that it was completed, using only the data that had arrived by then. */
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
  for await (const { pairs } of follow(sourcesOf(input).map(feedOf), store, options))
    yield* pairs.map((pair) => resultOnArrival(store, pair)).filter((result) => gate.admits(result));
}
