import { Backlog, type Stage } from "./stage.js";

/** Floats in one block, which is 20 symbols. */
const BLOCK = 40;
/** The estimate remembers about this many blocks, and waits for as many at the start. */
const MEMORY = 10;

/** Turns complex symbols into real ones. Squaring takes the data out, and leaves twice the angle of its axis. */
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
    if (this.primed || length >= MEMORY * BLOCK) this.project(length - (length % BLOCK));
  }

  flush(): void {
    this.project(this.backlog.values.length);
    this.next.flush();
  }

  private project(length: number): void {
    const { values } = this.backlog;
    if (!this.primed)
      for (let at = 0; at < Math.min(length, MEMORY * BLOCK); at += BLOCK) this.learn(values.subarray(at, at + BLOCK));
    this.primed ||= length > 0;
    const symbols = new Float32Array(length / 2);
    for (let at = 0; at < length; at += BLOCK) {
      const end = Math.min(length, at + BLOCK);
      this.learn(values.subarray(at, end));
      // Halved, so that the largest floats can't overflow.
      const [cosine, sine] = [Math.cos(this.angle) / 2, Math.sin(this.angle) / 2];
      for (let index = at; index < end; index += 2)
        symbols[index / 2] = values[index] * cosine + values[index + 1] * sine;
    }
    this.backlog.drop(length);
    this.next.push(symbols);
  }

  private learn(block: Float32Array): void {
    let real = 0;
    let imaginary = 0;
    let power = Number.MIN_VALUE;
    for (let index = 0; index < block.length; index += 2) {
      const [i, q] = [block[index], block[index + 1]];
      real += i * i - q * q;
      imaginary += 2 * i * q;
      power += i * i + q * q;
    }
    // Each block counts the same, so that a wild value spoils only its own.
    this.real += real / power - this.real / MEMORY;
    this.imaginary += imaginary / power - this.imaginary / MEMORY;
    // Of the axis's two directions, the one nearer the last keeps the polarity.
    const turn = Math.atan2(this.imaginary, this.real) / 2 - this.angle;
    this.angle = (this.angle + turn - Math.PI * Math.round(turn / Math.PI)) % (2 * Math.PI);
  }
}
