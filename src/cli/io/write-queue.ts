import { constants, openSync } from "node:fs";
import { isatty } from "node:tty";
import { LF } from "../../formats/scanning/lines.js";
import { sleep } from "../../util/abort.js";
import { isWindows, writeSome } from "./windows.js";

const MAX_QUEUED_BYTES = 1 << 20;
/** A reader that takes nothing for this long has stopped. Any other reader is only slow, and loses nothing. */
const MAX_STALL_SECONDS = 5;
/** A pipe takes a write of up to PIPE_BUF bytes whole or not at all, so its reader never gets half a line. */
const PIPE_BUF = 4096;
const POLL_SECONDS = 0.01;
const STALLED_POLL_SECONDS = 0.25;

/** Whether a write failed because the reader closed the pipe. */
export function isClosedPipe(error: unknown): boolean {
  return ["EPIPE", "ECONNRESET", "EOF"].includes((error as NodeJS.ErrnoException | null)?.code ?? "");
}

/** A descriptor for the same stream whose writes fail with EAGAIN instead of blocking. Windows has none. */
function nonBlocking(fd: 1 | 2): number {
  if (isWindows()) return fd;
  // Node makes a pipe or a socket non-blocking when it creates the stream, but not a terminal.
  if (!isatty(fd)) return (fd === 1 ? process.stdout : process.stderr).fd;
  try {
    return openSync(`/dev/fd/${fd}`, constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  } catch {
    return fd;
  }
}

function countLines(bytes: Uint8Array): number {
  return bytes.reduce((count, byte) => count + Number(byte === LF), 0);
}

export interface DropListener {
  /** Lines were dropped. `error` is that of the last write, which is EAGAIN if the stream is not being read. */
  onDrop(error: NodeJS.ErrnoException): void;
  /** The reader has caught up after lines were dropped. */
  onResume(droppedLines: number): void;
}

/** Writes to standard output or error without blocking. Lines are dropped only if it is full and its reader has stopped. */
export class WriteQueue {
  /** The lines dropped since the reader last caught up. */
  droppedLines = 0;
  private readonly fd: number;
  private pieces: Buffer[] = [];
  private queuedBytes = 0;
  private failure: { error: NodeJS.ErrnoException; since: number } | null = null;
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    fd: 1 | 2,
    private readonly listener: DropListener,
  ) {
    this.fd = nonBlocking(fd);
  }

  get isClosed(): boolean {
    return isClosedPipe(this.failure?.error);
  }

  private get isStalled(): boolean {
    return (
      this.isClosed || (this.failure !== null && performance.now() - this.failure.since > 1000 * MAX_STALL_SECONDS)
    );
  }

  /** `bytes` must end at the end of a line, as they are kept or dropped together. */
  write(bytes: Uint8Array): void {
    this.send();
    if (this.failure && this.isStalled && this.queuedBytes > MAX_QUEUED_BYTES) {
      this.droppedLines += countLines(bytes);
      this.listener.onDrop(this.failure.error);
      return;
    }
    for (let rest = Buffer.from(bytes); rest.length > 0; ) {
      const length = rest.lastIndexOf(LF, PIPE_BUF - 1) + 1 || rest.indexOf(LF) + 1 || rest.length;
      this.pieces.push(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
    this.queuedBytes += bytes.length;
    this.send();
  }

  /** Waits until at most `maxBytes` are queued, unless the reader has stopped or `abort` fires. */
  async drain(abort: AbortSignal, maxBytes = MAX_QUEUED_BYTES): Promise<void> {
    for (this.send(); this.queuedBytes > maxBytes && !this.isStalled && !abort.aborted; this.send())
      await sleep(POLL_SECONDS);
  }

  /** Drops all that is queued. Returns the number of lines lost since the reader last caught up. */
  discard(): number {
    const lost = this.pieces.reduce((count, piece) => count + countLines(piece), this.droppedLines);
    [this.pieces, this.queuedBytes, this.droppedLines] = [[], 0, 0];
    return lost;
  }

  private send(): void {
    clearTimeout(this.retry);
    try {
      while (this.pieces.length > 0) {
        const written = writeSome(this.fd, this.pieces[0]);
        this.failure = null;
        this.queuedBytes -= written;
        if (written === this.pieces[0].length) this.pieces.shift();
        else this.pieces[0] = this.pieces[0].subarray(written);
      }
    } catch (error) {
      this.failure = { error: error as NodeJS.ErrnoException, since: this.failure?.since ?? performance.now() };
      const delay = this.isStalled ? STALLED_POLL_SECONDS : POLL_SECONDS;
      if (!this.isClosed) this.retry = setTimeout(() => this.send(), 1000 * delay).unref();
      return;
    }
    if (this.droppedLines > 0) this.listener.onResume(this.discard());
  }
}
