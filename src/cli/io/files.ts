import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  type Stats,
  statSync,
} from "node:fs";
import { Socket } from "node:net";
import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { isatty, ReadStream } from "node:tty";
import { Gathered } from "../../bits/bytes.js";
import { UsageError } from "../../errors.js";
import { decodeText } from "../../formats/scanning/encoding.js";
import { Gunzip, isGzip } from "../../input/gunzip.js";
import type { Source } from "../../input/sources.js";
import { printable, quoted } from "../../text.js";
import { untilInterrupted } from "./interrupt.js";
import { warn } from "./output.js";
import { status } from "./terminal.js";

export const CHUNK_BYTES = 1 << 18;
const PROGRESS_EVERY_MS = 250;
/** Long runs of hex, bits or base64, lists of numbers, and escaped bytes. */
const LIKE_A_MESSAGE = /[0-9a-f]{40}|^i[\w+/]{45,}=*$|(\b(0x)?[0-9a-f]+[\s,]+){9}|\\x8b|^(0x)?8b[0-9a-f]*,?$/i;
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EISDIR: "it is a directory",
  ENOTDIR: "part of its path is not a directory",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
};

export function fileError(verb: string, path: string, error: unknown): UsageError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new UsageError(printable(`can't ${verb} ${path}: ${CAUSES[code] ?? message}`));
}

export function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

export function statInput(path: string): Stats {
  try {
    const stats = path === "-" ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw { code: "EISDIR" };
    if (path !== "-") accessSync(path, constants.R_OK);
    return stats;
  } catch (error) {
    if (LIKE_A_MESSAGE.test(path) && !existsSync(path))
      throw new UsageError(`${quoted(path)} is no file; if it is a message, give it to cnav explain`);
    throw fileError("read", nameOf(path), error);
  }
}

/** Reads into one buffer again and again, which is the quickest way and leaves nothing to collect. */
async function* readFile(path: string): AsyncGenerator<Uint8Array> {
  const fd = path === "-" ? 0 : openSync(path, "r");
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let chunks = 1, length = readSync(fd, buffer); length > 0; length = readSync(fd, buffer)) {
      yield buffer.subarray(0, length);
      // Lets Ctrl-C in.
      if (chunks++ % 16 === 0) await setImmediate();
    }
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

async function* readPort(fd: number): AsyncGenerator<Uint8Array> {
  const { dev, ino } = fstatSync(fd);
  const port = new ReadStream(fd);
  try {
    // Left as it is, a serial port would alter bytes and echo them to the receiver.
    yield* port.setRawMode(true);
  } finally {
    port.destroy();
    // Node may have read through a descriptor of its own. While ours is open, a replugged device gets another name.
    try {
      if (fstatSync(fd).dev === dev && fstatSync(fd).ino === ino) closeSync(fd);
    } catch {
      // Node owned the descriptor, and has closed it already.
    }
  }
}

export function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

/** Whether it is a serial port, which never ends. */
export function isPort(path: string): boolean {
  return !isStandardInput(path) && statInput(path).isCharacterDevice() && path !== "/dev/null";
}

/** Through the event loop: a read left waiting in a worker thread would keep the process from ending. */
export function readLive(path: string, stats: Stats): AsyncIterable<Uint8Array> {
  if (isStandardInput(path)) return process.stdin;
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  if (stats.isFIFO()) return new Socket({ fd, writable: false });
  if (isatty(fd)) return readPort(fd);
  closeSync(fd);
  return readFile(path);
}

async function* chunksOf(path: string, stats: Stats, progress: boolean): AsyncGenerator<Uint8Array> {
  let read = 0;
  let shownAt = Date.now();
  try {
    for await (const chunk of stats.isFile() ? readFile(path) : readLive(path, stats)) {
      yield chunk;
      read += chunk.length;
      if (!progress || status.held || Date.now() - shownAt < PROGRESS_EVERY_MS) continue;
      shownAt = Date.now();
      const share = stats.isFile() ? ` (${Math.floor((100 * read) / stats.size)}%)` : "";
      status.show(`${(read / 1e6).toFixed(1)} MB${share} of ${nameOf(path)}`);
    }
  } catch (error) {
    if (!stats.isCharacterDevice() || read === 0) throw fileError("read", nameOf(path), error);
    warn("the port has gone", nameOf(path));
  }
  if (progress && !status.held) status.clear();
}

export interface SourceOptions {
  /** Whether a terminal is shown how much has been read. Default true. */
  progress?: boolean;
  /** Whether Ctrl-C ends a live source, so that the command finishes with what it has. */
  interruptible?: boolean;
}

/** Checks every path before any is read. Pipes and devices are live. */
export function openSources(
  paths: readonly string[],
  { progress = true, interruptible }: SourceOptions = {},
): Source[] {
  if (paths.filter((path) => path === "-").length > 1) throw new UsageError("standard input can be read only once");
  return paths.map((path) => {
    const stats = statInput(path);
    const open = (): AsyncGenerator<Uint8Array> => chunksOf(path, stats, progress && status.enabled);
    const name = nameOf(path);
    if (stats.isFile()) return { name, data: path === "-" ? open() : open };
    return { name, data: interruptible ? untilInterrupted(open()) : open(), live: true };
  });
}

/** The files that flags have named, such as a table or a list. They are inputs too, and so never overwritten. */
export const filesRead: string[] = [];

/** A small text file, whole: in any encoding, and gzipped or not. */
export async function readText(path: string, mostMebibytes: number): Promise<string> {
  filesRead.push(path);
  const gather = (into: Gathered, chunk: Uint8Array): void => {
    into.add(chunk);
    if (into.length > mostMebibytes * 2 ** 20)
      throw new UsageError(`${printable(nameOf(path))} is over the limit of ${mostMebibytes} MiB`);
  };
  const stored = new Gathered();
  const unzipped = new Gathered();
  for await (const chunk of chunksOf(path, statInput(path), false)) gather(stored, chunk);
  if (!isGzip(stored.bytes)) return decodeText(stored.bytes);
  const gunzip = new Gunzip();
  for (const piece of gunzip.push(stored.bytes)) gather(unzipped, piece);
  gunzip.end();
  if (gunzip.fault) throw new UsageError(`can't read ${printable(nameOf(path))}: its gzip stream ${gunzip.fault}`);
  return decodeText(unzipped.bytes);
}

/** Whether both names lead to one file, or would if it were there. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => (existsSync(path) || path === "-" ? statInput(path) : null));
  if (!first || !second) return resolve(a) === resolve(b);
  return first.isFile() && first.dev === second.dev && first.ino === second.ino;
}
