import { Backlog, type Stage } from "./stage.js";

/** A block is 20 complex symbols. */
const BLOCK_FLOATS = 40;
/** The time constant of the phase estimate. Output starts once this many blocks have arrived. */
const AVERAGED_BLOCKS = 10;

/** Projects complex symbols onto the data axis. Squaring removes the BPSK data and leaves twice the axis's angle. */
export class AxisFinder implements Stage {
  private readonly backlog = new Backlog();
  private primed = false;
  private real = 0;
  private imaginary = 0;
  private angle = 0;

  constructor(private readonly next: Stage) {}

  push(values: Float32Array): void {
    this.backlog.add(values);
    const { length } = this.backlog.values;
    if (this.primed || length >= AVERAGED_BLOCKS * BLOCK_FLOATS) this.project(length - (length % BLOCK_FLOATS));
  }

  flush(): void {
    this.project(this.backlog.values.length);
    this.next.flush();
  }

  private project(length: number): void {
    const { values } = this.backlog;
    if (!this.primed)
      for (let at = 0; at < Math.min(length, AVERAGED_BLOCKS * BLOCK_FLOATS); at += BLOCK_FLOATS)
        this.updateEstimate(values.subarray(at, at + BLOCK_FLOATS));
    this.primed ||= length > 0;
    const symbols = new Float32Array(length / 2);
    for (let at = 0; at < length; at += BLOCK_FLOATS) {
      const end = Math.min(length, at + BLOCK_FLOATS);
      this.updateEstimate(values.subarray(at, end));
      // The factors are halved so that the sum can't overflow a 32-bit float.
      const [cosine, sine] = [Math.cos(this.angle) / 2, Math.sin(this.angle) / 2];
      for (let index = at; index < end; index += 2)
        symbols[index / 2] = values[index] * cosine + values[index + 1] * sine;
    }
    this.backlog.drop(length);
    this.next.push(symbols);
  }

  private updateEstimate(block: Float32Array): void {
    let real = 0;
    let imaginary = 0;
    let power = Number.MIN_VALUE;
    for (let index = 0; index < block.length; index += 2) {
      const [i, q] = [block[index], block[index + 1]];
      real += i * i - q * q;
      imaginary += 2 * i * q;
      power += i * i + q * q;
    }
    // Each block is normalised by its power, so an outlier affects only its own block.
    this.real += real / power - this.real / AVERAGED_BLOCKS;
    this.imaginary += imaginary / power - this.imaginary / AVERAGED_BLOCKS;
    // The angle is ambiguous by 180°. Taking the one nearer the previous estimate preserves the polarity.
    const change = Math.atan2(this.imaginary, this.real) / 2 - this.angle;
    this.angle = (this.angle + change - Math.PI * Math.round(change / Math.PI)) % (2 * Math.PI);
  }
}
