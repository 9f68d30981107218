import { concat, viewOf } from "../../bits/bytes.js";
import { type Signal, satelliteOfPrn } from "../../messages/satellite.js";
import { WEEK } from "../../time/gps-time.js";
import type { Format, FormatOptions } from "../format.js";
import type { Reader, Sink } from "../sink.js";
import type { Context } from "./decoder.js";
import { SymbolFinder } from "./finder.js";
import { finite } from "./symbols.js";

// The files that GNSS-SDR's tracking and telemetry blocks dump, one for each channel. They have no header.

interface DumpLayout {
  readonly bytes: number;
  /** Later versions add so many bytes to each record. */
  readonly extension?: number;
  readonly counterAt: number;
  readonly prnAt: number;
  readonly columns: readonly number[];
  isRecord(view: DataView, at: number): boolean;
  values(view: DataView, at: number): number[];
  /** Null where this record doesn't tell. */
  signal(view: DataView, at: number): Signal | "other" | null;
}

const u64 = (view: DataView, at: number): number => view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true);
const isPrn = (view: DataView, at: number): boolean => (view.getUint32(at, true) - 1) >>> 0 < 255;
const near = (value: number, wanted: number): boolean => Math.abs(value / wanted - 1) < 1e-3;

const TRACKING: DumpLayout = {
  bytes: 96,
  extension: 12,
  counterAt: 28,
  prnAt: 92,
  columns: [0, 1],
  // The sample counter is there twice.
  isRecord: (view, at) =>
    isPrn(view, at + 92) &&
    view.getFloat32(at + 48, true) > 1e5 &&
    Math.abs(view.getFloat64(at + 84, true) - u64(view, at + 28)) < 1,
  values: (view, at) => [view.getFloat32(at + 20, true), view.getFloat32(at + 24, true)],
  signal(view, at) {
    const codeRate = view.getFloat32(at + 48, true);
    return near(codeRate, 10_230_000) ? "L5" : near(codeRate, 511_500) ? "L2C" : "other";
  },
};

const TELEMETRY: DumpLayout = {
  bytes: 32,
  counterAt: 8,
  prnAt: 28,
  columns: [0],
  isRecord(view, at) {
    if (!isPrn(view, at + 28) || Math.abs(view.getInt32(at + 24, true)) !== 1) return false;
    const tow = view.getFloat64(at, true);
    return (tow === 0 || (tow >= 1e-3 && tow < 2 * WEEK)) && u64(view, at + 8) > 0;
  },
  values: (view, at) => [view.getInt32(at + 24, true)],
  signal(view, at) {
    const step = at < 32 ? 0 : view.getFloat64(at, true) - view.getFloat64(at - 32, true);
    return near(step, 0.01) ? "L5" : near(step, 0.02) ? "L2C" : null;
  },
};

/** So many records in a row don't happen by chance. */
const CONVINCING = 8;

/** Each stretch of one satellite, at one rate and with no loss of lock, is decoded apart. */
class DumpReader implements Reader {
  /** The last record and what follows it; `cursor` is after that record. */
  private rest: Uint8Array = new Uint8Array();
  private cursor = 0;
  private offset = 0;
  private lastEnd = 0;
  private records = 0;
  private inARow = 0;
  private stretch: { finder: SymbolFinder; context: Context; prn: number; counter: number; step: number } | null = null;
  private values: number[] = [];

  constructor(
    private readonly sink: Sink,
    private readonly layout: DumpLayout,
    private readonly options: FormatOptions,
  ) {}

  push(chunk: Uint8Array): void {
    const { layout } = this;
    const bytes = concat([this.rest, chunk]);
    const view = viewOf(bytes);
    let at = this.cursor;
    while (at + layout.bytes <= bytes.length) {
      if (layout.isRecord(view, at)) {
        this.passOver(this.offset + at);
        this.read(view, at);
        at += layout.bytes;
        this.lastEnd = this.offset + at;
      } else at++;
    }
    this.handOn();
    const spent = Math.max(0, at - layout.bytes);
    [this.rest, this.cursor] = [bytes.slice(spent), at - spent];
    this.offset += spent;
  }

  flush(): void {
    this.stretch?.finder.flush();
  }

  end(): void {
    this.stretch?.finder.end();
    this.passOver(this.offset + this.rest.length);
  }

  private passOver(upTo: number): void {
    const gap = upTo - this.lastEnd;
    if (gap === 0 || gap === this.layout.extension) return;
    this.inARow = 0;
    this.sink.frame.reset("byte", this.lastEnd);
    this.sink.skipUnread("bytes between records", gap, gap);
  }

  private read(view: DataView, at: number): void {
    const { layout, sink } = this;
    if (++this.inARow >= CONVINCING) sink.recognised = true;
    const prn = view.getUint32(at + layout.prnAt, true);
    const counter = u64(view, at + layout.counterAt);
    const signal = layout.signal(view, at);
    if (signal === "other") {
      sink.skip("records of other signals");
      return;
    }
    let { stretch } = this;
    const step = counter - (stretch?.counter ?? 0);
    if (stretch?.prn !== prn || Math.abs(step / (stretch.step || step) - 1) > 0.5) {
      this.handOn();
      stretch?.finder.end();
      const context = { satellite: satelliteOfPrn(prn), origin: this.records };
      const finder = new SymbolFinder(
        sink,
        { list: this.options.list },
        layout.columns.length,
        layout.columns,
        context,
      );
      stretch = this.stretch = { finder, context, prn, counter, step: 0 };
    } else Object.assign(stretch, { counter, step });
    stretch.context.signal ??= signal;
    this.values.push(...layout.values(view, at));
    this.records++;
  }

  private handOn(): void {
    if (this.values.length > 0) this.stretch?.finder.push(finite(Float32Array.from(this.values.splice(0)), this.sink));
  }
}

export const gnssSdrDumps = [TRACKING, TELEMETRY].map(
  (layout): Format<"gnss-sdr"> => ({
    name: "gnss-sdr",
    isSymbols: true,
    advice: "dump a channel of L5 or L2C that keeps its lock for 20 s or more",
    open: (sink, options) => new DumpReader(sink, layout, options),
  }),
);
