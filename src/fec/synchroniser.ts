import { crcHolds, FRAME_BITS, FRAME_BYTES, PREAMBLE } from "../bits/crc24q.js";
import { byteAt, extractFrame, INVERTED_PREAMBLE, MAX_OVERLAP_BITS, nextPreamble } from "../bits/frame-finder.js";
import { END_STATE, MESSAGE_SYMBOLS, PREAMBLE_BITS, START_STATE, STATES, TAIL_BITS, TRELLIS_STEPS } from "./code.js";
import { ListDecoder } from "./list-decoder.js";
import { SymbolQuality } from "./quality.js";
import { type Soft, SymbolBuffer } from "./symbol-buffer.js";
import { ANY_STATE, type Viterbi } from "./viterbi.js";

const TAIL = 2 * TAIL_BITS;
const BODY = MESSAGE_SYMBOLS - 2 * PREAMBLE_BITS;
const OVERLAP = 2 * MAX_OVERLAP_BITS;
/** A search decodes this much on either side of a message, for the decoder to settle. */
const MARGIN = 64;
const SEARCH_WINDOW = 3 * MESSAGE_SYMBOLS + MARGIN;
/** After so many failures in a row the lock is given up, which also bounds the lists that are run on noise. */
const MAX_FAILURES = 16;
/** From a new lock, the messages before it are tried as far back as this. */
const MAX_BACKFILLED = 64;

interface Hit {
  readonly position: number;
  readonly inverted: boolean;
  readonly bytes: Uint8Array;
}

/**
 * Finds messages in soft symbols. Locked, it decodes each once, between its own preamble and the next.
 * Otherwise it searches both pairings, and from the first hit goes back for the weaker messages that it missed.
 */
export class Synchroniser {
  readonly quality = new SymbolQuality();
  private readonly buffer = new SymbolBuffer();
  private readonly list: ListDecoder | null;
  /** Where the next message should start, while locked. */
  private expected: number | null = null;
  private inverted = false;
  private failures = 0;
  /** No message is left to find before the first of these; the search has got as far as the second. */
  private settled = 0;
  private searched = 0;

  /** `found` is called with the message in `frame`. */
  constructor(
    private readonly viterbi: Viterbi,
    listLength: number,
    private readonly frame: Uint8Array,
    private readonly found: (position: number, rank: number) => void,
  ) {
    this.list = listLength > 1 ? new ListDecoder(listLength) : null;
  }

  get symbolsSeen(): number {
    return this.buffer.end;
  }

  push(symbols: Soft): void {
    for (let taken = 0; taken < symbols.length; ) {
      taken += this.buffer.append(symbols.subarray(taken), Math.max(0, this.earliest - MARGIN));
      while (this.step());
    }
  }

  /** Decodes what is whole without waiting for what follows it. Lists are run only when it is `final`. */
  flush(final: boolean): void {
    const { buffer } = this;
    const lastIsWhole = (): boolean => this.expected !== null && this.expected + MESSAGE_SYMBOLS <= buffer.end;
    while ((lastIsWhole() && this.attempt(this.expected as number, final)) || this.search(buffer.end))
      while (this.step());
  }

  private get earliest(): number {
    return Math.max(this.settled, this.searched - MAX_BACKFILLED * MESSAGE_SYMBOLS);
  }

  /** Does one message's worth of work, if enough symbols are in. Windows depend on positions alone, never on chunks. */
  private step(): boolean {
    const { expected } = this;
    const limit = expected === null ? this.searched + SEARCH_WINDOW : expected + MESSAGE_SYMBOLS + TAIL;
    if (limit > this.buffer.end) return false;
    if (expected !== null) {
      if (this.attempt(expected, true)) return true;
      this.expected = ++this.failures > MAX_FAILURES ? null : expected + MESSAGE_SYMBOLS;
      // One failure is most likely noise.
      if (this.failures === 1) return true;
    }
    if (!this.search(limit)) this.searched = Math.max(this.searched, limit - MESSAGE_SYMBOLS - MARGIN);
    return true;
  }

