import { ByteBuffer } from "../../bits/bytes.js";
import type { Sink } from "../sink.js";
import { decodeLine } from "./encoding.js";

export const MAX_LINE_BYTES = 1 << 20;
export const LF = 10;
export const CR = 13;
/** A short cut may look this far past the start of its line. */
export const REACH = 160;
const QUICK_PADDING = new Uint8Array(REACH).fill(LF);

/** Each call finds the line's place in the sink's frame. */
export interface LineHandler {
  /** `ended` is false for a last line with no line ending, which may have been cut. */
  line(text: string, ended: boolean): void;
  /** A short cut for common lines. Returns the index of the line ending if it took the line at `start`, else -1. */
  quick?(chunk: Uint8Array, start: number): number;
  /** Returns whether it has dealt with the line without decoding it. */
  raw?(bytes: Uint8Array): boolean;
  end?(): void;
}

/** Undoes what a terminal, a web page or an East Asian keyboard does to plain text. */
export function plainText(text: string): string {
  return /[^\t -~]/.test(text)
    ? text
        .replace(/\p{Cc}\[[\d;]*m|[\0\p{Cf}]/gu, "")
        .normalize("NFKC")
        .replaceAll("−", "-")
    : text;
}

const SPREADSHEET_ERROR = /#(DIV\/0!|N\/A|VALUE!|REF!|NAME\?|NUM!|NULL!|#+(?=[\t,;]"?[\d-]))/i;

export function isComment(text: string): boolean {
  const mark = /^[\s"']*(#|%|\/\/|--|!|;\s*[a-z])/i.exec(text);
  return mark !== null && SPREADSHEET_ERROR.exec(text)?.index !== mark[0].length - 1;
}

/** Nothing but what a spreadsheet writes for an empty row, or DOS at the end of a file. */
export function isEmptyRow(text: string): boolean {
  return /^[\s,;|"'\p{Cc}]*$/u.test(text);
}

/** Whether a row that can't be read was meant as data, and so is damage and no title. */
export function looksLikeData(text: string, cells: readonly string[]): boolean {
  const numbers = cells.filter((cell) => /^[+-]?[\d.,]+$/.test(cell)).length;
  const digits = text.match(/[0-9a-f]{8,}/gi)?.join("").length ?? 0;
  return (
    SPREADSHEET_ERROR.test(text) || digits >= 24 || (numbers >= 3 && cells.length >= 5 && 2 * numbers >= cells.length)
  );
}

/** Cuts bytes into lines, and sets the place of the sink's frame for each. */
export class LineSplitter {
  private readonly partial = new ByteBuffer();
  private unit: "line" | "byte" = "line";
  /** The present line's number, or its first byte. */
  private at = 1;
  private afterCr = false;
  private overlong = false;

  constructor(
    private readonly sink: Sink,
    private readonly handler: LineHandler,
  ) {}

  /**
   * `offset` is the chunk's place in the file. Returns how much was taken: all of it, but for a line that starts with
   * one of `stopAt` or has a zero byte.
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
        // A line near the end of a chunk is copied together first, so that the fast path can read it too.
        if (isNew && end + REACH <= chunk.length && end - start <= MAX_LINE_BYTES)
          this.read(chunk.subarray(start, end), true);
        else this.gather(chunk.subarray(start, end));
        if (end === chunk.length) break;
        if (partial.length > 0) this.finishLine(true);
      }
      this.at++;
      this.afterCr = chunk[end] === CR;
      start = end + 1;
    }
    return chunk.length;
  }

  /** A binary record has come. Lines can't be counted past it. */
  interrupt(): void {
    if (this.partial.length > 0) this.finishLine(true);
    [this.unit, this.afterCr] = ["byte", false];
  }

  end(): void {
    if (this.partial.length > 0) this.finishLine(false);
    this.handler.end?.();
  }

  private gather(part: Uint8Array): void {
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
    // Joined files keep their byte-order marks.
    if (!this.handler.raw?.(bytes)) this.handler.line(decodeLine(bytes).replace(/^\ufeff/, ""), ended);
  }
}
