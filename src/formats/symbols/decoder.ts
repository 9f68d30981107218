import { AxisFinder } from "../../fec/axis.js";
import { MESSAGE_SYMBOLS } from "../../fec/code.js";
import { OVERLAYS, OverlayWiper } from "../../fec/overlay.js";
import { fastestViterbi } from "../../fec/simd.js";
import type { Stage } from "../../fec/stage.js";
import type { Soft } from "../../fec/symbol-buffer.js";
import { Synchroniser } from "../../fec/synchroniser.js";
import type { Satellite, Signal } from "../../messages/satellite.js";
import { GapCounter } from "../scanning/gaps.js";
import type { Sink } from "../sink.js";

/** One way to interpret rows of values as symbols. */
export interface Interpretation {
  /** The data column, or the I and Q columns, counted from 0. */
  readonly columns: readonly number[];
  /** The decision threshold between bit 0 and bit 1. */
  readonly centre: number;
  /** The signal, if the rows are 1 ms prompts; null if they are symbols. */
  readonly prompts: Signal | null;
}

/** Metadata that a file gives with its values. The reader may fill it in after decoding has started. */
export interface StreamInfo {
  satellite?: Satellite | null;
  signal?: Signal | null;
  /** The number of rows in the file before this stream. */
  readonly origin?: number;
}

/** Decodes rows of values under one interpretation, and sends the messages to a sink. */
export class SymbolDecoder {
  private readonly synchroniser: Synchroniser;
  private readonly gaps: GapCounter;
  /** The stages that convert prompts or complex values to soft symbols; null if none is needed. */
  private readonly frontEnd: Stage | null = null;

  constructor(
    sink: Sink,
    private readonly width: number,
    private readonly interpretation: Interpretation,
    listSize = 1,
    stream: StreamInfo = {},
    skippedRows = 0,
  ) {
    const { columns, prompts } = interpretation;
    const origin = Math.floor(((stream.origin ?? 0) + skippedRows) / (prompts ? OVERLAYS[prompts].length : 1));
    this.gaps = new GapCounter(sink, "symbol", MESSAGE_SYMBOLS, origin);
    this.synchroniser = new Synchroniser(fastestViterbi(), listSize, sink.frame.bytes, (position, rank) => {
      this.gaps.addMessage(position);
      const frame = sink.frame.reset("symbol", origin + position);
      frame.listRank = rank;
      frame.signal = stream.signal ?? prompts;
      frame.logSatellite = stream.satellite ?? null;
      sink.recognised = true;
      sink.accept();
    });
    sink.symbols = this.synchroniser.quality;
    const lastStage: Stage = { push: (symbols) => this.synchroniser.push(symbols), flush: () => {} };
    if (columns.length === 2) this.frontEnd = new AxisFinder(lastStage);
    if (prompts) this.frontEnd = new OverlayWiper(OVERLAYS[prompts], columns.length, this.frontEnd ?? lastStage);
  }

  push(rows: Soft): void {
    const values = this.selectColumns(rows);
    if (this.frontEnd) this.frontEnd.push(values instanceof Float32Array ? values : new Float32Array(values));
    else this.synchroniser.push(values);
  }

  flush(): void {
    this.frontEnd?.flush();
    this.synchroniser.flush(false);
  }

  end(): void {
    this.frontEnd?.flush();
    this.synchroniser.flush(true);
    this.gaps.end(this.synchroniser.symbolsSeen);
  }

  private selectColumns(rows: Soft): Soft {
    const { width } = this;
    const { columns, centre } = this.interpretation;
    if (columns.length === width && centre === 0) return rows;
    // In a column of 0s and 1s, the value below the threshold is bit 0.
    const sign = centre === 0.5 ? -1 : 1;
    const values = new Float32Array((rows.length / width) * columns.length);
    for (let [row, at] = [0, 0]; row < rows.length; row += width) {
      for (const column of columns) values[at++] = sign * (rows[row + column] - centre);
    }
    return values;
  }
}
