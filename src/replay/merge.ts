import type { Frame } from "../messages/frame.js";
import type { FileSummary } from "../sources/census.js";
import { type Input, type InputOptions, pump, requireMessages, type Source, sourcesOf } from "../sources/input.js";
import type { RinexEntry } from "../sources/sink.js";
import { WEEK } from "../time/gps-time.js";

/** A message, or a RINEX record, and when it was complete. */
export interface Arrival {
  /** Since the GPS epoch; with no week known, since the start of the week. */
  readonly seconds: number;
  readonly frame?: Frame;
  readonly entry?: RinexEntry;
}

/** A file is put in order over this many messages. A live source is played as it comes. */
export const REORDER_WINDOW = 8192;

/** One source, read ahead and sorted. */
class Lane {
  /** Sorted with the earliest last. */
  ready: Arrival[] = [];
  done = false;
  private pending: Arrival[] = [];
  private readonly steps: AsyncGenerator<void, FileSummary[]>;
  private latest = 0;

  constructor(
    private readonly source: Source,
    options: InputOptions,
    private readonly summaries: FileSummary[],
    peek: (frame: Frame) => void,
  ) {
    this.steps = pump(source, options, {
      frame: (frame) => {
        const { week, tow } = frame.stamp;
        if (tow < WEEK) this.latest = (week ?? 0) * WEEK + tow;
        this.pending.push({ seconds: this.latest, frame: frame.copy() });
        peek(frame);
      },
      entry: (entry) => void this.pending.push({ seconds: entry.seconds, entry }),
    });
  }

  async fill(): Promise<void> {
    const held = this.source.live ? 0 : REORDER_WINDOW;
    while (!this.done && this.pending.length <= 2 * held) {
      const step = await this.steps.next();
      if (step.done) this.summaries.push(...step.value);
      this.done = step.done === true;
    }
    this.pending.sort((a, b) => a.seconds - b.seconds);
    let count = this.done ? this.pending.length : this.pending.length - held;
    // Messages of one instant stay together.
    while (count < this.pending.length && this.pending[count].seconds === this.pending[count - 1].seconds) count++;
    this.ready = this.pending.splice(0, count).reverse();
  }

  close(): void {
    // Not awaited: a source that is silent would never answer.
    this.steps.return([]).catch(() => {});
  }
}

/** All the input in order of time, an instant at a time. `peek` sees each frame as it is read, which is earlier. */
export async function* inTimeOrder(
  input: Input,
  options: InputOptions,
  peek: (frame: Frame) => void,
): AsyncGenerator<Arrival[]> {
  const summaries: FileSummary[] = [];
  const lanes = sourcesOf(input).map((source) => new Lane(source, options, summaries, peek));
  try {
    for (;;) {
      for (const lane of lanes) if (lane.ready.length === 0 && !lane.done) await lane.fill();
      const seconds = Math.min(...lanes.map(({ ready }) => ready.at(-1)?.seconds ?? Number.POSITIVE_INFINITY));
      if (!Number.isFinite(seconds)) break;
      const instant: Arrival[] = [];
      for (const { ready } of lanes) while (ready.at(-1)?.seconds === seconds) instant.push(ready.pop() as Arrival);
      yield instant;
    }
  } finally {
    for (const lane of lanes) lane.close();
  }
  requireMessages(summaries);
}
