import { ByteBuffer } from "../../bits/bytes.js";
import type { Sink } from "../sink.js";
import { decodeLine } from "./encoding.js";

export const MAX_LINE_BYTES = 1 << 20;
export const LF = 10;
export const CR = 13;
/** `LineHandler.quick` may read this many bytes from the start of its line. */
export const QUICK_LOOKAHEAD = 160;
const QUICK_PADDING = new Uint8Array(QUICK_LOOKAHEAD).fill(LF);

/** Receives lines. Before each call, the location of the sink's frame is set to that of the line. */
export interface LineHandler {
  /** `ended` is false for a last line with no line ending, which may be truncated. */
  line(text: string, ended: boolean): void;
  /** A fast path for common lines. Returns the index of the line ending if it read the line at `start`, else -1. */
  quick?(chunk: Uint8Array, start: number): number;
  /** Sees the line before it is decoded as text. Returns true if the line needs no further handling. */
  raw?(bytes: Uint8Array): boolean;
  end?(): void;
}

/** Undoes what a terminal, a web page or an East Asian keyboard does to plain text. */
export function plainText(text: string): string {
  if (!/[^\t -~]/.test(text)) return text;
  const visible = text.replace(/\p{Cc}\[[\d;]*m|[\0\p{Cf}]/gu, "");
  return visible.normalize("NFKC").replaceAll("−", "-");
}

const SPREADSHEET_ERROR = /#(DIV\/0!|N\/A|VALUE!|REF!|NAME\?|NUM!|NULL!|#+(?=[\t,;]"?[\d-]))/i;

export function isComment(text: string): boolean {
  const mark = /^[\s"']*(#|%|\/\/|--|!|;\s*[a-z])/i.exec(text);
  return mark !== null && SPREADSHEET_ERROR.exec(text)?.index !== mark[0].length - 1;
}

/** Whether the line has only delimiters and control characters, like an empty spreadsheet row or DOS's Ctrl-Z. */
export function isEmptyRow(text: string): boolean {
  return /^[\s,;|"'\p{Cc}]*$/u.test(text);
}

/** Whether an unreadable row looks like damaged data rather than a title. */
export function looksLikeData(text: string, cells: readonly string[]): boolean {
  const numbers = cells.filter((cell) => /^[+-]?[\d.,]+$/.test(cell)).length;
  const digits = text.match(/[0-9a-f]{8,}/gi)?.join("").length ?? 0;
  const isMostlyNumbers = numbers >= 3 && cells.length >= 5 && 2 * numbers >= cells.length;
  return SPREADSHEET_ERROR.test(text) || digits >= 24 || isMostlyNumbers;
}

/** Splits bytes into lines, and sets the location of the sink's frame for each. */
export class LineSplitter {
  private readonly partial = new ByteBuffer();
  private unit: "line" | "byte" = "line";
  /** The current line's number, or the offset of its first byte. */
  private at = 1;
  private afterCr = false;
  private overlong = false;

  constructor(
    private readonly sink: Sink,
    private readonly handler: LineHandler,
  ) {}

  /**
   * `offset` is the chunk's offset in the file. Returns the number of bytes consumed. If `stopAt` is given, reading
   * stops before a line that starts with one of those bytes or contains a zero byte, as it may be a binary record.
   */
  push(chunk: Uint8Array, offset: number, stopAt?: ReadonlySet<number>): number {
    const { partial, handler } = this;
    const { frame } = this.sink;
    for (let start = 0; start < chunk.length; ) {
      if (this.afterCr) {
        this.afterCr = false;
        if (chunk[start] === LF) start++;
        continue;
      }
      const isNew = partial.length === 0;
      if (isNew && this.unit === "byte") this.at = offset + start;
      frame.reset(this.unit, this.at);
      let end = isNew && handler.quick ? handler.quick(chunk, start) : -1;
      if (end < 0) {
        if (isNew && stopAt?.has(chunk[start])) return start;
        for (end = start; end < chunk.length; end++) {
          const code = chunk[end];
          if (code > CR) continue;
          if (code === LF || code === CR) break;
          if (code === 0 && stopAt) return start;
        }
        // A line near the end of a chunk is buffered and padded, so that the fast path can read it too.
        if (isNew && (end === start || end + QUICK_LOOKAHEAD <= chunk.length) && end - start <= MAX_LINE_BYTES)
          this.read(chunk.subarray(start, end), true);
        else this.bufferPart(chunk.subarray(start, end));
        if (end === chunk.length) break;
        if (partial.length > 0) this.finishLine(true);
      }
      this.at++;
      this.afterCr = chunk[end] === CR;
      start = end + 1;
    }
    return chunk.length;
  }

  /** Called at a binary record. Lines can't be counted past it, so later locations are byte offsets. */
  interrupt(): void {
    if (this.partial.length > 0) this.finishLine(true);
    [this.unit, this.afterCr] = ["byte", false];
  }

  end(): void {
    if (this.partial.length > 0) this.finishLine(false);
    this.handler.end?.();
  }

  private bufferPart(part: Uint8Array): void {
    if (this.overlong) return;
    this.partial.add(part);
    if (this.partial.length <= MAX_LINE_BYTES) return;
    if (this.handler.raw?.(this.partial.bytes)) this.partial.length = 0;
    else {
      this.overlong = true;
      this.sink.reject("the line is longer than the limit of 1 MiB");
    }
  }

  private finishLine(ended: boolean): void {
    const { partial, handler } = this;
    const { length } = partial;
    this.sink.frame.reset(this.unit, this.at);
    partial.add(QUICK_PADDING);
    if (!this.overlong && (handler.quick?.(partial.bytes, 0) ?? -1) < 0)
      this.read(partial.bytes.subarray(0, length), ended);
    partial.length = 0;
    this.overlong = false;
  }

  private read(bytes: Uint8Array, ended: boolean): void {
    // Concatenated files can have a byte-order mark at the start of any line.
    if (!this.handler.raw?.(bytes)) this.handler.line(decodeLine(bytes).replace(/^\ufeff/, ""), ended);
  }
}
