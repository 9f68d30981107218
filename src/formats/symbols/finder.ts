import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import { OVERLAYS } from "../../fec/overlay.js";
import { SymbolQuality } from "../../fec/quality.js";
import type { Soft } from "../../fec/symbol-buffer.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import type { FormatOptions } from "../format.js";
import { Sink } from "../sink.js";
import { ColumnSurvey } from "./column-survey.js";
import { type Context, type Reading, SymbolDecoder } from "./decoder.js";

/** Readings are compared each time that so many rows have come, so the choice doesn't depend on the chunks. */
const BLOCKS = { atFirst: 2048, later: 16384 };
/** Values that wait for a reading to be chosen. Beyond that the older half is given up. */
const MAX_HELD = 1 << 23;
/** Unasked, 1 ms values are looked for throughout the first rows, and later in one stretch of every so many. */
const SAMPLING = { first: 1 << 16, stretch: 1 << 15, every: 1 << 20 };
/** In dB. I and Q together are preferred to one of them that is no better than this, since the phase may drift. */
const PAIR_BONUS = 0.5;
/** In dB, for values that show no noise, such as hard decisions. */
const NOISELESS = 10;

interface Trial {
  readonly reading: Reading;
  readonly sink: Sink;
  readonly decoder: SymbolDecoder;
  /** In rows since the first. */
  fed: number;
}

function merit({ sink, reading }: Trial): number {
  return (sink.symbols?.statistics.ebN0 ?? NOISELESS) + PAIR_BONUS * (reading.columns.length - 1);
}

/** Decodes rows of values, once trying has shown which columns have the data and whether they are 1 ms apart. */
export class SymbolFinder {
  private chosen: SymbolDecoder | null = null;
  private readonly trials = new Map<string, Trial>();
  private readonly survey: ColumnSurvey;
  private held: Soft[] = [];
  /** In rows: how many have been given up, have been tried, and have come. */
  private dropped = 0;
  private tried = 0;
  private rows = 0;

  /** `columns` are those of the data, where the format or the user says. */
  constructor(
    private readonly sink: Sink,
    private readonly options: FormatOptions,
    private readonly width: number,
    private readonly columns?: readonly number[],
    private readonly context: Context = {},
  ) {
    this.survey = new ColumnSurvey(width);
    sink.symbols ??= new SymbolQuality();
  }

  /** Takes whole rows of finite values. */
  push(values: Soft): void {
    let rest = values;
    while (!this.chosen && rest.length > 0) {
      const block = this.rows < SAMPLING.first ? BLOCKS.atFirst : BLOCKS.later;
      const part = rest.slice(0, (block - (this.rows % block)) * this.width);
      rest = rest.subarray(part.length);
      this.held.push(part);
      this.rows += part.length / this.width;
      if (!this.columns) this.survey.add(part);
      if (this.rows % block === 0) this.compare(false);
    }
    if (rest.length > 0) this.chosen?.push(rest);
  }

  flush(): void {
    if (!this.chosen) this.compare(true);
    this.chosen?.flush();
  }

  end(): void {
    if (!this.chosen) this.compare(true);
    this.chosen?.end();
    this.sink.skip("symbols outside messages", this.chosen ? this.dropped : this.rows);
  }

  private compare(flushing: boolean): void {
    if (this.rows < MESSAGE_SYMBOLS || (this.rows === this.tried && !flushing)) return;
    const rates = this.options.prompts ? (["L5", "L2C"] as const) : ([null, "L5", "L2C"] as const);
    for (const choice of this.columns ? [{ columns: this.columns, centre: 0 }] : this.survey.choices) {
      for (const prompts of rates) this.open({ ...choice, prompts });
    }
    const trials = [...this.trials.values()];
    for (const trial of trials) this.catchUp(trial);
    this.tried = this.rows;
    const succeeded = (): Trial[] => trials.filter(({ sink }) => sink.accepted > 0);
    if (flushing || succeeded().length > 0) for (const { decoder } of trials) decoder.flush();
    const [best] = succeeded().sort((a, b) => b.sink.accepted - a.sink.accepted || merit(b) - merit(a));
    if (best) this.choose(best.reading);
    else if ((this.rows - this.dropped) * this.width > MAX_HELD) {
      for (const { length } of this.held.splice(0, this.held.length >> 1)) this.dropped += length / this.width;
    }
  }

  private open(reading: Reading): void {
    const key = `${reading.columns} ${reading.centre} ${reading.prompts}`;
    const shortest = MESSAGE_SYMBOLS * (reading.prompts ? OVERLAYS[reading.prompts].length : 1);
    if (this.rows < shortest || this.trials.has(key)) return;
    const sink = new Sink("", { frame: () => {} });
    this.trials.set(key, { reading, sink, decoder: new SymbolDecoder(sink, this.width, reading), fed: this.dropped });
  }

  private catchUp(trial: Trial): void {
    const { held, width } = this;
    let index = held.length;
    for (let row = this.rows; row > trial.fed && index > 0; ) row -= held[--index].length / width;
    for (; index < held.length; trial.fed += held[index++].length / width) {
      const isSampled = trial.fed < SAMPLING.first || trial.fed % SAMPLING.every < SAMPLING.stretch;
      if (isSampled || !trial.reading.prompts || this.options.prompts) trial.decoder.push(held[index]);
    }
  }

  private choose(reading: Reading): void {
    this.chosen = new SymbolDecoder(this.sink, this.width, reading, this.options.list, this.context, this.dropped);
    this.trials.clear();
    for (const part of this.held.splice(0)) this.chosen.push(part);
  }
}

/** A finder for a table of numbers. Throws `UsageError` if the column that the options name isn't there. */
export function tableFinder(sink: Sink, options: FormatOptions, width: number): SymbolFinder {
  const columns = options.column === undefined ? undefined : [options.column].flat().map((column) => column - 1);
  if (columns?.some((column) => column >= width))
    throw new UsageError(
      `there is no column ${Math.max(...columns) + 1} in ${printable(sink.frame.file || "the input")}, which has ${width}`,
    );
  return new SymbolFinder(sink, options, width, columns);
}
