import { viewOf } from "../bits/bytes.js";
import { crcPasses, FRAME_BITS, FRAME_BYTES, PREAMBLE } from "../bits/crc24q.js";
import { byteAt, extractFrame, INVERTED_PREAMBLE, MAX_OVERLAP_BITS, nextPreamble } from "../bits/frame-finder.js";
import { END_STATE, MESSAGE_SYMBOLS, PREAMBLE_BITS, START_STATE, STATES, TAIL_BITS, TRELLIS_STEPS } from "./code.js";
import { ListDecoder } from "./list-decoder.js";
import { SymbolQuality } from "./quality.js";
import { type Soft, SymbolBuffer } from "./symbol-buffer.js";
import { ANY_STATE, type Viterbi } from "./viterbi.js";

const TAIL_SYMBOLS = 2 * TAIL_BITS;
const BODY_SYMBOLS = MESSAGE_SYMBOLS - 2 * PREAMBLE_BITS;
const MAX_OVERLAP_SYMBOLS = 2 * MAX_OVERLAP_BITS;
/** A search decodes this many extra symbols on each side of a message, so that the path metrics converge. */
const MARGIN = 64;
const SEARCH_WINDOW = 3 * MESSAGE_SYMBOLS + MARGIN;
/** Lock is lost after this many consecutive failures. This also limits how much list decoding is run on noise. */
const MAX_FAILURES = 16;
/** After lock is acquired, at most this many earlier messages are retried. */
const MAX_BACKFILL_MESSAGES = 64;

interface Hit {
  readonly position: number;
  readonly inverted: boolean;
  readonly bytes: Uint8Array;
}

/**
 * Finds messages in soft symbols. While locked, it decodes each message once, between its own preamble and the next.
 * Otherwise it searches both symbol pairings, and after a hit goes back for weaker messages that the search missed.
 */
export class Synchroniser {
  readonly quality = new SymbolQuality();
  private readonly buffer = new SymbolBuffer();
  private readonly list: ListDecoder | null;
  private readonly frameView: DataView;
  private readonly bitsView: DataView;
  /** Where the next message should start, while locked. */
  private expected: number | null = null;
  private inverted = false;
  private failures = 0;
  /** No undecoded message starts before `decodedUpTo`. The search has reached `searchedUpTo`. */
  private decodedUpTo = 0;
  private searchedUpTo = 0;

