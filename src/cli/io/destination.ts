import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gzip } from "pako";
import { joined } from "../../bits/bytes.js";
import { UsageError } from "../../errors.js";
import { OUTPUT_FORMATS, type OutputFormat, writableFormat } from "../../formats/all.js";
import { printable } from "../../text.js";
import { fileError, filesRead, isSameFile } from "./files.js";
import { warn } from "./output.js";
import { ClosedPipe, isOutputTerminal, writeAll } from "./terminal.js";

const BUFFERED_BYTES = 1 << 16;
/** Extensions that hex lines may go by. */
const PLAIN_TEXT = ["", "txt", "text", "log", "out", "tsv", "tmp"];
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
const unfinished = new Set<string>();

function removeOnExit(path: string): void {
  if (unfinished.add(path).size > 1) return;
  process.on("exit", () => {
    for (const each of unfinished) rmSync(each, { force: true });
  });
  for (const [signal, code] of Object.entries(EXIT_CODES)) {
    // A command with a listener of its own winds down by itself.
    process.prependListener(signal as NodeJS.Signals, () => process.listenerCount(signal) === 1 && process.exit(code));
  }
}

/** Where output goes. A file appears whole, by a rename, or not at all. */
export class Destination {
  /** Null while a file's temporary twin isn't open. */
  private fd: number | null = 1;
  private readonly move: { from: string; to: string; mode?: number } | null = null;
  private chunks: Uint8Array[] = [];
  private buffered = 0;

  /** Tries the path at once, so that a bad one is refused before any work. No path, or "-", is standard output. */
  constructor(
    private readonly path: string | undefined,
    inputs: readonly (string | undefined)[],
  ) {
    if (path === undefined || path === "-") return;
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (existing && !existing.isFile()) {
      this.fd = this.attempt(() => openSync(path, "w"));
      return;
    }
    if ([...inputs, ...filesRead].some((input) => input !== undefined && isSameFile(path, input)))
      throw new UsageError(`${printable(path)} is an input, and is never overwritten; choose another name`);
    const to = existing ? realpathSync(path) : path;
    const from = join(dirname(to), `.${basename(to).slice(0, 100)}.${process.pid}.tmp`);
    this.move = { from, to, mode: existing?.mode };
    this.fd = null;
    closeSync(this.open());
    this.fd = null;
    rmSync(from);
    removeOnExit(from);
  }

  get isFile(): boolean {
    return this.move !== null;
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
    if (this.fd === 1 && isOutputTerminal && !writableFormat(format).isText) {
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
    const { move, fd } = this;
    if (fd === 1 || fd === null) return;
    this.fd = null;
    this.attempt(() => {
      if (durably) fsyncSync(fd);
      closeSync(fd);
      if (move) renameSync(move.from, move.to);
    });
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

  private open(): number {
    const { move } = this;
    this.fd ??= this.attempt(() => {
      if (!move) throw new Error("it is closed");
      // A process of the same number may have been killed in the middle of writing.
      rmSync(move.from, { force: true });
      return openSync(move.from, "wx", move.mode);
    });
    return this.fd;
  }

  private send(): void {
    const fd = this.open();
    const bytes = this.chunks.length === 1 ? this.chunks[0] : joined(this.chunks);
    [this.chunks, this.buffered] = [[], 0];
    // Each piece is a gzip member of its own, which every reader joins up.
    const zipped = this.isFile && /\.gz$/i.test(this.path ?? "") ? gzip(bytes) : bytes;
    this.attempt(() => writeAll(fd, zipped));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw error instanceof ClosedPipe ? error : fileError("write", this.path ?? "standard output", error);
    }
  }
}
