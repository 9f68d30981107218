import { closeSync, constants, openSync, realpathSync, statSync } from "node:fs";
import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import picocolors from "picocolors";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { AtomicFile } from "./atomic-file.js";
import { fileError, filesRead, isSameFile } from "./files.js";
import { statIfPossible } from "./folder.js";
import { ClosedPipeError, isOutputTerminal, MAX_PROSE_WIDTH, status, widthOf, wrapText, writeAll } from "./terminal.js";
import { windowsDeviceOf } from "./windows.js";

const BUFFER_BYTES = 1 << 17;

/** The descriptor that a name such as /dev/stdout stands for. The shell opened its file, so we never replace it. */
function descriptorOf(path: string | undefined): number | null {
  if (path === undefined || path === "-" || windowsDeviceOf(path) === "CON") return 1;
  const [, stream, number] = /^\/dev\/(stdout|stderr)$|^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(resolve(path)) ?? [];
  return stream ? (stream === "stdout" ? 1 : 2) : number ? Number(number) : null;
}

/** Whether writing to `path` would change an input: a file that was named, or a file in a folder that was named. */
function isInput(path: string, inputs: readonly (string | undefined)[]): boolean {
  const isInside = (folder: string): boolean => {
    if (!statIfPossible(folder)?.isDirectory() || !statIfPossible(path)) return false;
    // Unlike a comparison of text, `relative` ignores case on Windows.
    const route = relative(realpathSync(folder), realpathSync(path));
    return route !== "" && route.split(sep)[0] !== ".." && !isAbsolute(route);
  };
  return inputs.some((input) => input !== undefined && (isSameFile(path, input) || isInside(input)));
}

/** A device or a pipe is written directly, and anything else through a temporary file. */
function openTarget(path: string): number | AtomicFile {
  const device = windowsDeviceOf(path);
  if (device) return openSync(`\\\\.\\${device}`, constants.O_WRONLY);
  const existing = statSync(path, { throwIfNoEntry: false });
  return existing && !existing.isFile() ? openSync(path, "w") : new AtomicFile(path);
}

/** Buffered output to standard output, a device or a file. A file appears whole, at `finish`, or not at all. */
export class Output {
  /** The number of columns that tables must fit. Only a terminal has a limit. */
  readonly width: number;
  readonly colours: ReturnType<typeof picocolors.createColors>;
  /** A file descriptor for standard output, a pipe or a device. */
  private readonly target: number | AtomicFile;
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private length = 0;
  private sendCount = 0;

  /** Opens `path` at once, so that a bad one is refused before any work. No path, or "-", means standard output. */
  constructor(
    readonly path?: string,
    inputs: readonly (string | undefined)[] = [],
  ) {
    const isNamed = path !== undefined && path !== "-";
    if (isNamed && isInput(path, [...inputs, ...filesRead]))
      throw new UsageError(`${printable(path)} is an input, and is never overwritten; choose another name`);
    this.target = this.attempt(() => descriptorOf(path) ?? openTarget(path as string));
    const isScreen = !isNamed && isOutputTerminal;
    this.width = isScreen ? widthOf(1) : Number.POSITIVE_INFINITY;
    this.colours = picocolors.createColors(isScreen && !process.env.NO_COLOR && process.env.TERM !== "dumb");
  }

  get isFile(): boolean {
    return this.target instanceof AtomicFile;
  }

  /** Why the file could not be written at the start, if its disk is being waited for. */
  get diskError(): UsageError | null {
    const error = this.target instanceof AtomicFile && this.target.diskError;
    return error ? fileError("write", this.path ?? "", error) : null;
  }

  get isTerminal(): boolean {
    return this.target === 1 && isOutputTerminal;
  }

  /** The file name in lower case, without .gz. */
  get name(): string {
    return basename(this.path ?? "")
      .toLowerCase()
      .replace(/\.gz$/, "");
  }

  /** Returns `prefix` and `text` as lines of prose that fit this output. */
  wrap(prefix: string, text: string): string {
    return wrapText(prefix, text, Math.min(this.width, MAX_PROSE_WIDTH));
  }

  write(data: string | Uint8Array): void {
    // UTF-8 takes at most three bytes for each UTF-16 code unit.
    const maxBytes = typeof data === "string" ? 3 * data.length : data.length;
    if (this.length + maxBytes > BUFFER_BYTES) this.sendBuffer();
    if (maxBytes > BUFFER_BYTES) this.send(typeof data === "string" ? Buffer.from(data) : data);
    else if (typeof data === "string") this.length += this.buffer.write(data, this.length);
    else {
      this.buffer.set(data, this.length);
      this.length += data.length;
    }
  }

  /** Writes a long series, and yields to the event loop now and then so that Ctrl-C is handled. */
  async writeEach(chunks: Iterable<string | Uint8Array>): Promise<void> {
    for (const chunk of chunks) {
      const { sendCount } = this;
      this.write(chunk);
      if (this.sendCount > sendCount) await setImmediate();
    }
  }

  /** Lets `fill` write straight into the buffer and return where it ended. `maxBytes` must fit the buffer. */
  writeInPlace(maxBytes: number, fill: (buffer: Uint8Array, start: number) => number): void {
    if (this.length + maxBytes > BUFFER_BYTES) this.sendBuffer();
    this.length = fill(this.buffer, this.length);
  }

  /** Sends the buffered bytes to a reader that may be waiting. A file has no reader until `finish`. */
  flush(): void {
    if (!this.isFile) this.sendBuffer();
  }

  /** Writes `data` last, and renames a file into place. Writing again after that replaces the file. */
  finish(data: string | Uint8Array = "", { fsync = false } = {}): void {
    const { target } = this;
    this.write(data);
    // Even an empty .gz file needs one gzip member.
    if (this.length === 0 && this.isFile) this.send(new Uint8Array(0));
    this.sendBuffer();
    if (target instanceof AtomicFile) this.attempt(() => target.commit(fsync));
    else if (descriptorOf(this.path) === null) this.attempt(() => closeSync(target));
  }

  private sendBuffer(): void {
    const bytes = this.buffer.subarray(0, this.length);
    this.length = 0;
    if (bytes.length > 0) this.send(bytes);
  }

  private send(bytes: Uint8Array): void {
    const { target } = this;
    this.sendCount++;
    if (this.isTerminal) status.clear();
    // Each piece becomes a gzip member of its own; gzip readers concatenate the members.
    const encoded = this.isFile && /\.gz$/i.test(this.path ?? "") ? gzipSync(bytes) : bytes;
    this.attempt(() => (target instanceof AtomicFile ? target.write(encoded) : writeAll(target, encoded)));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw error instanceof ClosedPipeError ? error : fileError("write", this.path ?? "standard output", error);
    }
  }
}

/** Takes the help, and the results of a command that has no -o. main.ts flushes it even after an error. */
export const standardOutput = new Output();