  private attempt(position: number, listing: boolean): boolean {
    const { inverted } = this;
    const tail = Math.min(TAIL, this.buffer.end - position - MESSAGE_SYMBOLS);
    this.load(position, tail);
    if (this.bestPathHolds(inverted)) return this.lock(position, inverted, 1);
    if (this.bestPathHolds(!inverted)) return this.lock(position, !inverted, 1);
    // The next preamble may be what was hit.
    this.load(position, 0);
    if (tail > 0 && this.bestPathHolds(inverted)) return this.lock(position, inverted, 1);
    if (!listing || !this.list) return false;
    this.load(position, tail);
    const rank = this.list.recover(this.viterbi.symbols, inverted, position, this.frame);
    return rank > 0 && this.lock(position, inverted, rank);
  }

  private load(position: number, tail: number): void {
    this.buffer.load(position + 2 * PREAMBLE_BITS, BODY + tail, BODY + TAIL, this.viterbi.symbols);
  }

  private bestPathHolds(inverted: boolean): boolean {
    const { frame, viterbi } = this;
    const flip = inverted ? 0xff : 0;
    viterbi.decode(TRELLIS_STEPS, START_STATE ^ (flip % STATES), END_STATE ^ (flip % STATES));
    frame[0] = PREAMBLE;
    for (let index = 1; index < FRAME_BYTES; index++) frame[index] = viterbi.bits[index - 1] ^ flip;
    frame[FRAME_BYTES - 1] &= 0xf0;
    return crcHolds(frame);
  }

  private lock(position: number, inverted: boolean, rank: number): true {
    this.expected = position + MESSAGE_SYMBOLS;
    this.settled = this.searched = this.expected - OVERLAP;
    this.inverted = inverted;
    this.failures = 0;
    this.list?.learn(this.frame, position);
    if (this.quality.note(position, inverted, rank)) {
      this.load(position, 0);
      this.quality.measure(this.frame, this.viterbi.symbols);
    }
    this.found(position, rank);
    return true;
  }

  private search(limit: number): boolean {
    const from = Math.max(0, this.searched - MARGIN);
    const [hit] = [this.firstHit(from, limit), this.firstHit(from + 1, limit)]
      .filter((each) => each !== null)
      .sort((a, b) => a.position - b.position);
    if (!hit) return false;
    this.inverted = hit.inverted;
    this.list?.learn(hit.bytes, hit.position);
    for (let back = Math.floor((hit.position - this.earliest) / MESSAGE_SYMBOLS); back > 0; back--) {
      this.attempt(hit.position - back * MESSAGE_SYMBOLS, back <= MAX_FAILURES);
    }
    this.frame.set(hit.bytes);
    return this.lock(hit.position, hit.inverted, 1);
  }

  /** The first message in the pairing that starts at `from`. */
  private firstHit(from: number, limit: number): Hit | null {
    const steps = Math.floor((limit - from) / 2);
    if (steps < FRAME_BITS) return null;
    // Erased steps lead to the end state from whichever is best.
    this.buffer.load(from, 2 * steps, 2 * steps + TAIL, this.viterbi.symbols);
    this.viterbi.decode(steps + TAIL_BITS, ANY_STATE, 0);
    const { bits } = this.viterbi;
    for (let bit = Math.max(0, Math.ceil((this.searched - from) / 2)); bit + FRAME_BITS <= steps; bit++) {
      bit = nextPreamble(bits, bit, steps - FRAME_BITS);
      const first = byteAt(bits, bit);
      const inverted = first === INVERTED_PREAMBLE;
      if ((inverted || first === PREAMBLE) && extractFrame(bits, bit, inverted, this.frame)) {
        return { position: from + 2 * bit, inverted, bytes: this.frame.slice() };
      }
    }
    return null;
  }
}
