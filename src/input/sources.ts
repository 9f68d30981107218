// All that a program may give as input, brought to one form.
import type { Chunk } from "../arguments.js";
import { bytesOf, isBuiltIn, requireBytes, wrongKind } from "../arguments.js";
import { UsageError } from "../errors.js";
import { printable } from "../text.js";

/** A file's content, whole or in chunks: bytes, text, a `Blob` or `File`, a `fetch` response, a Node or web stream. A string is content, not a path. */
export type Data = Chunk | Blob | Response | Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Uint8Array>;

/** One file or stream, with a name. */
export interface Source {
  /** For messages about it. */
  readonly name: string;
  /** A function opens the content afresh each time, which lets a replay of many files keep few of them open. */
  readonly data: Data | PromiseLike<Data> | (() => Data);
  /** When a live source pauses, every whole message comes out, without waiting for what might tell its week. */
  readonly live?: boolean;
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
  return { name, data: input.data as Data, live: has(input, "live") && Boolean(input.live) };
}

export function sourcesOf(input: Input): readonly Source[] {
  const isList = Array.isArray(input) || input instanceof Set || isBuiltIn(input, "FileList");
  const items = isList ? [...(input as Iterable<unknown>)] : [];
  return isList && items.every(isFile) ? items.map(sourceOf) : [sourceOf(input)];
}

/** Whether the source can be read more than once. */
export function isRepeatable({ data, live }: Source): boolean {
  return !live && (typeof data === "function" || typeof data === "string" || isBlob(data) || bytesOf(data) !== null);
}

/** Not every browser can iterate over a stream. */
async function* streamed(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    reader.cancel().catch(() => {});
  }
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
  throw wrongKind(WANTED, data);
}

export async function* chunksOf({ data }: Source): AsyncGenerator<Uint8Array> {
  for await (const piece of piecesOf(await (typeof data === "function" ? data() : data))) yield requireBytes(piece);
}

/** Marks the place among a live source's chunks at which the source paused. */
export const PAUSED = Symbol("paused");
export type Chunks = AsyncGenerator<Uint8Array | typeof PAUSED>;
