import { concat } from "../../bits/bytes.js";
import { type Chunks, PAUSED } from "../pauses.js";

/** Reads a stream of chunks, with look-ahead. */
export class Cursor {
  bytes: Uint8Array = new Uint8Array();
  private hasPaused = false;

  constructor(private readonly chunks: Chunks) {}

  /** Waits for another chunk, or a pause. Returns false at the end. */
  private async pull(): Promise<boolean> {
    // The source may reuse its buffer, so the unread bytes are copied.
    this.bytes = this.bytes.slice();
    const { done, value } = await this.chunks.next();
    this.hasPaused = value === PAUSED;
    if (!done && value !== PAUSED) this.bytes = this.bytes.length > 0 ? concat([this.bytes, value]) : value;
    return !done;
  }

  /** Waits until `count` bytes are buffered. Returns false if the stream ends first. */
  async has(count: number): Promise<boolean> {
    while (this.bytes.length < count) if (!(await this.pull())) return false;
    return true;
  }

  /** Buffers bytes until `detect` can identify them. Returns null if the source pauses or ends first. */
  async sniff<Kind>(detect: (head: Uint8Array) => Kind | undefined): Promise<Kind | null> {
    for (;;) {
      const kind = this.bytes.length > 0 ? detect(this.bytes) : undefined;
      if (kind !== undefined) return kind;
      if (!(await this.pull()) || (this.hasPaused && this.bytes.length > 0)) return null;
    }
  }

  take(count: number): Uint8Array {
    const taken = this.bytes.subarray(0, count);
    this.bytes = this.bytes.subarray(taken.length);
    return taken;
  }

  async *upTo(count: number): AsyncGenerator<Uint8Array> {
    for (let left = count; left > 0 && (await this.has(1)); ) {
      const part = this.take(left);
      left -= part.length;
      yield part;
    }
  }

  async *rest(): Chunks {
    yield this.take(this.bytes.length);
    if (this.hasPaused) yield PAUSED;
    yield* this.chunks;
  }
}

/** One entry of an archive. Any part of `chunks` that the caller does not read is skipped. */
export interface Entry {
  readonly path: string;
  /** Null for a folder, a link or a device. */
  readonly chunks: Chunks | null;
}

/** Whether the bytes start with the signature. Undefined if there are too few bytes to decide. */
export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean | undefined {
  if (signature.some((byte, at) => at < bytes.length && bytes[at] !== byte)) return false;
  return bytes.length >= signature.length || undefined;
}
