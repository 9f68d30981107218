/** Soft symbols, where a positive value means bit 0. Floats may have any magnitude, but must be finite. */
export type Soft = Int8Array | Float32Array;

const CAPACITY = 1 << 17;
/** When floats are converted to 8 bits, each window is scaled so that its geometric mean has this value. */
const TYPICAL_LEVEL = 24;

/** The recent part of a stream of symbols, addressed by position in the stream. */
export class SymbolBuffer {
  /** The position after the last symbol. */
  end = 0;
  private first = 0;
  private store: Soft | null = null;
  private memory = new ArrayBuffer(0);
  private floatBits: Int32Array = new Int32Array(0);

  /** Appends as many symbols as fit and returns that count. A full buffer first discards those before `keepFrom`. */
  append(symbols: Soft, keepFrom: number): number {
    if (!this.store) {
      this.memory = new ArrayBuffer(CAPACITY * symbols.BYTES_PER_ELEMENT);
      this.store = symbols instanceof Int8Array ? new Int8Array(this.memory) : new Float32Array(this.memory);
      this.floatBits = new Int32Array(this.memory);
    }
    if (this.end - this.first === CAPACITY) {
      this.store.copyWithin(0, keepFrom - this.first);
      this.first = keepFrom;
    }
    const part = symbols.subarray(0, CAPACITY - (this.end - this.first));
    this.store.set(part, this.end - this.first);
    this.end += part.length;
    return part.length;
  }

  /** Copies `count` symbols into `window`, and pads it with erasures to the length `padded`. */
  load(position: number, count: number, padded: number, window: Int8Array): void {
    const { store } = this;
    const start = position - this.first;
    // The constructor is quicker than `subarray`, and this runs for every message.
    if (store instanceof Int8Array) window.set(new Int8Array(this.memory, start, count));
    else if (store) {
      const gain = TYPICAL_LEVEL / this.geometricMean(start, count);
      for (let index = 0; index < count; index++) {
        window[index] = ((Math.max(-127, Math.min(127, store[start + index] * gain)) + 128.5) | 0) - 128;
      }
    }
    for (let index = count; index < padded; index++) window[index] = 0;
  }

  /** This mean is robust to outliers. A float's bits, read as an integer, approximate its logarithm. */
  private geometricMean(start: number, count: number): number {
    let sum = 0;
    let nonZero = 0;
    for (let index = start; index < start + count; index++) {
      const logarithm = this.floatBits[index] & 0x7fffffff;
      sum += logarithm;
      if (logarithm !== 0) nonZero++;
    }
    return 2 ** (sum / Math.max(nonZero, 1) / 2 ** 23 - 127);
  }
}
