/** Concatenates the chunks into a new array. */
export function concat(chunks: readonly Uint8Array[]): Uint8Array {
  const result = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    result.set(chunk, offset);
    offset += chunk.length;
  }
  return result;
}

/** A growable byte array. Appending takes amortised linear time. */
export class ByteBuffer {
  length = 0;
  private store: Uint8Array = new Uint8Array(256);

  add(chunk: Uint8Array): void {
    const needed = this.length + chunk.length;
    if (needed > this.store.length) {
      const { bytes } = this;
      this.store = new Uint8Array(2 * needed);
      this.store.set(bytes);
    }
    this.store.set(chunk, this.length);
    this.length = needed;
  }

  /** A view of the content, valid until the next `add`. */
  get bytes(): Uint8Array {
    return this.store.subarray(0, this.length);
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let offset = 0; offset < bytes.length; offset += size) yield bytes.subarray(offset, offset + size);
}

/**
 * Allocates short arrays as views of larger ones, because creating an ArrayBuffer for each is slow.
 * This saves a third of the time of `simulate`: 2.4 s instead of 3.6 s for a million messages.
 */
export class BytePool {
  private block = new Uint8Array();
  private used = 0;

  take(length: number): Uint8Array {
    if (this.used + length > this.block.length) [this.block, this.used] = [new Uint8Array(Math.max(8192, length)), 0];
    this.used += length;
    return this.block.subarray(this.used - length, this.used);
  }
}
