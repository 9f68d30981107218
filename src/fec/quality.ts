import { ConvolutionalEncoder, MESSAGE_SYMBOLS, PREAMBLE_BITS } from "./code.js";

/** How a stream of symbols behaved. The estimates come from the messages that decoded. */
export interface SymbolStatistics {
  /** "normal" where positive values, or the digit 0, are bit 0. Null, like the estimates, without a message. */
  readonly polarity: "normal" | "inverted" | "mixed" | null;
  /** Times that the polarity changed. */
  readonly flips: number;
  /** Times that symbols were dropped or added. */
  readonly slips: number;
  readonly symbolErrorRate: number | null;
  /** In dB. Null also where there is no noise to measure. */
  readonly ebN0: number | null;
  /** Messages that only list decoding recovered. */
  readonly listRecovered: number;
}

/** Signal quality is measured on every message at first, and later on a sample. */
const MEASURED_AT_FIRST = 256;
const MEASURED_ONE_IN = 256;

/** The x at which a normal distribution's tail is `p`: Abramowitz and Stegun, 26.2.23. */
function inverseTail(p: number): number {
  const t = Math.sqrt(-2 * Math.log(p));
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/** Compares the symbols received with those that each good message must have been sent as. */
export class SymbolQuality {
  /** The mean size of the values, and that of the wrong ones against it: how well the values were understood. */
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
  private soft = false;

  /** Notes a good message, and says whether it should be measured too. */
  note(position: number, inverted: boolean, rank: number): boolean {
    if (this.messages > 0 && inverted !== this.inverted) this.flips++;
    if (this.messages > 0 && (position - this.position) % MESSAGE_SYMBOLS !== 0) this.slips++;
    if (rank > 1) this.listRecovered++;
    this.position = position;
    this.inverted = inverted;
    return ++this.messages <= MEASURED_AT_FIRST || this.messages % MEASURED_ONE_IN === 0;
  }

  /** `window` starts after the preamble. */
  measure(frame: Uint8Array, window: Int8Array): void {
    const sent = new ConvolutionalEncoder().encode(frame).subarray(2 * PREAMBLE_BITS);
    let count = 0;
    let sum = 0;
    let squares = 0;
    let sizes = 0;
    let wrong = 0;
    for (let index = 0; index < sent.length; index++) {
      const value = sent[index] === Number(this.inverted) ? window[index] : -window[index];
      if (value !== 0) count++;
      if (value < 0) this.errors++;
      sum += value;
      squares += value * value;
      sizes += Math.abs(value);
      wrong += Math.min(value, 0);
    }
    if (sum <= 0) return;
    this.symbols += count;
    this.erasures += sent.length - count;
    // Variance over the mean squared, for each message apart, since the amplitude may drift.
    this.noise += count * ((squares * count) / (sum * sum) - 1);
    this.soft ||= squares * count !== sizes * sizes;
    this.amplitude = sizes / count;
    this.errorWeight -= wrong / sizes;
  }

  get statistics(): SymbolStatistics {
    const { messages, flips, slips, listRecovered, symbols, errors, erasures } = this;
    // A hard decision on an erasure is wrong half the time.
    const symbolErrorRate = symbols > 0 ? (errors + erasures / 2) / (symbols + erasures) : null;
    // At rate 1/2, Eb/N0 is the symbols' mean squared over their variance.
    const ratio = this.soft ? symbols / this.noise : inverseTail(errors / symbols) ** 2;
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
