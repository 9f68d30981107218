import type { EopStore } from "../eop/store.js";
import { EopTracker, type TrackerOptions } from "../eop/tracker.js";
import { decodeFrame } from "../messages/decode.js";
import type { Message, SelectedMessage } from "../messages/records.js";
import type { TypeName } from "../messages/type-names.js";
import { type Chunk, requireBytes } from "../util/arguments.js";
import { FileDecoder } from "./file-decoder.js";
import type { InputItem } from "./items.js";
import { checkedReadOptions, type InputOptions } from "./options.js";
import { readInput } from "./read.js";
import { type SelectOptions, selectFrames } from "./selection.js";
import type { Input } from "./sources.js";
import { type FileSummary, requireMessages } from "./summary.js";
import { PairWait, type WaitOptions } from "./waiting.js";

/**
 * Decodes one file or stream, in any format, as its chunks arrive. Each message is returned as soon as it has a week.
 * @example new Decoder().push(log)[0].sat; // "G10"
 */
export class Decoder {
  private readonly decoder: FileDecoder;
  private readonly options: InputOptions & { name?: string };

  constructor(options: InputOptions & { name?: string } = {}) {
    this.options = checkedReadOptions(options);
    this.decoder = new FileDecoder(this.options.name ?? "input", this.options);
  }

  /** Returns the messages that the chunk completes. */
  push(chunk: Chunk): Message[] {
    return this.run(this.decoder.push(requireBytes(chunk)));
  }

  /** For a live source that has paused: returns the messages that were waiting for their week or their format. */
  flush(): Message[] {
    return this.run(this.decoder.flush());
  }

  /** Returns the last messages. */
  end(): Message[] {
    return this.run(this.decoder.end());
  }

  /** What has been read so far; complete after `end`. */
  get summary(): FileSummary {
    return this.decoder.summary;
  }

  private run(batches: Iterable<InputItem[]>): Message[] {
    const messages: Message[] = [];
    const decode = (items: InputItem[]): void => {
      for (const item of items) if (item.kind === "frame") messages.push(decodeFrame(item, this.options.convention));
    };
    for (const items of batches) decode(items);
    decode(this.decoder.takeFramesWithKnownWeek());
    return messages;
  }
}

/**
 * The valid messages of the given types, in input order. Throws `DataError` if the input has no message of any type.
 * @example (await readMessages(log, { type: [33] }).next()).value.deltaTLs; // 17
 */
export function readMessages<Type extends number | TypeName>(
  input: Input,
  options: InputOptions & Omit<SelectOptions, "type"> & { type: Type | readonly Type[] },
): AsyncGenerator<SelectedMessage<Type>>;
/** Every valid message, in input order. Throws `DataError`, saying what the input looks like, if there is none. */
export function readMessages(input: Input, options?: InputOptions & SelectOptions): AsyncGenerator<Message>;
export async function* readMessages(input: Input, given: InputOptions & SelectOptions = {}): AsyncGenerator<Message> {
  const options = checkedReadOptions(given);
  for await (const frames of selectFrames(readInput(input, options), options))
    yield* frames.map((frame) => decodeFrame(frame, options.convention));
}

/** What each file holds. */
export async function inspect(input: Input, options: InputOptions = {}): Promise<FileSummary[]> {
  const summaries: FileSummary[] = [];
  for await (const items of readInput(input, checkedReadOptions(options)))
    for (const item of items) if (item.kind === "end-of-file") summaries.push(item.summary);
  return summaries;
}

/** Adds the input's Earth orientation data to the store, and returns the summary of each file. */
export async function fillStore(
  store: EopStore,
  input: Input,
  options: InputOptions & WaitOptions,
): Promise<FileSummary[]> {
  const summaries: FileSummary[] = [];
  const wait = new PairWait(store, options);
  for await (const items of readInput(input, options)) {
    for (const item of items) {
      store.add(item);
      if (item.kind === "frame") wait.add(item);
      else if (item.kind === "end-of-file") summaries.push(item.summary);
    }
    wait.report();
  }
  return summaries;
}

/**
 * A tracker that holds all the Earth orientation data of the input.
 * @example (await readEop(log)).at("2017-01-01T00:00:00Z").ut1MinusUtc.toFixed(2); // "0.59"
 */
export async function readEop(
  input: Input,
  options: InputOptions & TrackerOptions & WaitOptions = {},
): Promise<EopTracker> {
  const tracker = new EopTracker(options);
  requireMessages(await fillStore(tracker.store, input, checkedReadOptions(options)));
  return tracker;
}

/** For the functions that take a tracker in place of an input. */
export async function trackerOf(
  input: Input | EopTracker,
  options: Parameters<typeof readEop>[1],
): Promise<EopTracker> {
  return input instanceof EopTracker ? input : readEop(input, options);
}
