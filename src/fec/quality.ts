import { ConvolutionalEncoder, MESSAGE_SYMBOLS, PREAMBLE_BITS } from "./code.js";

/** Statistics of a symbol stream. The estimates come from the messages that decoded. */
export interface SymbolStatistics {
  /** "normal" if a positive value, or the digit 0, means bit 0. This and the estimates are null if nothing decoded. */
  readonly polarity: "normal" | "inverted" | "mixed" | null;
  /** The number of polarity changes. */
  readonly flips: number;
  /** The number of times that symbols were dropped or inserted. */
  readonly slips: number;
  readonly symbolErrorRate: number | null;
  /** In dB. It is also null if there is no noise to measure. */
  readonly ebN0: number | null;
  /** Messages that only list decoding recovered. */
  readonly listRecovered: number;
}

/** Signal quality is measured on every message at first, and later on a sample. */
const INITIAL_MEASUREMENTS = 256;
const MEASURED_ONE_IN = 256;

/** The inverse of the Gaussian tail function: the x for which Q(x) = p (Abramowitz and Stegun, 26.2.23). */
function inverseTail(p: number): number {
  const t = Math.sqrt(-2 * Math.log(p));
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/** Measures signal quality by re-encoding valid messages and comparing them with the received symbols. */
export class SymbolQuality {
  /** The mean magnitude, and the summed share of it in wrong symbols. Format detection compares i8 and u8 by these. */
  amplitude = 0;
  errorWeight = 0;
  private messages = 0;
  private flips = 0;
  private slips = 0;
  private listRecovered = 0;
  private inverted = false;
  private position = 0;
  private symbols = 0;
  private errors = 0;
  private erasures = 0;
  private noise = 0;
  private isSoft = false;

  /** Counts a valid message. Returns whether the caller should also `measure` it. */
  countMessage(position: number, inverted: boolean, rank: number): boolean {
    if (this.messages > 0 && inverted !== this.inverted) this.flips++;
    if (this.messages > 0 && (position - this.position) % MESSAGE_SYMBOLS !== 0) this.slips++;
    if (rank > 1) this.listRecovered++;
    this.position = position;
    this.inverted = inverted;
    return ++this.messages <= INITIAL_MEASUREMENTS || this.messages % MEASURED_ONE_IN === 0;
  }

  /** `window` starts after the preamble. */
  measure(frame: Uint8Array, window: Int8Array): void {
    const sent = new ConvolutionalEncoder().encode(frame).subarray(2 * PREAMBLE_BITS);
    let count = 0;
    let sum = 0;
    let squares = 0;
    let magnitudes = 0;
    let errorSum = 0;
    for (let index = 0; index < sent.length; index++) {
      const value = sent[index] === Number(this.inverted) ? window[index] : -window[index];
      if (value !== 0) count++;
      if (value < 0) this.errors++;
      sum += value;
      squares += value * value;
      magnitudes += Math.abs(value);
      errorSum += Math.min(value, 0);
    }
    if (sum <= 0) return;
    this.symbols += count;
    this.erasures += sent.length - count;
    // Variance / mean² is computed per message, because the amplitude may drift.
    this.noise += count * ((squares * count) / (sum * sum) - 1);
    this.isSoft ||= squares * count !== magnitudes * magnitudes;
    this.amplitude = magnitudes / count;
    this.errorWeight -= errorSum / magnitudes;
  }

  get statistics(): SymbolStatistics {
    const { messages, flips, slips, listRecovered, symbols, errors, erasures } = this;
    // A hard decision on an erasure is wrong half the time.
    const symbolErrorRate = symbols > 0 ? (errors + erasures / 2) / (symbols + erasures) : null;
    // At rate 1/2, Eb/N0 = mean² / variance. For hard symbols it follows from the error rate, Q(√(Eb/N0)).
    const ratio = this.isSoft ? symbols / this.noise : inverseTail(errors / symbols) ** 2;
    return {
      polarity: messages === 0 ? null : flips > 0 ? "mixed" : this.inverted ? "inverted" : "normal",
      flips,
      slips,
      symbolErrorRate,
      ebN0: Number.isFinite(ratio) ? Math.round(100 * Math.log10(ratio)) / 10 : null,
      listRecovered,
    };
  }
}
