import { DataError, type Reason } from "../errors.js";
import type { PlacedWarning, Rejection, SinkListener } from "../formats/sink.js";
import { printable } from "../text.js";
import type { WarningKind } from "../warning-kinds.js";
import { type UnpackListener, unpacked } from "./archives/unpack.js";
import { FileDecoder } from "./file-decoder.js";
import type { ReadOptions } from "./options.js";
import { type Chunks, chunksOf, type Input, PAUSED, sourcesOf } from "./sources.js";
import { type FileSummary, recordsIn } from "./summary.js";

/** How to read an input, and whom to tell of what is found on the way. */
export interface InputOptions extends ReadOptions {
  /** @internal */
  onExtras?: UnpackListener["onExtras"];
  /** Called for each message, line or record that is damaged. */
  onRejection?(rejection: Rejection): void;
  /** `file` is empty for a warning about the input as a whole. Programs go by `kind`. */
  onWarning?(text: string, file: string, kind: WarningKind): void;
  /** Called when a file has been read to its end. */
  onFile?(summary: FileSummary): void;
}

/** What a follower wants to know of a source that may never end. */
export interface LiveListener {
  paused?(): void;
  /** With this, a source whose start shows no format is not refused, but tried afresh from there. */
  unrecognised?(reason: Reason): void;
}

const PAUSE_MS = 200;
/** A chunk this large is a file being piped, not a receiver talking. */
const BULK_BYTES = 16384;

/** Marks where the waits between chunks have added up to a pause. */
async function* withPauses(chunks: AsyncGenerator<Uint8Array>): Chunks {
  let waited = 0;
  try {
    for (;;) {
      const next = chunks.next();
      const since = performance.now();
      let timer: ReturnType<typeof setTimeout> | undefined;
      const pause = new Promise<typeof PAUSED>((resolve) => {
        timer = setTimeout(resolve, Math.max(0, PAUSE_MS - waited), PAUSED);
      });
      const paused = (await Promise.race([next, pause]).finally(() => clearTimeout(timer))) === PAUSED;
      if (paused) yield PAUSED;
      const { done, value } = await next;
      if (done) return;
      waited = paused || value.length >= BULK_BYTES ? 0 : waited + performance.now() - since;
      yield value;
    }
  } finally {
    // This is not awaited, because a silent source would never finish closing.
    chunks.return(undefined).catch(() => {});
  }
}

export function openDecoder(name: string, options: InputOptions, listener: SinkListener): FileDecoder {
  return new FileDecoder(name, options, {
    ...listener,
    rejection(rejection: Rejection): void {
      listener.rejection?.(rejection);
      options.onRejection?.(rejection);
    },
    warning(warning: PlacedWarning): void {
      listener.warning?.(warning);
      options.onWarning?.(warning.message, name, warning.kind);
    },
  });
}

/** Reads the files in turn into `listener`, yielding whenever it may have something to hand on. */
export async function* readInSteps(
  input: Input,
  options: InputOptions,
  listener: SinkListener & LiveListener,
): AsyncGenerator<void, FileSummary[]> {
  const summaries: FileSummary[] = [];
  for (const source of sourcesOf(input)) {
    const opened = source.live ? withPauses(chunksOf(source)) : chunksOf(source);
    for await (const { name, chunks, archive = source.archive } of unpacked(source.name, opened, options)) {
      let decoder = openDecoder(name, options, listener);
      for await (const chunk of chunks) {
        if (chunk === PAUSED) listener.paused?.();
        yield* chunk === PAUSED ? decoder.flush() : decoder.push(chunk);
        while (decoder.refusal && listener.unrecognised) {
          listener.unrecognised(decoder.refusal);
          const { unread } = decoder;
          decoder = openDecoder(name, options, listener);
          yield* decoder.push(unread);
        }
        if (decoder.refusal) break;
      }
      yield* decoder.end();
      const summary = archive ? { ...decoder.summary, archive } : decoder.summary;
      summaries.push(summary);
      options.onFile?.(summary);
    }
  }
  return summaries;
}

/** Takes every step, and gives what comes after the last. */
export async function lastOf<Result>(steps: AsyncGenerator<void, Result>): Promise<Result> {
  for (;;) {
    const step = await steps.next();
    if (step.done) return step.value;
  }
}

export function readToEnd(input: Input, options: InputOptions, listener: SinkListener): Promise<FileSummary[]> {
  return lastOf(readInSteps(input, options, listener));
}

/** The same options, with each file's summary also put in a list. */
export function collecting<Options extends InputOptions>(options: Options, summaries: FileSummary[]): Options {
  const onFile = (summary: FileSummary): void => {
    summaries.push(summary);
    options.onFile?.(summary);
  };
  return { ...options, onFile };
}

export function hasBits(summary: FileSummary): boolean {
  return summary.messages > recordsIn(summary);
}

/** The error for input that gave nothing to work on, saying what each file holds instead. */
export function noMessages(summaries: readonly FileSummary[]): DataError {
  const reasons = summaries.map(({ file, problem, problemKind = "values-only" }) => ({
    kind: problemKind,
    message: `no CNAV message in ${printable(file)}: ${problem ?? "RINEX holds values, not messages"}`,
  }));
  return new DataError(reasons.length > 0 ? "" : "no input was given", { reasons });
}

/** Throws that error unless some file gave a message or a RINEX record. */
export function requireMessages(summaries: readonly FileSummary[]): void {
  if (summaries.every(({ messages }) => messages === 0)) throw noMessages(summaries);
}
