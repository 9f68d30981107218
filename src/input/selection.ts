import { ChangeFilter } from "../messages/changes.js";
import type { Frame } from "../messages/frame.js";
import { parseTypes, type TypeName } from "../messages/type-names.js";
import type { TimeInput } from "../time/parse-time.js";
import type { InputItem } from "./items.js";
import type { InputOptions } from "./options.js";
import { type FileSummary, hasFrames, requireMessages } from "./summary.js";
import { TimeWindow, UTC_INTERVAL } from "./window.js";

/** Which of an input's messages to select. */
export interface SelectOptions {
  /** Only these types: numbers, or names such as "eop". */
  type?: number | TypeName | readonly (number | TypeName)[];
  /** Only those that end in this window, both ends included. */
  from?: TimeInput;
  to?: TimeInput;
  /** Only those whose fields differ from the last of their satellite, type and subject, on either signal. */
  changes?: boolean;
}

/** At most this many messages wait for the type 33s that convert a UTC bound to GPS time. */
const MAX_WAITING = 4096;

/** Passes on the frames that lie in a time window, in order. */
class WindowFilter {
  private readonly window: TimeWindow;
  private waiting: Frame[] = [];
  private firstSeconds = Number.NaN;
  private hasWarnedOfNoWeek = false;

  constructor(
    private readonly options: SelectOptions & InputOptions,
    private readonly next: (frame: Frame) => void,
  ) {
    this.window = new TimeWindow(options);
  }

  push(frame: Frame): void {
    const { seconds } = frame;
    if (seconds === null) {
      if (!this.hasWarnedOfNoWeek)
        this.options.onWarning?.("messages with no week are left out of the window", frame.file, "no-week");
      this.hasWarnedOfNoWeek = true;
      return;
    }
    const { window, waiting } = this;
    window.add(frame);
    if (Number.isNaN(this.firstSeconds)) this.firstSeconds = seconds;
    const hasAllType33s = Math.abs(seconds - this.firstSeconds) > UTC_INTERVAL && window.hasVotes;
    if (!hasAllType33s && waiting.length < MAX_WAITING && window.awaitsVotes(waiting[0]?.seconds ?? seconds)) {
      waiting.push(frame.copy());
      return;
    }
    if (waiting.length > 0) this.end();
    this.pass(frame);
  }

  end(): void {
    for (const frame of this.waiting.splice(0)) this.pass(frame);
  }

  private pass(frame: Frame): void {
    const seconds = frame.seconds ?? 0;
    if (!this.window.isBefore(seconds) && !this.window.isAfter(seconds)) this.next(frame);
  }
}

/**
 * The frames of an input that the options select, in batches that are never empty. Throws `DataError` if the input has
 * no frame at all, or if a UTC bound of the window can't be converted to GPS time.
 */
export async function* selectFrames(
  batches: AsyncIterable<InputItem[]>,
  options: SelectOptions & InputOptions,
): AsyncGenerator<Frame[]> {
  const types = options.type === undefined ? null : parseTypes(options.type);
  const changes = options.changes ? new ChangeFilter() : null;
  const selected: Frame[] = [];
  const select = (frame: Frame): void => {
    if ((types?.includes(frame.type) ?? true) && (changes?.isNew(frame) ?? true)) selected.push(frame);
  };
  const window = (options.from ?? options.to) === undefined ? null : new WindowFilter(options, select);
  const summaries: FileSummary[] = [];
  for await (const items of batches) {
    for (const item of items) {
      if (item.kind === "end-of-file") summaries.push(item.summary);
      else if (item.kind === "frame" && window) window.push(item);
      else if (item.kind === "frame") select(item);
    }
    if (selected.length > 0) yield selected.splice(0);
  }
  window?.end();
  if (selected.length > 0) yield selected;
  requireMessages(summaries, hasFrames);
}