  /** `onMessage` is called after each message has been written to `frame`. */
  constructor(
    private readonly viterbi: Viterbi,
    listSize: number,
    private readonly frame: Uint8Array,
    private readonly onMessage: (position: number, rank: number) => void,
  ) {
    this.list = listSize > 1 ? new ListDecoder(listSize) : null;
    this.frameView = viewOf(frame);
    this.bitsView = viewOf(viterbi.bits);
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

  /** Decodes complete messages without waiting for the next preamble. The last is list-decoded only if `final`. */
  flush(final: boolean): void {
    const { buffer } = this;
    const lastIsComplete = (): boolean => this.expected !== null && this.expected + MESSAGE_SYMBOLS <= buffer.end;
    while ((lastIsComplete() && this.decodeAt(this.expected as number, final)) || this.search(buffer.end))
      while (this.step());
  }

  private get earliest(): number {
    return Math.max(this.decodedUpTo, this.searchedUpTo - MAX_BACKFILL_MESSAGES * MESSAGE_SYMBOLS);
  }

  /** Advances by one message, if enough symbols have arrived. Windows depend on stream positions, never on chunks. */
  private step(): boolean {
    const { expected } = this;
    const limit = expected === null ? this.searchedUpTo + SEARCH_WINDOW : expected + MESSAGE_SYMBOLS + TAIL_SYMBOLS;
    if (limit > this.buffer.end) return false;
    if (expected !== null) {
      if (this.decodeAt(expected, true)) return true;
      this.expected = ++this.failures > MAX_FAILURES ? null : expected + MESSAGE_SYMBOLS;
      // A single failure is probably noise, so it doesn't start a search.
      if (this.failures === 1) return true;
    }
    if (!this.search(limit)) this.searchedUpTo = Math.max(this.searchedUpTo, limit - MESSAGE_SYMBOLS - MARGIN);
    return true;
  }

  private decodeAt(position: number, useList: boolean): boolean {
    const { inverted } = this;
    const tail = Math.min(TAIL_SYMBOLS, this.buffer.end - position - MESSAGE_SYMBOLS);
    this.load(position, tail);
    if (this.bestPathPassesCrc(inverted)) return this.lock(position, inverted, 1);
    if (this.bestPathPassesCrc(!inverted)) return this.lock(position, !inverted, 1);
    // The errors may be in the next preamble, so try again without it.
    this.load(position, 0);
    if (tail > 0 && this.bestPathPassesCrc(inverted)) return this.lock(position, inverted, 1);
    if (!useList || !this.list) return false;
    this.load(position, tail);
    const rank = this.list.recover(this.viterbi.symbols, inverted, position, this.frame);
    return rank > 0 && this.lock(position, inverted, rank);
  }

  private load(position: number, tail: number): void {
    this.buffer.load(
      position + 2 * PREAMBLE_BITS,
      BODY_SYMBOLS + tail,
      BODY_SYMBOLS + TAIL_SYMBOLS,
      this.viterbi.symbols,
    );
  }

  private bestPathPassesCrc(inverted: boolean): boolean {
    const { frame, frameView, viterbi, bitsView } = this;
    const flip = inverted ? -1 : 0;
    const stateFlip = flip & (STATES - 1);
    viterbi.decode(TRELLIS_STEPS, START_STATE ^ stateFlip, END_STATE ^ stateFlip);
    frame[0] = PREAMBLE;
    // The 36 whole bytes after the preamble are copied four at a time, since this runs for every message.
    for (let at = 0; at < FRAME_BYTES - 2; at += 4)
      frameView.setInt32(at + 1, bitsView.getInt32(at, true) ^ flip, true);
    frame[FRAME_BYTES - 1] = (viterbi.bits[FRAME_BYTES - 2] ^ flip) & 0xf0;
    return crcPasses(frame);
  }

  private lock(position: number, inverted: boolean, rank: number): true {
    this.expected = position + MESSAGE_SYMBOLS;
    this.decodedUpTo = this.searchedUpTo = this.expected - MAX_OVERLAP_SYMBOLS;
    this.inverted = inverted;
    this.failures = 0;
    this.list?.recordValid(this.frame, position);
    if (this.quality.countMessage(position, inverted, rank)) {
      this.load(position, 0);
      this.quality.measure(this.frame, this.viterbi.symbols);
    }
    this.onMessage(position, rank);
    return true;
  }

  private search(limit: number): boolean {
    const from = Math.max(0, this.searchedUpTo - MARGIN);
    const [hit] = [this.firstHit(from, limit), this.firstHit(from + 1, limit)]
      .filter((each) => each !== null)
      .sort((a, b) => a.position - b.position);
    if (!hit) return false;
    this.inverted = hit.inverted;
    this.list?.recordValid(hit.bytes, hit.position);
    for (let back = Math.floor((hit.position - this.earliest) / MESSAGE_SYMBOLS); back > 0; back--) {
      this.decodeAt(hit.position - back * MESSAGE_SYMBOLS, back <= MAX_FAILURES);
    }
    this.frame.set(hit.bytes);
    return this.lock(hit.position, hit.inverted, 1);
  }

  /** Returns the first message found when symbols are paired starting at `from`. */
  private firstHit(from: number, limit: number): Hit | null {
    const steps = Math.floor((limit - from) / 2);
    if (steps < FRAME_BITS) return null;
    // The trailing erasures let the best state, whichever it is, reach the end state at no cost.
    this.buffer.load(from, 2 * steps, 2 * steps + TAIL_SYMBOLS, this.viterbi.symbols);
    this.viterbi.decode(steps + TAIL_BITS, ANY_STATE, 0);
    const { bits } = this.viterbi;
    for (let bit = Math.max(0, Math.ceil((this.searchedUpTo - from) / 2)); bit + FRAME_BITS <= steps; bit++) {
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
