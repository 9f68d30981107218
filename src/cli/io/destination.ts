import { closeSync, openSync, realpathSync, statSync } from "node:fs";
import { basename, resolve, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gzip } from "pako";
import { concat } from "../../bits/bytes.js";
import { OUTPUT_FORMATS, type OutputFormat, writableFormat } from "../../formats/all.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { fileError, filesRead, isSameFile } from "./files.js";
import { statIfPossible } from "./folder.js";
import { warn } from "./output.js";
import { ClosedPipe, isOutputTerminal, writeAll } from "./terminal.js";
import { WholeFile } from "./whole-file.js";

const BUFFERED_BYTES = 1 << 16;
/** Extensions that hex lines may go by. */
const PLAIN_TEXT = ["", "txt", "text", "log", "out", "tsv", "tmp"];

/** The descriptor that a name such as /dev/stdout stands for. Its file is the shell's, and is never replaced. */
function descriptorOf(path: string | undefined): number | null {
  if (path === undefined || path === "-") return 1;
  const [, stream, number] = /^\/dev\/(stdout|stderr)$|^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(resolve(path)) ?? [];
  return stream ? (stream === "stdout" ? 1 : 2) : number ? Number(number) : null;
}

/** Whether writing there would change an input: a file that was named, or one in a folder that was. */
function isAmong(inputs: readonly string[], path: string): boolean {
  const isInside = (folder: string): boolean =>
    statIfPossible(folder)?.isDirectory() === true &&
    statIfPossible(path) !== undefined &&
    realpathSync(path).startsWith(realpathSync(folder) + sep);
  return inputs.some((input) => isSameFile(path, input) || isInside(input));
}

/** Where output goes. A file appears whole, by a rename, or not at all. */
export class Destination {
  /** Standard output, a pipe or a device; or else a file. */
  private readonly target: number | WholeFile;
  private chunks: Uint8Array[] = [];
  private buffered = 0;

  /** Tries the path at once, so that a bad one is refused before any work. No path, or "-", is standard output. */
  constructor(
    private readonly path: string | undefined,
    inputs: readonly (string | undefined)[],
  ) {
    const descriptor = descriptorOf(path);
    if (
      path !== undefined &&
      path !== "-" &&
      isAmong(
        [...inputs, ...filesRead].filter((input) => input !== undefined),
        path,
      )
    )
      throw new UsageError(`${printable(path)} is an input, and is never overwritten; choose another name`);
    this.target =
      descriptor ??
      this.attempt(() => {
        const existing = statSync(path as string, { throwIfNoEntry: false });
        return existing && !existing.isFile() ? openSync(path as string, "w") : new WholeFile(path as string);
      });
  }

  get isFile(): boolean {
    return this.target instanceof WholeFile;
  }

  /** The name in lower case, without .gz. */
  get name(): string {
    return basename(this.path ?? "")
      .toLowerCase()
      .replace(/\.gz$/, "");
  }

  /** The format asked for, else that of the file's extension, else hex. */
  formatFor(asked: OutputFormat | undefined): OutputFormat {
    const extension = this.isFile ? (/\.(\w+)$/.exec(this.name)?.[1] ?? "") : "";
    const named = asked ?? OUTPUT_FORMATS.find((name) => this.name.endsWith(`.${name}`));
    if (!named && !PLAIN_TEXT.includes(extension)) {
      const decoded = /csv|json/.test(extension) ? ", and cnav decode writes CSV and JSON" : "";
      warn(`its extension names no format of messages, so it gets hex; --to chooses${decoded}`, this.path);
    }
    const format = named ?? "hex";
    if (this.target === 1 && isOutputTerminal && !writableFormat(format).isText) {
      throw new UsageError(`${format} is binary and the output is a terminal; give -o FILE, or a pipe`);
    }
    return format;
  }

  async write(data: string | Uint8Array): Promise<void> {
    // Lets Ctrl-C in.
    if (this.add(data)) await setImmediate();
  }

  /** Sends on what a pipe or a device is waiting for. A file can wait until there is more. */
  flush(): void {
    if (!this.isFile) this.send();
  }

  /** Writes the last of it, and puts the file in its place. What is written after that replaces the file again. */
  finish(data: string | Uint8Array = "", { durably = false } = {}): void {
    this.add(data);
    this.send();
    const { target } = this;
    if (target instanceof WholeFile) this.attempt(() => target.putInPlace(durably));
    else if (descriptorOf(this.path) === null) this.attempt(() => closeSync(target));
  }

  /** Returns whether that made enough to send. */
  add(data: string | Uint8Array): boolean {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    this.chunks.push(bytes);
    this.buffered += bytes.length;
    if (this.buffered < BUFFERED_BYTES) return false;
    this.send();
    return true;
  }

  private send(): void {
    const { target } = this;
    const bytes = this.chunks.length === 1 ? this.chunks[0] : concat(this.chunks);
    [this.chunks, this.buffered] = [[], 0];
    // Each piece is a gzip member of its own, which every reader joins up.
    const zipped = this.isFile && /\.gz$/i.test(this.path ?? "") ? gzip(bytes) : bytes;
    this.attempt(() => (target instanceof WholeFile ? target.write(zipped) : writeAll(target, zipped)));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw error instanceof ClosedPipe ? error : fileError("write", this.path ?? "standard output", error);
    }
  }
}
