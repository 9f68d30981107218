import { isatty } from "node:tty";
import { printable } from "../../util/text.js";
import { writeSome } from "./windows.js";
import { isClosedPipe, type WriteQueue } from "./write-queue.js";

/** The reader closed the pipe, as `head` does. */
export class ClosedPipeError extends Error {}

const CLEAR_LINE = "\r\x1b[K";

/** A follower's standard output and standard error, by descriptor. Other commands have none. */
export const writeQueues = new Map<number, WriteQueue>();

export function sleepSync(seconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);
}

/** Unless `fd` has a queue, blocks until all is written, so a slow reader holds the program back and memory stays flat. */
export function writeAll(fd: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  const queue = writeQueues.get(fd);
  if (queue) {
    queue.write(bytes);
    if (queue.isClosed) throw new ClosedPipeError();
    return;
  }
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSome(fd, bytes.subarray(done));
    } catch (error) {
      if (isClosedPipe(error)) throw new ClosedPipeError();
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      sleepSync(0.001);
    }
  }
}

export const isOutputTerminal = isatty(1);

/** A status line at the bottom of a terminal, rewritten in place. Without a terminal it shows nothing. */
export const status = {
  enabled: isatty(2) && process.env.TERM !== "dumb",
  shown: false,
  show(text: string): void {
    if (!this.enabled) return;
    this.shown = true;
    writeAll(2, CLEAR_LINE + printable(text).slice(0, widthOf(2) - 1));
  },
  /** Text that is shown again after each warning, until it is set to null. */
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

/** The width of a terminal in columns, or Infinity if `fd` is not a terminal. */
export function widthOf(fd: 1 | 2): number {
  return isatty(fd) ? (fd === 1 ? process.stdout : process.stderr).columns || 80 : Number.POSITIVE_INFINITY;
}

/** Longer lines of prose are hard to read. */
export const MAX_PROSE_WIDTH = 100;

/** Splits text at spaces, so never inside a number. A word that is too long gets its own line. */
export function splitLines(text: string, width: number): string[] {
  if (text.length <= width) return [text];
  const lines = [""];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== "" && last.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = last === "" ? word : `${last} ${word}`;
  }
  return lines;
}

/** Wraps `text` after `prefix`. Later lines align with the text, or are indented by 4 if the prefix is long. */
export function wrapText(prefix: string, text: string, width: number): string {
  const indent = prefix.length > width / 3 ? 4 : prefix.length;
  const words = printable(text);
  const [first] = splitLines(words, width - prefix.length);
  const remainder = words.slice(words.indexOf(first) + first.length).trimStart();
  const rest = first.length < words.length ? splitLines(remainder, width - indent) : [];
  return `${[prefix + first, ...rest].join(`\n${" ".repeat(indent)}`)}\n`;
}
