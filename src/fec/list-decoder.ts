import { crcHolds, FRAME_BITS, PREAMBLE } from "../bits/crc24q.js";
import { type NumberField, readRaw } from "../messages/layout.js";
import { header } from "../messages/tables.js";
import { modulo, WEEK } from "../time/gps-time.js";
import { MESSAGE_SYMBOLS, PREAMBLE_BITS, TRELLIS_STEPS } from "./code.js";
import { FREE, ListViterbi } from "./list-viterbi.js";

const TOW_COUNTS = WEEK / header.tow.scale;
/** By this much the TOW count steps on L5 and on L2C. */
const TOW_STEPS = [1, 2];
/** Every so many candidates, the PRN and TOW are not assumed, so that a message in which they really changed is found. */
const FREE_SHARE = 8;

interface Anchor {
  readonly position: number;
  readonly prn: number;
  readonly count: number;
}

function countAt(anchor: Anchor, position: number, step: number): number {
  return modulo(anchor.count + step * Math.round((position - anchor.position) / MESSAGE_SYMBOLS), TOW_COUNTS);
}

function knownBits(...fields: [NumberField, number][]): Int8Array {
  const known = new Int8Array(TRELLIS_STEPS).fill(FREE);
  for (const [{ start, width }, value] of fields) {
    for (let bit = 0; bit < width; bit++) known[start - 1 - PREAMBLE_BITS + bit] = (value >> (width - 1 - bit)) & 1;
  }
  return known;
}

/** Where a message's best path fails its CRC, tries the next best, helped by the header that its neighbours imply. */
export class ListDecoder {
  private readonly viterbi = new ListViterbi();
  private anchor: Anchor | null = null;
  /** The steps that the last two messages allow: none, if their PRNs differ. */
  private steps = TOW_STEPS;

  constructor(private readonly length: number) {}

  /** Notes a good message. */
  learn(frame: Uint8Array, position: number): void {
    const { anchor } = this;
    if (anchor?.position === position) return;
    const [prn, count] = [readRaw(frame, header.prn), readRaw(frame, header.tow)];
    if (anchor) {
      const borneOut = TOW_STEPS.filter((step) => countAt(anchor, position, step) === count);
      this.steps = anchor.prn !== prn ? [] : borneOut.length > 0 ? borneOut : TOW_STEPS;
    }
    this.anchor = { position, prn, count };
  }

  /** Returns the rank of the path, now in `frame`, whose CRC holds; or 0. The best path, rank 1, has already failed. */
  recover(symbols: Int8Array, inverted: boolean, position: number, frame: Uint8Array): number {
    const { anchor } = this;
    const guesses = anchor
      ? this.steps.map((step) => knownBits([header.prn, anchor.prn], [header.tow, countAt(anchor, position, step)]))
      : [];
    const share = Math.ceil((this.length - 1 - Math.floor(this.length / FREE_SHARE)) / guesses.length);
    let rank = 1;
    for (const known of [...guesses, null]) {
      const last = Math.min(this.length, known ? rank + share : this.length);
      if (rank === last) break;
      const paths = this.viterbi.paths(symbols, inverted ? -1 : 1, known ?? knownBits());
      if (!known) paths.next();
      for (const states of paths) {
        rank++;
        if (crcHolds(packed(states, frame))) return rank;
        if (rank === last) break;
      }
    }
    return 0;
  }
}

function packed(states: Uint8Array, frame: Uint8Array): Uint8Array {
  frame.fill(0)[0] = PREAMBLE;
  for (let bit = PREAMBLE_BITS; bit < FRAME_BITS; bit++)
    frame[bit >> 3] |= (states[bit - PREAMBLE_BITS] & 1) << (7 - (bit & 7));
  return frame;
}
