import { crcPasses, FRAME_BITS, PREAMBLE } from "../bits/crc24q.js";
import { type NumberField, readRaw } from "../messages/layout.js";
import { header } from "../messages/tables.js";
import { modulo, WEEK } from "../time/gps-time.js";
import { MESSAGE_SYMBOLS, PREAMBLE_BITS, TRELLIS_STEPS } from "./code.js";
import { ListViterbi, UNKNOWN_BIT } from "./list-viterbi.js";

const TOW_COUNTS = WEEK / header.tow.scale;
/** The TOW count's increment per message: 1 on L5 and 2 on L2C. */
const TOW_STEPS = [1, 2];
/** One candidate in this many assumes no PRN or TOW, so that a message in which they really changed can be found. */
const UNCONSTRAINED_ONE_IN = 8;
const ALL_UNKNOWN = new Int8Array(TRELLIS_STEPS).fill(UNKNOWN_BIT);

interface KnownHeader {
  readonly position: number;
  readonly prn: number;
  readonly count: number;
}

function predictTowCount(previous: KnownHeader, position: number, step: number): number {
  return modulo(previous.count + step * Math.round((position - previous.position) / MESSAGE_SYMBOLS), TOW_COUNTS);
}

/** For each trellis step, the bit that the predicted PRN and TOW count give it, or `UNKNOWN_BIT`. */
function predictedBits(previous: KnownHeader, position: number, step: number): Int8Array {
  const known = ALL_UNKNOWN.slice();
  const set = ({ start, width }: NumberField, value: number): void => {
    for (let bit = 0; bit < width; bit++) known[start - 1 - PREAMBLE_BITS + bit] = (value >> (width - 1 - bit)) & 1;
  };
  set(header.prn, previous.prn);
  set(header.tow, predictTowCount(previous, position, step));
  return known;
}

/** Tries further paths when the best one fails its CRC, using the PRN and TOW predicted from nearby messages. */
export class ListDecoder {
  private readonly viterbi = new ListViterbi();
  private previous: KnownHeader | null = null;
  /** The TOW increments that fit the last two messages. It is empty if their PRNs differ. */
  private towSteps = TOW_STEPS;

  constructor(private readonly listSize: number) {}

  recordValid(frame: Uint8Array, position: number): void {
    const { previous } = this;
    if (previous?.position === position) return;
    const [prn, count] = [readRaw(frame, header.prn), readRaw(frame, header.tow)];
    if (previous) {
      const confirmed = TOW_STEPS.filter((step) => predictTowCount(previous, position, step) === count);
      this.towSteps = previous.prn !== prn ? [] : confirmed.length > 0 ? confirmed : TOW_STEPS;
    }
    this.previous = { position, prn, count };
  }

  /** Writes the first path with a valid CRC to `frame` and returns its rank, or 0 if none. Rank 1 already failed. */
  recover(symbols: Int8Array, inverted: boolean, position: number, frame: Uint8Array): number {
    const { previous } = this;
    const guesses = previous ? this.towSteps.map((step) => predictedBits(previous, position, step)) : [];
    const pathsPerGuess = Math.ceil(
      (this.listSize - 1 - Math.floor(this.listSize / UNCONSTRAINED_ONE_IN)) / guesses.length,
    );
    let rank = 1;
    for (const known of [...guesses, null]) {
      const lastRank = Math.min(this.listSize, known ? rank + pathsPerGuess : this.listSize);
      if (rank === lastRank) break;
      const paths = this.viterbi.paths(symbols, inverted ? -1 : 1, known ?? ALL_UNKNOWN);
      if (!known) paths.next();
      for (const states of paths) {
        rank++;
        if (crcPasses(writeFrame(states, frame))) return rank;
        if (rank === lastRank) break;
      }
    }
    return 0;
  }
}

function writeFrame(states: Uint8Array, frame: Uint8Array): Uint8Array {
  frame.fill(0)[0] = PREAMBLE;
  for (let bit = PREAMBLE_BITS; bit < FRAME_BITS; bit++)
    frame[bit >> 3] |= (states[bit - PREAMBLE_BITS] & 1) << (7 - (bit & 7));
  return frame;
}
