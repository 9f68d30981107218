import { FRAME_BITS } from "../../bits/crc24q.js";
import { MAX_OVERLAP_BITS } from "../../bits/frame-finder.js";
import { counted } from "../../util/text.js";
import type { Sink } from "../sink.js";

/** A chain of damaged messages at the start is followed back through this many bare preambles. */
const MAX_NEAR_MISSES = 4096;

const MAX_UNDECIDED = 8;

/**
 * Accounts for what lies around the good messages of a stream that has no container. Bits count as a damaged message
 * only if they start as one does, or take exactly one's place in a stream that has nothing else.
 */
export class GapCounter {
  private readonly length: number;
  private readonly slack: number;
  private leadIn = 0;
  private previousEnd: number | null = null;
  private readonly nearMisses = new Set<number>();
  /** Whether messages follow each other with nothing between. Symbols always do; bits may lie in a wrapper. */
  private isGapless: boolean;
  /** Gaps of a whole number of messages, which are lost messages if the stream turns out to be gapless. */
  private readonly undecided: { at: number; count: number }[] = [];

  /** `stride` is the distance from one message to the next, padding included. */
  constructor(
    private readonly sink: Sink,
    private readonly unit: "bit" | "symbol",
    private readonly stride = unit === "bit" ? FRAME_BITS : 2 * FRAME_BITS,
    /** How many came before this stream in its file. */
    private readonly origin = 0,
  ) {
    this.length = unit === "bit" ? FRAME_BITS : 2 * FRAME_BITS;
    this.isGapless = unit === "symbol";
    this.slack = (MAX_OVERLAP_BITS * this.length) / FRAME_BITS;
  }

  /** A preamble whose CRC fails. */
  nearMiss(position: number): void {
    if (this.nearMisses.size < MAX_NEAR_MISSES) this.nearMisses.add(position);
  }

  /** Call before a good message is handed on. */
  arrive(position: number): void {
    if (this.previousEnd === null) this.leading(position);
    else if (position !== this.previousEnd) this.between(this.previousEnd, position - this.previousEnd);
    else if (!this.isGapless) {
      this.isGapless = true;
      for (const { at, count } of this.undecided.splice(0)) this.lose(at, count);
    }
    this.previousEnd = position + this.stride;
    if (this.nearMisses.size > 0) this.nearMisses.clear();
  }

  end(total: number): void {
    for (const { count } of this.undecided.splice(0)) this.skip(count * this.stride);
    const from = this.previousEnd ?? 0;
    const whole = Math.floor((total - from + this.stride - this.length) / this.stride);
    const exact = this.previousEnd !== null && this.isGapless && total - from - whole * this.stride < this.slack;
    const lost = exact ? whole : this.chain(from, this.stride);
    this.lose(from, lost);
    const rest = total - from - lost * this.stride;
    this.skip(rest >= this.slack ? rest : 0);
    if (this.previousEnd !== null && rest >= this.slack) {
      this.sink.warn("cut-short", `it ends with ${counted(rest, this.unit)} that are no whole message`);
    }
    if (this.previousEnd === null) return;
    const [at, size] = rest > this.leadIn ? [total - rest, rest] : [0, this.leadIn];
    const { location } = this.sink.frame.reset(this.unit, this.origin + at);
    this.sink.warnOfUnread({ location, size }, this.origin + total, this.unit, 3 * this.stride);
  }

  private leading(position: number): void {
    const lost = this.chain(position - this.stride, -this.stride);
    const before = position - lost * this.stride;
    if (position % this.stride === 0 && before > 0) this.loseIfGapless(0, position / this.stride);
    else {
      this.lose(before, lost);
      this.leadIn = before;
      this.skip(before);
    }
  }

  private between(from: number, gap: number): void {
    const count = Math.max(1, Math.round(gap / this.stride));
    const lastOnes = this.chain(from + gap - this.stride, -this.stride);
    if (gap <= this.slack) this.skip(gap);
    else if (this.unit === "symbol" || this.nearMisses.has(from)) this.lose(from, count);
    else if (Math.abs(gap - count * this.stride) <= this.slack) this.loseIfGapless(from, count);
    else {
      this.lose(from + gap - lastOnes * this.stride, lastOnes);
      this.skip(gap - lastOnes * this.stride);
    }
  }

  private loseIfGapless(at: number, count: number): void {
    if (this.isGapless) this.lose(at, count);
    else if (this.undecided.length < MAX_UNDECIDED) this.undecided.push({ at, count });
    else this.skip(count * this.stride);
  }

  private skip(length: number): void {
    this.sink.skip(`${this.unit}s outside messages`, length);
  }

  private chain(from: number, step: number): number {
    let count = 0;
    while (this.nearMisses.has(from + count * step)) count++;
    return count;
  }

  private lose(at: number, count: number): void {
    if (count <= 0) return;
    this.sink.frame.reset(this.unit, this.origin + at);
    this.sink.reject("preamble or CRC-24Q fails", "message", count);
  }
}
