/** A processing stage between correlator output and soft symbols. A complex value is two floats. */
export interface Stage {
  push(values: Float32Array): void;
  /** Passes the symbols that are still buffered to the next stage. */
  flush(): void;
}

/** A queue of values that a stage can't process until more arrive. */
export class Backlog {
  values: Float32Array = new Float32Array(0);

  add(more: Float32Array): void {
    const all = new Float32Array(this.values.length + more.length);
    all.set(this.values);
    all.set(more, this.values.length);
    this.values = all;
  }

  drop(count: number): void {
    this.values = this.values.subarray(count);
  }
}
