import { OUTPUTS, STATES } from "./code.js";

export const MAX_STEPS = 1024;
export const ANY_STATE = -1;

/** A Viterbi decoder for one window of symbols at a time. */
export interface Viterbi {
  /** The input, two symbols per step, which the caller fills in. A positive value means bit 0, and 0 is an erasure. */
  readonly symbols: Int8Array;
  /** The output, one bit per step, MSB first. The last six steps only lead to the end state, and may be missing. */
  readonly bits: Uint8Array;
  /** Finds the likeliest path from `start`, which may be `ANY_STATE`, to `end`. */
  decode(steps: number, start: number, end: number): void;
}

// Symbols are quantised to weights with this mean and maximum, which fit the SIMD kernel's 8-bit path metrics.
const MEAN_WEIGHT = 10;
const MAX_WEIGHT = 31;

/** The scalar decoder. It is the reference for the SIMD kernel, and the fallback without WebAssembly SIMD. */
export class PlainViterbi implements Viterbi {
  readonly symbols = new Int8Array(2 * MAX_STEPS);
  readonly bits = new Uint8Array(MAX_STEPS / 8 + 1);
  /** For each step and state, whether the path came from the upper of its two predecessors. */
  private readonly decisions = new Uint8Array(MAX_STEPS * STATES);

  decode(steps: number, start: number, end: number): void {
    const weights = this.quantise(2 * steps);
    let metrics = new Int32Array(STATES).map((_, state) => (start === ANY_STATE || state === start ? 0 : 1 << 20));
    let next = new Int32Array(STATES);
    const costs = new Int32Array(4);
    for (let step = 0; step < steps; step++) {
      setBranchCosts(costs, weights[2 * step], weights[2 * step + 1]);
      for (let state = 0; state < STATES; state++) {
        const lower = metrics[state >> 1] + costs[OUTPUTS[state]];
        const upper = metrics[(state + STATES) >> 1] + costs[OUTPUTS[state + STATES]];
        this.decisions[step * STATES + state] = Number(upper < lower);
        next[state] = Math.min(lower, upper);
      }
      [metrics, next] = [next, metrics];
    }
    this.bits.fill(0);
    for (let step = steps - 1, state = end; step >= 0; step--) {
      this.bits[step >> 3] |= (state & 1) << (7 - (step & 7));
      state = (state + STATES * this.decisions[step * STATES + state]) >> 1;
    }
  }

  private quantise(count: number): Int8Array {
    const measured = this.symbols.subarray(0, count & ~15);
    const total = measured.reduce((sum, symbol) => sum + Math.abs(symbol), 0);
    const gain = Math.min(256 * MAX_WEIGHT, Math.floor((256 * MEAN_WEIGHT * measured.length) / Math.max(total, 1)));
    return this.symbols
      .subarray(0, count)
      .map((symbol) => Math.sign(symbol) * Math.min(MAX_WEIGHT, (Math.abs(symbol) * gain + 128) >> 8));
  }
}

/** Sets the cost of each of the four symbol pairs: the total weight of the received symbols that disagree with it. */
export function setBranchCosts(costs: Int32Array, first: number, second: number): void {
  for (let pair = 0; pair < 4; pair++)
    costs[pair] = Math.max(0, pair & 2 ? first : -first) + Math.max(0, pair & 1 ? second : -second);
}
