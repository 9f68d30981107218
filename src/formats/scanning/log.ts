import type { Format, FormatOptions, LogFormat } from "../format.js";
import type { Reader, Sink } from "../sink.js";
import { asText } from "./encoding.js";
import { type LineHandler, LineSplitter, MAX_LINE_BYTES } from "./lines.js";
import { RecordScanner, type ScanContext } from "./records.js";

// A log consists of binary records and text lines. Several formats may be concatenated or interleaved in one log.

const BETWEEN_RECORDS = "bytes between records";
const DOLLAR = 36;
const NMEA_TALKERS = [..."GP"].map((letter) => letter.charCodeAt(0));

function isBinary(line: Uint8Array): boolean {
  for (let index = 0; index < line.length; index++) if (line[index] < 9) return true;
  return line.length > MAX_LINE_BYTES;
}

/** Passes each line to the handler of its format. */
class MixedLines implements LineHandler {
  private format: LogFormat | null = null;
  private handler: LineHandler | null = null;

  constructor(
    private readonly sink: Sink,
    private readonly formats: readonly LogFormat[],
    private readonly options: FormatOptions,
  ) {
    if (!formats[0].framings) this.switchTo(formats[0]);
  }

  quick(chunk: Uint8Array, start: number): number {
    return this.handler?.quick ? this.handler.quick(chunk, start) : -1;
  }

  raw(line: Uint8Array): boolean {
    if (this.handler) return false;
    if (line[0] === DOLLAR && NMEA_TALKERS.includes(line[1])) this.sink.skip(BETWEEN_RECORDS, line.length);
    else if (isBinary(line)) this.sink.skipUnread(BETWEEN_RECORDS, line.length, line.length + 1);
    else return line.length === 0;
    return true;
  }

  line(text: string, ended: boolean): void {
    if (!this.format?.lines?.retains?.(text)) {
      const other = this.formats.find((format) => format !== this.format && format.lines?.matches(text, this.options));
      if (other) this.switchTo(other);
    }
    if (this.handler) this.handler.line(text, ended);
    else this.sink.skipUnread(BETWEEN_RECORDS, text.length, text.length + 1);
  }

  end(): void {
    this.switchTo(null);
  }

  private switchTo(format: LogFormat | null): void {
    const { frame, formats } = this.sink;
    const { unit, at } = frame;
    this.handler?.end?.();
    frame.reset(unit, at);
    this.format = format;
    this.handler = format?.lines?.open(this.sink, this.options) ?? null;
    if (format) formats.add(format.name);
  }
}

/** Reads a log that starts in `formats[0]` and may switch to any of the others. */
export function readLog(sink: Sink, formats: readonly LogFormat[], options: FormatOptions): Reader {
  const lines = new MixedLines(sink, formats, options);
  const splitter = new LineSplitter(sink, lines);
  const formatNames = new Map(
    formats.flatMap((format) => (format.framings?.(sink) ?? []).map((framing) => [framing, format.name] as const)),
  );
  const context: ScanContext = {
    stray: (bytes, offset) => splitter.push(bytes, offset),
    record(framing): void {
      splitter.interrupt();
      lines.end();
      sink.formats.add(formatNames.get(framing) ?? "");
    },
    expects: (framing) => sink.formats.has(formatNames.get(framing) ?? ""),
  };
  sink.formats.add(formats[0].name);
  // A text log is not scanned for binary records until a line could hold one.
  const syncs = formatNames.size > 0 ? new Set([...formatNames.keys()].map(({ sync }) => sync)) : undefined;
  let scanner = null as RecordScanner | null;
  let offset = 0;
  const reader: Reader = {
    push(chunk): void {
      const consumed = scanner || formats[0].framings ? 0 : splitter.push(chunk, offset, syncs);
      offset += consumed;
      if (consumed === chunk.length) return;
      scanner ??= new RecordScanner(sink, [...formatNames.keys()], context, offset);
      scanner.push(chunk.subarray(consumed));
    },
    flush: () => scanner?.flush(),
    end(): void {
      scanner?.end();
      splitter.end();
    },
  };
  return formats[0].lines ? asText(reader) : reader;
}

/** Builds the members of a `Format` that follow from its `LogFormat`. */
export function asLog<Name extends string>(
  log: LogFormat<Name>,
): Pick<Format<Name>, "name" | "isText" | "log" | "open"> {
  return { name: log.name, isText: !log.framings, log, open: (sink, options) => readLog(sink, [log], options) };
}
