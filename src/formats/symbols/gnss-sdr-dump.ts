import { concat, viewOf } from "../../bits/bytes.js";
import { type Signal, satelliteOfPrn } from "../../messages/satellite.js";
import { WEEK } from "../../time/gps-time.js";
import type { Format, FormatOptions } from "../format.js";
import type { Reader, Sink } from "../sink.js";
import type { StreamInfo } from "./decoder.js";
import { SymbolFinder } from "./finder.js";
import { eraseNonFinite } from "./symbols.js";

// Reads the dump files of GNSS-SDR's tracking and telemetry blocks. There is one file per channel, with no header.

interface DumpLayout {
  readonly bytes: number;
  /** The number of bytes that later versions of GNSS-SDR append to each record. */
  readonly extraBytes?: number;
  readonly counterOffset: number;
  readonly prnOffset: number;
  readonly columns: readonly number[];
  isRecord(view: DataView, at: number): boolean;
  values(view: DataView, at: number): number[];
  /** Returns null if this record doesn't identify the signal. */
  signal(view: DataView, at: number): Signal | "other" | null;
}

const u64 = (view: DataView, at: number): number => view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true);
const isPrn = (view: DataView, at: number): boolean => (view.getUint32(at, true) - 1) >>> 0 < 255;
const near = (value: number, nominal: number): boolean => Math.abs(value / nominal - 1) < 1e-3;

const TRACKING: DumpLayout = {
  bytes: 96,
  extraBytes: 12,
  counterOffset: 28,
  prnOffset: 92,
  columns: [0, 1],
  // A record holds the sample counter twice, as an integer and as a double.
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
  counterOffset: 8,
  prnOffset: 28,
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

/** This many consecutive valid records don't occur by chance. */
const MIN_RECORDS_TO_RECOGNISE = 8;

/** Decodes each segment separately. A segment has one satellite, one record rate and no loss of lock. */
class DumpReader implements Reader {
  /** The previous record and the unread bytes after it, which start at `cursor`. */
  private rest: Uint8Array = new Uint8Array();
  private cursor = 0;
  private offset = 0;
  private lastEnd = 0;
  private records = 0;
  private consecutive = 0;
  private segment: { finder: SymbolFinder; stream: StreamInfo; prn: number; counter: number; step: number } | null =
    null;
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
        this.skipGap(this.offset + at);
        this.read(view, at);
        at += layout.bytes;
        this.lastEnd = this.offset + at;
      } else at++;
    }
    this.sendValues();
    const consumed = Math.max(0, at - layout.bytes);
    [this.rest, this.cursor] = [bytes.slice(consumed), at - consumed];
    this.offset += consumed;
  }

  flush(): void {
    this.segment?.finder.flush();
  }

  end(): void {
    this.segment?.finder.end();
    this.skipGap(this.offset + this.rest.length);
  }

  private skipGap(upTo: number): void {
    const gap = upTo - this.lastEnd;
    if (gap === 0 || gap === this.layout.extraBytes) return;
    this.consecutive = 0;
    this.sink.frame.reset("byte", this.lastEnd);
    this.sink.skipUnread("bytes between records", gap, gap);
  }

  private read(view: DataView, at: number): void {
    const { layout, sink } = this;
    if (++this.consecutive >= MIN_RECORDS_TO_RECOGNISE) sink.recognised = true;
    const prn = view.getUint32(at + layout.prnOffset, true);
    const counter = u64(view, at + layout.counterOffset);
    const signal = layout.signal(view, at);
    if (signal === "other") {
      sink.skip("records of other signals");
      return;
    }
    let { segment } = this;
    const step = counter - (segment?.counter ?? 0);
    if (segment?.prn !== prn || Math.abs(step / (segment.step || step) - 1) > 0.5) {
      this.sendValues();
      segment?.finder.end();
      const stream = { satellite: satelliteOfPrn(prn), origin: this.records };
      const { columns } = layout;
      const finder = new SymbolFinder(sink, { list: this.options.list }, columns.length, columns, stream);
      segment = this.segment = { finder, stream, prn, counter, step: 0 };
    } else Object.assign(segment, { counter, step });
    segment.stream.signal ??= signal;
    this.values.push(...layout.values(view, at));
    this.records++;
  }

  private sendValues(): void {
    if (this.values.length > 0)
      this.segment?.finder.push(eraseNonFinite(Float32Array.from(this.values.splice(0)), this.sink));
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
