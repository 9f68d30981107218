import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import { OVERLAYS } from "../../fec/overlay.js";
import { SymbolQuality } from "../../fec/quality.js";
import type { Soft } from "../../fec/symbol-buffer.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import type { FormatOptions } from "../format.js";
import { Sink } from "../sink.js";
import { ColumnSurvey } from "./column-survey.js";
import { type Interpretation, type StreamInfo, SymbolDecoder } from "./decoder.js";

/** Trials are compared at multiples of these row counts, so that the choice doesn't depend on chunk sizes. */
const BLOCK_ROWS = { initial: 2048, later: 16384 };
/** The limit on values buffered until an interpretation is chosen. Beyond it, the older half is dropped. */
const MAX_BUFFERED_VALUES = 1 << 23;
/** Without the `prompts` option, 1 ms prompts are tried in all the initial rows, and then in one window per period. */
const PROMPT_SEARCH = { initialRows: 1 << 16, windowRows: 1 << 15, periodRows: 1 << 20 };
/** I and Q together are preferred unless one column alone is better by this much, because the phase may drift. */
const IQ_BONUS_DB = 0.5;
/** The Eb/N0 assumed for values with no measurable noise, such as hard decisions. */
const NOISELESS_EBN0_DB = 10;

interface Trial {
  readonly interpretation: Interpretation;
  readonly sink: Sink;
  readonly decoder: SymbolDecoder;
  /** The index of the first row that this trial has not seen. */
  nextRow: number;
}

function score({ sink, interpretation }: Trial): number {
  return (sink.symbols?.statistics.ebN0 ?? NOISELESS_EBN0_DB) + IQ_BONUS_DB * (interpretation.columns.length - 1);
}

/** Finds by trial decoding which columns hold the data and whether they are 1 ms prompts, then decodes that way. */
export class SymbolFinder {
  private chosen: SymbolDecoder | null = null;
  private readonly trials = new Map<string, Trial>();
  private readonly survey: ColumnSurvey;
  private buffered: Soft[] = [];
  /** The numbers of rows that have been dropped, tried and received. */
  private dropped = 0;
  private tried = 0;
  private rows = 0;

  /** `columns` are the data columns, if the format or the user specifies them. */
  constructor(
    private readonly sink: Sink,
    private readonly options: FormatOptions,
    private readonly width: number,
    private readonly columns?: readonly number[],
    private readonly stream: StreamInfo = {},
  ) {
    this.survey = new ColumnSurvey(width);
    sink.symbols ??= new SymbolQuality();
  }

  /** Takes whole rows of finite values. */
  push(values: Soft): void {
    let rest = values;
    while (!this.chosen && rest.length > 0) {
      const block = this.rows < PROMPT_SEARCH.initialRows ? BLOCK_ROWS.initial : BLOCK_ROWS.later;
      const part = rest.slice(0, (block - (this.rows % block)) * this.width);
      rest = rest.subarray(part.length);
      this.buffered.push(part);
      this.rows += part.length / this.width;
      if (!this.columns) this.survey.add(part);
      if (this.rows % block === 0) this.runTrials(false);
    }
    if (rest.length > 0) this.chosen?.push(rest);
  }

  flush(): void {
    if (!this.chosen) this.runTrials(true);
    this.chosen?.flush();
  }

  end(): void {
    if (!this.chosen) this.runTrials(true);
    this.chosen?.end();
    this.sink.skip("symbols outside messages", this.chosen ? this.dropped : this.rows);
  }

  private runTrials(flushing: boolean): void {
    if (this.rows < MESSAGE_SYMBOLS || (this.rows === this.tried && !flushing)) return;
    const rates = this.options.prompts ? (["L5", "L2C"] as const) : ([null, "L5", "L2C"] as const);
    for (const choice of this.columns ? [{ columns: this.columns, centre: 0 }] : this.survey.choices) {
      for (const prompts of rates) this.addTrial({ ...choice, prompts });
    }
    const trials = [...this.trials.values()];
    for (const trial of trials) this.catchUp(trial);
    this.tried = this.rows;
    const succeeded = (): Trial[] => trials.filter(({ sink }) => sink.accepted > 0);
    if (flushing || succeeded().length > 0) for (const { decoder } of trials) decoder.flush();
    const [best] = succeeded().sort((a, b) => b.sink.accepted - a.sink.accepted || score(b) - score(a));
    if (best) this.choose(best.interpretation);
    else if ((this.rows - this.dropped) * this.width > MAX_BUFFERED_VALUES) {
      for (const { length } of this.buffered.splice(0, this.buffered.length >> 1)) this.dropped += length / this.width;
    }
  }

  private addTrial(interpretation: Interpretation): void {
    const key = `${interpretation.columns} ${interpretation.centre} ${interpretation.prompts}`;
    const shortest = MESSAGE_SYMBOLS * (interpretation.prompts ? OVERLAYS[interpretation.prompts].length : 1);
    if (this.rows < shortest || this.trials.has(key)) return;
    const sink = new Sink("", { frame: () => {} });
    this.trials.set(key, {
      interpretation,
      sink,
      decoder: new SymbolDecoder(sink, this.width, interpretation),
      nextRow: this.dropped,
    });
  }

  private catchUp(trial: Trial): void {
    const { buffered, width } = this;
    let index = buffered.length;
    for (let row = this.rows; row > trial.nextRow && index > 0; ) row -= buffered[--index].length / width;
    for (; index < buffered.length; trial.nextRow += buffered[index++].length / width) {
      const isSampled =
        trial.nextRow < PROMPT_SEARCH.initialRows ||
        trial.nextRow % PROMPT_SEARCH.periodRows < PROMPT_SEARCH.windowRows;
      if (isSampled || !trial.interpretation.prompts || this.options.prompts) trial.decoder.push(buffered[index]);
    }
  }

  private choose(interpretation: Interpretation): void {
    this.chosen = new SymbolDecoder(
      this.sink,
      this.width,
      interpretation,
      this.options.list,
      this.stream,
      this.dropped,
    );
    this.trials.clear();
    for (const part of this.buffered.splice(0)) this.chosen.push(part);
  }
}

/** Creates a finder for a table of numbers. Throws `UsageError` if `options.column` is out of range. */
export function tableFinder(sink: Sink, options: FormatOptions, width: number): SymbolFinder {
  const columns = options.column === undefined ? undefined : [options.column].flat().map((column) => column - 1);
  const file = printable(sink.frame.file || "the input");
  if (columns?.some((column) => column >= width))
    throw new UsageError(`there is no column ${Math.max(...columns) + 1} in ${file}, which has ${width}`);
  return new SymbolFinder(sink, options, width, columns);
}
