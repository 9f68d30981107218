// Converts every kind of input that a program may give into named sources of bytes.
import type { Chunk } from "../util/arguments.js";
import { bytesOf, isBuiltIn, requireBytes, wrongTypeError } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { printable } from "../util/text.js";

/** A file's content, whole or in chunks: bytes, text, a `Blob` or `File`, a `fetch` response, a Node or web stream. A string is content, not a path. */
export type Data = Chunk | Blob | Response | Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Uint8Array>;

/** One file or stream, with a name. */
export interface Source {
  /** The name to use in warnings and errors. */
  readonly name: string;
  /** A function opens the content again each time, which lets a replay of many files keep few of them open. */
  readonly data: Data | PromiseLike<Data> | (() => Data);
  /** When a live source pauses, every whole message comes out, without waiting for data that might give its week. */
  readonly live?: boolean;
  /** @internal Called after each batch that has a message or a RINEX record. */
  readonly onMessage?: () => void;
  /** @internal The folder that it was found in. */
  readonly archive?: string;
}

/** One file, or several. A list of bytes or strings is the chunks of one file. */
export type Input = Data | PromiseLike<Data> | Source | Iterable<Source | Blob | Response>;

const WANTED = "bytes, text, a Blob, a Response, a stream, a { name, data }, or a list of files";

function has<Key extends PropertyKey>(value: unknown, key: Key): value is Record<Key, unknown> {
  return typeof value === "object" && value !== null && key in value;
}

const isBlob = (value: unknown): value is Blob => has(value, "stream") && has(value, "size");
const isResponse = (value: unknown): value is Response => has(value, "bodyUsed") && has(value, "ok");
const isFile = (value: unknown): boolean => has(value, "data") || isBlob(value) || isResponse(value);

function sourceOf(input: unknown): Source {
  const given = has(input, "name") ? input.name : isResponse(input) ? input.url : "";
  const name = typeof given === "string" && given !== "" ? given : "input";
  if (!has(input, "data")) return { name, data: input as Data };
  const { data, live, archive, onMessage } = input as Source;
  return { name, data, live: Boolean(live), archive, onMessage };
}

/** An iterable holds either files or the chunks of one file. Its first item tells which, and chunks stay lazy. */
function sourcesIn(iterable: Iterable<unknown>): Source[] {
  const iterator = iterable[Symbol.iterator]();
  const first = iterator.next();
  let unread: IteratorResult<unknown> | null = first;
  const resumed: Iterator<unknown> = {
    next(): IteratorResult<unknown> {
      const step = unread ?? iterator.next();
      unread = null;
      return step;
    },
    return: () => iterator.return?.() ?? { done: true, value: undefined },
  };
  const items = { [Symbol.iterator]: () => resumed };
  return isFile(first.value) ? [...items].map(sourceOf) : [{ ...sourceOf(iterable), data: items as Data }];
}

export function sourcesOf(input: Input): readonly Source[] {
  const isList = Array.isArray(input) || input instanceof Set || isBuiltIn(input, "FileList");
  const isOtherIterable = !isList && has(input, Symbol.iterator) && !has(input, Symbol.asyncIterator);
  if (isOtherIterable && !isFile(input) && bytesOf(input) === null) return sourcesIn(input as Iterable<unknown>);
  const items = isList ? [...(input as Iterable<unknown>)] : [];
  return isList && items.every(isFile) ? items.map(sourceOf) : [sourceOf(input)];
}

/** Whether the source can be read more than once. */
export function isRepeatable({ data, live }: Source): boolean {
  return !live && (typeof data === "function" || typeof data === "string" || isBlob(data) || bytesOf(data) !== null);
}

/** Not every browser can iterate over a stream. */
function streamed(stream: ReadableStream<Uint8Array>): AsyncIterable<Uint8Array> {
  const reader = stream.getReader();
  const iterator: AsyncIterator<Uint8Array> = {
    next: () => reader.read() as Promise<IteratorResult<Uint8Array>>,
    async return(): Promise<IteratorResult<Uint8Array>> {
      reader.cancel().catch(() => {});
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.asyncIterator]: () => iterator };
}

function piecesOf(data: unknown): Iterable<unknown> | AsyncIterable<unknown> {
  const bytes = bytesOf(data);
  if (bytes) return [bytes];
  if (isBlob(data)) return streamed(data.stream());
  if (isResponse(data)) {
    if (!data.ok)
      throw new UsageError(`the request${data.url && ` for ${printable(data.url)}`} failed with status ${data.status}`);
    if (data.bodyUsed) throw new UsageError("the response's body has been read already");
    return data.body ? piecesOf(data.body) : [];
  }
  if (has(data, "getReader")) return streamed(data as ReadableStream<Uint8Array>);
  if (has(data, Symbol.asyncIterator) || has(data, Symbol.iterator)) return data as AsyncIterable<unknown>;
  throw wrongTypeError(WANTED, data);
}

/** Aborting `closing` closes the source, even while it sends nothing. */
export async function* chunksOf({ data }: Source, closing?: AbortSignal): AsyncGenerator<Uint8Array> {
  const pieces = piecesOf(await (typeof data === "function" ? data() : data));
  const iterator = Symbol.asyncIterator in pieces ? pieces[Symbol.asyncIterator]() : pieces[Symbol.iterator]();
  const close = (): void => {
    // A Node stream's iterator would not return before its next chunk.
    if (has(pieces, "destroy") && typeof pieces.destroy === "function") pieces.destroy();
    Promise.resolve(iterator.return?.()).catch(() => {});
  };
  if (closing?.aborted) return close();
  closing?.addEventListener("abort", close);
  try {
    for await (const piece of { [Symbol.asyncIterator]: () => iterator as AsyncIterator<unknown> })
      yield requireBytes(await piece);
  } catch (error) {
    if (!closing?.aborted) throw error;
  } finally {
    closing?.removeEventListener("abort", close);
  }
}
