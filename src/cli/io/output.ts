import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { ClosedPipe, isOutputTerminal, status, widthOf, wrapped, writeAll } from "./terminal.js";

const BUFFER_BYTES = 1 << 17;

/** Data on its way to standard output, or to where that has been redirected. */
class Output {
  readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  /** How much of the buffer is filled. */
  length = 0;
  /** Takes bytes that are valid only during the call. */
  redirected: ((bytes: Uint8Array) => void) | null = null;

  /** Makes room for so many bytes, which must be far fewer than the buffer holds. */
  reserve(bytes: number): void {
    if (this.length + bytes > BUFFER_BYTES) this.flush();
  }

  text(text: string): void {
    // UTF-8 takes at most three bytes for each of a string's units.
    this.reserve(3 * text.length);
    if (3 * text.length > BUFFER_BYTES) this.send(Buffer.from(text));
    else this.length += this.buffer.write(text, this.length);
  }

  flush(): void {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    if (bytes.length > 0) this.send(bytes);
  }

  private send(bytes: Uint8Array): void {
    if (this.redirected) {
      this.redirected(bytes);
      return;
    }
    if (isOutputTerminal) status.clear();
    try {
      writeAll(1, bytes);
    } catch (error) {
      throw error instanceof ClosedPipe
        ? error
        : new UsageError(`can't write standard output: ${(error as Error).message}`);
    }
  }
}

export const output = new Output();

/** It goes out at the next `flush`, or once there is enough. */
export function print(text: string): void {
  output.text(text);
}

export function flush(): void {
  output.flush();
}

function fitted(line: string): string {
  const lead = /^(cnav: | *)/.exec(line)?.[0] ?? "";
  return wrapped(lead, line.slice(lead.length), widthOf(2));
}

/** A line for standard error. */
export function say(text: string): void {
  if (isOutputTerminal) flush();
  status.clear();
  try {
    writeAll(2, text.split("\n").map(fitted).join(""));
  } catch {
    // With nobody to tell, the work still goes on.
  }
  if (status.held) status.show(status.held);
}

export function warn(text: string, file = ""): void {
  say(`cnav: warning: ${file && `${printable(file)}: `}${text}`);
}
