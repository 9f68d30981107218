import { firstTimes, isTimed, itemClock, type TimedItem } from "../input/first-times.js";
import type { InputItem } from "../input/items.js";
import type { InputOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import { type Input, isRepeatable, type Source, sourcesOf } from "../input/sources.js";
import { type FileSummary, requireMessages } from "../input/summary.js";
import type { Frame } from "../messages/frame.js";
import type { ValueRecord } from "../messages/value-records.js";

/** A message, or a RINEX record, and when it was complete. */
export interface Arrival {
  /** Seconds since the GPS epoch, or since the start of the week if the week is unknown. */
  readonly seconds: number;
  readonly frame?: Frame;
  readonly record?: ValueRecord;
}

/** Called with each message or record as it is read, which is before it is played. */
type Peek = (item: TimedItem) => void;

/** A file is sorted within a window of this many messages. A live source is played in order of arrival. */
export const REORDER_WINDOW = 8192;
/** The limit on the sum of the windows of all files that play at the same time. */
const MAX_TOTAL_WINDOW = 4 * REORDER_WINDOW;

/** The time at which a source starts, found by reading its first messages without reporting warnings. */
async function startOf(source: Source, options: InputOptions, peek: Peek): Promise<number> {
  const times = await firstTimes(source, options, REORDER_WINDOW, peek);
  return times.length > 0 ? Math.min(...times) : Number.NEGATIVE_INFINITY;
}

/** One source, read ahead and sorted. */
class SortedReader {
  /** Sorted with the earliest last. */
  ready: Arrival[] = [];
  done = false;
  private pending: Arrival[] = [];
  private readonly batches: AsyncGenerator<InputItem[]>;
  private readonly timeOf = itemClock();

  constructor(
    private readonly source: Source,
    options: InputOptions,
    private readonly summaries: FileSummary[],
    private readonly peek: Peek,
  ) {
    this.batches = readInput(source, options);
  }

  private add(item: InputItem): void {
    if (item.kind === "end-of-file") this.summaries.push(item.summary);
    if (!isTimed(item)) return;
    const seconds = this.timeOf(item);
    this.pending.push(item.kind === "frame" ? { seconds, frame: item.copy() } : { seconds, record: item });
    this.peek(item);
  }

  async fill(window: number): Promise<void> {
    const heldBack = this.source.live ? 0 : window;
    while (!this.done && this.pending.length <= 1.25 * heldBack) {
      const { done = false, value: items = [] } = await this.batches.next();
      for (const item of items) this.add(item);
      this.done = done;
    }
    this.pending.sort((a, b) => a.seconds - b.seconds);
    let count = this.done ? this.pending.length : this.pending.length - heldBack;
    // Messages with the same time stay in one batch.
    while (count < this.pending.length && this.pending[count].seconds === this.pending[count - 1].seconds) count++;
    this.ready = this.pending.splice(0, count).reverse();
  }

  close(): void {
    // This is not awaited, because a silent source would never finish closing.
    this.batches.return(undefined).catch(() => {});
  }
}

/** Merges all sources in time order, and yields the arrivals of one instant at a time. */
export async function* inTimeOrder(input: Input, options: InputOptions, peek: Peek): AsyncGenerator<Arrival[]> {
  const summaries: FileSummary[] = [];
  const sources = sourcesOf(input);
  // A file is opened only when the replay reaches its start. `waiting` is sorted with the earliest start last.
  const waiting: { source: Source; start: number }[] = [];
  for (const source of sources) {
    const canWait = sources.length > 1 && isRepeatable(source);
    waiting.unshift({ source, start: canWait ? await startOf(source, options, peek) : Number.NEGATIVE_INFINITY });
  }
  waiting.sort((a, b) => Number(a.start < b.start) - Number(a.start > b.start));
  let readers: SortedReader[] = [];
  try {
    while (readers.length + waiting.length > 0) {
      let seconds = Number.POSITIVE_INFINITY;
      for (const reader of readers) {
        if (reader.ready.length === 0)
          await reader.fill(Math.min(REORDER_WINDOW, Math.ceil(MAX_TOTAL_WINDOW / readers.length)));
        seconds = Math.min(seconds, reader.ready.at(-1)?.seconds ?? seconds);
      }
      const due = waiting.at(-1)?.start;
      const instant: Arrival[] = [];
      if (due !== undefined && due <= seconds) {
        for (const { source } of waiting.splice(waiting.findIndex(({ start }) => start === due)).reverse()) {
          readers.push(new SortedReader(source, options, summaries, peek));
        }
      } else {
        for (const { ready } of readers) while (ready.at(-1)?.seconds === seconds) instant.push(ready.pop() as Arrival);
      }
      readers = readers.filter(({ done, ready }) => !done || ready.length > 0);
      if (instant.length > 0) yield instant;
    }
  } finally {
    for (const reader of readers) reader.close();
  }
  requireMessages(summaries);
}
