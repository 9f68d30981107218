import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { printable } from "../../util/text.js";

/** Whoever was reading has gone, as `head` does. */
export class ClosedPipe extends Error {}

const CLEAR_LINE = "\r\x1b[K";

/** Blocks until all is written, so a slow reader holds the program back and memory stays flat. */
export function writeAll(fd: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") throw new ClosedPipe();
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export const isOutputTerminal = isatty(1);

/** One line at the foot of a terminal that is rewritten in place. Elsewhere it shows nothing. */
export const status = {
  enabled: isatty(2) && process.env.TERM !== "dumb",
  shown: false,
  show(text: string): void {
    if (!this.enabled) return;
    this.shown = true;
    writeAll(2, CLEAR_LINE + printable(text).slice(0, widthOf(2) - 1));
  },
  /** A text that comes back after each warning, until it is null. */
  held: null as string | null,
  hold(text: string | null): void {
    this.held = text;
    if (text === null) this.clear();
    else this.show(text);
  },
  clear(): void {
    if (this.shown) writeAll(2, CLEAR_LINE);
    this.shown = false;
  },
};

/** A terminal's columns; what isn't one has no limit. */
export function widthOf(fd: 1 | 2): number {
  return isatty(fd) ? (fd === 1 ? process.stdout : process.stderr).columns || 80 : Number.POSITIVE_INFINITY;
}

/** Longer lines of prose are hard to read. */
export const MAX_PROSE_WIDTH = 100;

/** Breaks text at spaces, so never inside a number. A word that is too long has a line to itself. */
export function brokenInto(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const lines = [""];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== "" && last.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = last === "" ? word : `${last} ${word}`;
  }
  return lines;
}

/** The text after its lead, with further lines indented as far; or a little, where that would leave too little room. */
export function wrapped(lead: string, text: string, width: number): string {
  const indent = lead.length > width / 3 ? 4 : lead.length;
  const words = printable(text);
  const [first] = brokenInto(words, width - lead.length);
  const rest =
    first.length < words.length
      ? brokenInto(words.slice(words.indexOf(first) + first.length).trimStart(), width - indent)
      : [];
  return `${[lead + first, ...rest].join(`\n${" ".repeat(indent)}`)}\n`;
}
