import type { Format, FormatOptions, LogFormat } from "../format.js";
import type { Reader, Sink } from "../sink.js";
import { asText } from "./encoding.js";
import { type LineHandler, LineSplitter, MAX_LINE_BYTES } from "./lines.js";
import { RecordScanner, type Surroundings } from "./records.js";

// A log is records and lines. Those of several formats may follow each other, as `cat` leaves them, or be mixed.

const BETWEEN = "bytes between records";
const DOLLAR = 36;
const NMEA_TALKERS = [..."GP"].map((letter) => letter.charCodeAt(0));

function isBinary(line: Uint8Array): boolean {
  for (let index = 0; index < line.length; index++) if (line[index] < 9) return true;
  return line.length > MAX_LINE_BYTES;
}

/** Hands each line to the format that it is in. */
class MixedLines implements LineHandler {
  private format: LogFormat | null = null;
  private handler: LineHandler | null = null;

  constructor(
    private readonly sink: Sink,
    private readonly formats: readonly LogFormat[],
    private readonly options: FormatOptions,
  ) {
    if (!formats[0].framings) this.turnTo(formats[0]);
  }

  quick(chunk: Uint8Array, start: number): number {
    return this.handler?.quick ? this.handler.quick(chunk, start) : -1;
  }

  raw(line: Uint8Array): boolean {
    if (this.handler) return false;
    if (line[0] === DOLLAR && NMEA_TALKERS.includes(line[1])) this.sink.skip(BETWEEN, line.length);
    else if (isBinary(line)) this.sink.skipUnread(BETWEEN, line.length, line.length + 1);
    else return line.length === 0;
    return true;
  }

  line(text: string, ended: boolean): void {
    const owner = this.format?.lines?.keeps?.(text)
      ? undefined
      : this.formats.find((format) => format !== this.format && format.lines?.claims(text, this.options));
    if (owner) this.turnTo(owner);
    if (this.handler) this.handler.line(text, ended);
    else this.sink.skipUnread(BETWEEN, text.length, text.length + 1);
  }

  end(): void {
    this.turnTo(null);
  }

  private turnTo(format: LogFormat | null): void {
    const { frame, formats } = this.sink;
    const { unit, at } = frame;
    this.handler?.end?.();
    frame.reset(unit, at);
    this.format = format;
    this.handler = format?.lines?.open(this.sink, this.options) ?? null;
    if (format) formats.add(format.name);
  }
}

/** Reads a log that starts in the first of the formats. */
export function readLog(sink: Sink, formats: readonly LogFormat[], options: FormatOptions): Reader {
  const lines = new MixedLines(sink, formats, options);
  const splitter = new LineSplitter(sink, lines);
  const owners = new Map(
    formats.flatMap((format) => (format.framings?.(sink) ?? []).map((framing) => [framing, format.name] as const)),
  );
  const around: Surroundings = {
    stray: (bytes, offset) => splitter.push(bytes, offset),
    record(framing): void {
      splitter.interrupt();
      lines.end();
      sink.formats.add(owners.get(framing) ?? "");
    },
    expects: (framing) => sink.formats.has(owners.get(framing) ?? ""),
  };
  sink.formats.add(formats[0].name);
  // Text isn't searched for records until a line could hold one.
  const syncs = owners.size > 0 ? new Set([...owners.keys()].map(({ sync }) => sync)) : undefined;
  let scanner = null as RecordScanner | null;
  let offset = 0;
  const reader: Reader = {
    push(chunk): void {
      const taken = scanner || formats[0].framings ? 0 : splitter.push(chunk, offset, syncs);
      offset += taken;
      if (taken === chunk.length) return;
      scanner ??= new RecordScanner(sink, [...owners.keys()], around, offset);
      scanner.push(chunk.subarray(taken));
    },
    flush: () => scanner?.flush(),
    end(): void {
      scanner?.end();
      splitter.end();
    },
  };
  return formats[0].lines ? asText(reader) : reader;
}

/** The parts of a `Format` that follow from its records and lines. */
export function asLog<Name extends string>(
  log: LogFormat<Name>,
): Pick<Format<Name>, "name" | "isText" | "log" | "open"> {
  return { name: log.name, isText: !log.framings, log, open: (sink, options) => readLog(sink, [log], options) };
}
