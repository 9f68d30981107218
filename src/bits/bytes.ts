/** The chunks end to end, in fresh memory. */
export function concat(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** Bytes that gather over many small chunks, in linear time. */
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

  /** Valid until the next `add`. */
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

/** Hands out short runs of bytes, cut from larger ones, since a buffer of its own for each is slow to make. */
export class BytePool {
  private rest = new Uint8Array();
  private used = 0;

  take(length: number): Uint8Array {
    if (this.used + length > this.rest.length) [this.rest, this.used] = [new Uint8Array(Math.max(8192, length)), 0];
    this.used += length;
    return this.rest.subarray(this.used - length, this.used);
  }
}
