import type { Signal } from "../messages/satellite.js";
import { Backlog, type Stage } from "./stage.js";

/** L5's Neuman-Hofman overlay code, 0000110101, at one chip per millisecond (IS-GPS-705, 3.3.2.3). */
const NH10 = Float64Array.of(1, 1, 1, 1, -1, -1, 1, -1, 1, -1);
/** The sign of each 1 ms prompt within a symbol. L2C has a 20 ms symbol and no overlay code. */
export const OVERLAYS: Readonly<Record<Signal, Float64Array>> = { L5: NH10, L2C: new Float64Array(20).fill(1) };
/** The cost of changing the overlay phase, in units of a typical symbol's correlation. */
const CHANGE_PENALTY = 16;
/** Symbols are output in batches, once this many later symbols have contributed to the decision on their phase. */
const DECISION_DELAY = 96;
const BATCH_SYMBOLS = 32;
const MAX_BUFFERED = DECISION_DELAY + BATCH_SYMBOLS;
/** A symbol's weight is limited to this many typical symbols, so that an outlier can't change the phase. */
const MAX_SYMBOL_WEIGHT = 4;

/**
 * Removes the overlay code from 1 ms prompts and sums them into symbols. Dynamic programming finds the most likely
 * sequence of overlay phases, so the symbol boundary is found again after a dropped prompt.
 */
export class OverlayWiper implements Stage {
  private readonly backlog = new Backlog();
  private readonly scores: Float64Array;
  private readonly magnitudes: Float64Array;
  private readonly chips: number;
  /** For each buffered symbol and phase: its correlation, and the phase of the previous symbol. */
  private readonly correlations: Float32Array;
  private readonly predecessors: Uint8Array;
  private buffered = 0;
  /** The running geometric mean of each symbol's largest correlation. */
  private typical = 0;

  /** `lanes` is the number of floats per value: 1 for real prompts, 2 for complex ones. */
  constructor(
    private readonly overlay: Float64Array,
    private readonly lanes: number,
    private readonly next: Stage,
  ) {
    this.chips = overlay.length;
    this.scores = new Float64Array(this.chips);
    this.magnitudes = new Float64Array(this.chips);
    this.predecessors = new Uint8Array(MAX_BUFFERED * this.chips);
    this.correlations = new Float32Array(MAX_BUFFERED * this.chips * lanes);
  }

  push(values: Float32Array): void {
    this.backlog.add(values);
    const all = this.backlog.values;
    let at = 0;
    for (; at + (2 * this.chips - 1) * this.lanes <= all.length; at += this.chips * this.lanes) this.correlate(all, at);
    this.backlog.drop(at);
  }

  flush(): void {
    // The last symbol is complete only in some phases. It is used if the best phase is one of them.
    const rest = this.backlog.values;
    if ((this.bestPhase + this.chips) * this.lanes <= rest.length) {
      const padded = new Float32Array(2 * this.chips * this.lanes);
      padded.set(rest);
      this.correlate(padded, 0);
      this.backlog.drop(this.chips * this.lanes);
    }
    this.emit(this.buffered);
    this.next.flush();
  }

  private get bestPhase(): number {
    let bestPhase = 0;
    for (let phase = 1; phase < this.chips; phase++) if (this.scores[phase] > this.scores[bestPhase]) bestPhase = phase;
    return bestPhase;
  }

  private correlate(values: Float32Array, at: number): void {
    const { lanes, scores, magnitudes, bestPhase, overlay, chips } = this;
    let largest = 0;
    for (let phase = 0; phase < chips; phase++) {
      let power = 0;
      for (let lane = 0; lane < lanes; lane++) {
        let sum = 0;
        for (let chip = 0; chip < chips; chip++) sum += overlay[chip] * values[at + (phase + chip) * lanes + lane];
        this.correlations[(this.buffered * chips + phase) * lanes + lane] = sum / chips;
        power += sum * sum;
      }
      magnitudes[phase] = Math.sqrt(power);
      largest = Math.max(largest, magnitudes[phase]);
    }
    if (largest > 0) this.typical = this.typical === 0 ? largest : this.typical * (largest / this.typical) ** (1 / 16);
    const unit = Math.max(this.typical, largest / MAX_SYMBOL_WEIGHT, Number.MIN_VALUE);
    const best = scores[bestPhase];
    for (let phase = 0; phase < chips; phase++) {
      const stays = scores[phase] - best >= -CHANGE_PENALTY;
      this.predecessors[this.buffered * chips + phase] = stays ? phase : bestPhase;
      scores[phase] = (stays ? scores[phase] - best : -CHANGE_PENALTY) + magnitudes[phase] / unit;
    }
    if (++this.buffered === MAX_BUFFERED) this.emit(BATCH_SYMBOLS);
  }

  private emit(count: number): void {
    const { lanes } = this;
    const symbols = new Float32Array(count * lanes);
    for (let index = this.buffered - 1, phase = this.bestPhase; index >= 0; index--) {
      for (let lane = 0; index < count && lane < lanes; lane++) {
        symbols[index * lanes + lane] = this.correlations[(index * this.chips + phase) * lanes + lane];
      }
      phase = this.predecessors[index * this.chips + phase];
    }
    this.correlations.copyWithin(0, count * this.chips * lanes);
    this.predecessors.copyWithin(0, count * this.chips);
    this.buffered -= count;
    this.next.push(symbols);
  }
}
