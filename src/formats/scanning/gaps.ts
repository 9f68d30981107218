import { FRAME_BITS } from "../../bits/crc24q.js";
import { MAX_OVERLAP_BITS } from "../../bits/frame-finder.js";
import { counted } from "../../util/text.js";
import type { Sink } from "../sink.js";

/** At most this many preambles with a failed CRC are remembered between two valid messages. */
const MAX_NEAR_MISSES = 4096;
const MAX_UNDECIDED_GAPS = 8;

/**
 * Counts the gaps around the valid messages of a stream that has no container. A gap counts as damaged messages only if
 * it starts with a preamble, or is a whole number of messages long in a gapless stream. Otherwise it is skipped.
 */
export class GapCounter {
  private readonly length: number;
  private readonly tolerance: number;
  private leadIn = 0;
  private previousEnd: number | null = null;
  private readonly nearMisses = new Set<number>();
  /** Whether messages follow each other directly. Symbols always do; bits may be inside an unknown wrapper. */
  private isGapless: boolean;
  /** Gaps that are a whole number of messages long. They are lost messages if the stream proves to be gapless. */
  private readonly undecided: { at: number; count: number }[] = [];

  /** `stride` is the distance from one message to the next, padding included. */
  constructor(
    private readonly sink: Sink,
    private readonly unit: "bit" | "symbol",
    private readonly stride = unit === "bit" ? FRAME_BITS : 2 * FRAME_BITS,
    /** The offset of this stream in its file, in bits or symbols. */
    private readonly origin = 0,
  ) {
    this.length = unit === "bit" ? FRAME_BITS : 2 * FRAME_BITS;
    this.isGapless = unit === "symbol";
    this.tolerance = (MAX_OVERLAP_BITS * this.length) / FRAME_BITS;
  }

  /** Records a preamble whose frame fails the CRC. */
  nearMiss(position: number): void {
    if (this.nearMisses.size < MAX_NEAR_MISSES) this.nearMisses.add(position);
  }

  /** Records a valid message. Call this before passing the message to the sink. */
  addMessage(position: number): void {
    if (this.previousEnd === null) this.countLeadingGap(position);
    else if (position !== this.previousEnd) this.countGap(this.previousEnd, position - this.previousEnd);
    else if (!this.isGapless) {
      this.isGapless = true;
      for (const { at, count } of this.undecided.splice(0)) this.reportLost(at, count);
    }
    this.previousEnd = position + this.stride;
    if (this.nearMisses.size > 0) this.nearMisses.clear();
  }

  end(total: number): void {
    for (const { count } of this.undecided.splice(0)) this.skip(count * this.stride);
    const from = this.previousEnd ?? 0;
    const whole = Math.floor((total - from + this.stride - this.length) / this.stride);
    const exact = this.previousEnd !== null && this.isGapless && total - from - whole * this.stride < this.tolerance;
    const lost = exact ? whole : this.countNearMisses(from, this.stride);
    this.reportLost(from, lost);
    const rest = total - from - lost * this.stride;
    this.skip(rest >= this.tolerance ? rest : 0);
    if (this.previousEnd === null) return;
    if (rest >= this.tolerance) {
      this.sink.frame.reset(this.unit, this.origin + total - rest);
      this.sink.warn("cut-short", `it ends with ${counted(rest, this.unit)} that hold no whole message`);
    }
    const [at, size] = rest > this.leadIn ? [total - rest, rest] : [0, this.leadIn];
    const { location } = this.sink.frame.reset(this.unit, this.origin + at);
    this.sink.warnOfUnread({ location, size }, this.origin + total, this.unit, 3 * this.stride);
  }

  private countLeadingGap(position: number): void {
    const lost = this.countNearMisses(position - this.stride, -this.stride);
    const before = position - lost * this.stride;
    if (position % this.stride === 0 && before > 0) this.reportLostIfGapless(0, position / this.stride);
    else {
      this.reportLost(before, lost);
      this.leadIn = before;
      this.skip(before);
    }
  }

  private countGap(from: number, gap: number): void {
    const count = Math.max(1, Math.round(gap / this.stride));
    const damagedAtEnd = this.countNearMisses(from + gap - this.stride, -this.stride);
    if (gap <= this.tolerance) this.skip(gap);
    else if (this.unit === "symbol" || this.nearMisses.has(from)) this.reportLost(from, count);
    else if (Math.abs(gap - count * this.stride) <= this.tolerance) this.reportLostIfGapless(from, count);
    else {
      this.reportLost(from + gap - damagedAtEnd * this.stride, damagedAtEnd);
      this.skip(gap - damagedAtEnd * this.stride);
    }
  }

  private reportLostIfGapless(at: number, count: number): void {
    if (this.isGapless) this.reportLost(at, count);
    else if (this.undecided.length < MAX_UNDECIDED_GAPS) this.undecided.push({ at, count });
    else this.skip(count * this.stride);
  }

  private skip(length: number): void {
    this.sink.skip(`${this.unit}s outside messages`, length);
  }

  private countNearMisses(from: number, step: number): number {
    let count = 0;
    while (this.nearMisses.has(from + count * step)) count++;
    return count;
  }

  private reportLost(at: number, count: number): void {
    if (count <= 0) return;
    this.sink.frame.reset(this.unit, this.origin + at);
    this.sink.reject("preamble or CRC-24Q fails", "message", count);
  }
}
