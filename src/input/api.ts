import { type Chunk, requireBytes } from "../arguments.js";
import type { EopStore } from "../eop/store.js";
import { EopTracker, type TrackerOptions } from "../eop/tracker.js";
import type { SinkListener } from "../formats/sink.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import type { FileDecoder } from "./file-decoder.js";
import { checkedReadOptions } from "./options.js";
import {
  collecting,
  hasBits,
  type InputOptions,
  lastOf,
  noMessages,
  openDecoder,
  readInSteps,
  readToEnd,
  requireMessages,
} from "./read-files.js";
import { type SelectOptions, selecting } from "./selection.js";
import type { Input } from "./sources.js";
import type { FileSummary } from "./summary.js";
import { PairWait, type WaitOptions } from "./waiting.js";

/**
 * Decodes one file or stream, in any format, as its chunks arrive. Each message comes out as soon as it has a week.
 * @example new Decoder().push(log)[0].sat; // "G10"
 */
export class Decoder {
  private readonly decoder: FileDecoder;
  private readonly ready: Message[] = [];

  constructor(given: InputOptions & { name?: string } = {}) {
    const options = checkedReadOptions(given);
    const frame = (each: Frame): void => void this.ready.push(decodeFrame(each, options.convention));
    this.decoder = openDecoder(options.name ?? "input", options, { frame });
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

  private run(steps: Generator<void>): Message[] {
    while (!steps.next().done);
    this.decoder.releaseDated();
    return this.ready.splice(0);
  }
}

/** Batches of whatever `take` makes of each frame. Throws `DataError` if there is no message at all. */
export async function* mapFrames<Item>(
  input: Input,
  options: InputOptions & SelectOptions,
  take: (frame: Frame) => Item | null,
): AsyncGenerator<Item[]> {
  const ready: Item[] = [];
  const summaries: FileSummary[] = [];

  const selection = selecting(options, (each) => {
    const item = take(each);
    if (item !== null) ready.push(item);
  });
  const frame = (each: Frame): void => selection.push(each);
  for await (const _ of readInSteps(input, collecting(options, summaries), { frame }))
    if (ready.length > 0) yield ready.splice(0);
  selection.end();
  if (ready.length > 0) yield ready;
  if (!summaries.some(hasBits)) throw noMessages(summaries);
}

/**
 * Every good message, in input order. Throws `DataError`, saying what the input looks like, if there is none.
 * @example (await readMessages(log, { type: [33] }).next()).value.deltaTLs; // 17
 */
export async function* readMessages(input: Input, given: InputOptions & SelectOptions = {}): AsyncGenerator<Message> {
  const options = checkedReadOptions(given);
  for await (const batch of mapFrames(input, options, (frame) => decodeFrame(frame, options.convention))) yield* batch;
}

/** What each file holds. */
export async function inspect(input: Input, options: InputOptions = {}): Promise<FileSummary[]> {
  return readToEnd(input, checkedReadOptions(options), { frame: () => {} });
}

export function fillStore(store: EopStore): Required<Pick<SinkListener, "frame" | "record">> {
  return { frame: (frame) => store.addFrame(frame), record: (record) => store.addRecord(record) };
}

/** Reads to the end, and throws `DataError` if that gave neither a message nor a RINEX record. */
export async function readAll(input: Input, options: InputOptions, listener: SinkListener): Promise<FileSummary[]> {
  const summaries = await readToEnd(input, options, listener);
  requireMessages(summaries);
  return summaries;
}

/** Reads into the store, a step at a time. */
export async function* fillInSteps(
  input: Input,
  store: EopStore,
  options: InputOptions & WaitOptions,
): AsyncGenerator<void, FileSummary[]> {
  const wait = new PairWait(store, options);
  const frame = (each: Frame): void => {
    store.addFrame(each);
    wait.hear(each);
  };
  const summaries: FileSummary[] = [];
  for await (const _ of readInSteps(input, collecting(options, summaries), { ...fillStore(store), frame })) {
    wait.report();
    yield;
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
  requireMessages(await lastOf(fillInSteps(input, tracker.store, checkedReadOptions(options))));
  return tracker;
}

/** For the functions that take a tracker in place of an input. */
export async function trackerOf(
  input: Input | EopTracker,
  options: Parameters<typeof readEop>[1],
): Promise<EopTracker> {
  return input instanceof EopTracker ? input : readEop(input, options);
}
