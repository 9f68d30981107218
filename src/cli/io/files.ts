import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { relative } from "node:path";
import { setImmediate } from "node:timers/promises";
import { UsageError } from "../../util/errors.js";
import { printable, quoted } from "../../util/text.js";
import { statIfPossible } from "./folder.js";

export const CHUNK_BYTES = 1 << 18;
/** Matches a message pasted in place of a path: a long run of hex, bits or base64, a list of numbers, or escapes. */
const LOOKS_LIKE_MESSAGE = /[0-9a-f]{40}|^i[\w+/]{45,}=*$|(\b(0x)?[0-9a-f]+[\s,]+){9}|\\x8b|^(0x)?8b[0-9a-f]*,?$/i;
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or directory",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program is using it; close it there",
  EISDIR: "it is a directory",
  ENOTDIR: "part of its path is not a directory",
  ENOSPC: "the disk is full",
  ECONNREFUSED: "the connection is refused",
  ECONNRESET: "the connection was reset",
  ENOTFOUND: "there is no such host",
  EROFS: "the file system is read-only",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return printable(CAUSES[code] ?? (message || code));
}

export function fileError(verb: string, path: string, error: unknown): UsageError {
  if (verb === "read" && LOOKS_LIKE_MESSAGE.test(path) && !existsSync(path))
    return new UsageError(`${quoted(path)} is not a file; if it is a message, give it to cnav explain`);
  return new UsageError(`can't ${verb} ${printable(path)}: ${causeOf(error)}`);
}

export function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Reuses one buffer, which is fastest and makes no garbage. A chunk is valid only until the next is read. */
export async function* readFile(path: string): AsyncGenerator<Uint8Array> {
  const fd = path === "-" ? 0 : openSync(path, "r");
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let chunks = 1, length = readSync(fd, buffer); length > 0; length = readSync(fd, buffer)) {
      yield buffer.subarray(0, length);
      // Yield to the event loop so that Ctrl-C is handled.
      if (chunks++ % 16 === 0) await setImmediate();
    }
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** Files named by flags, such as an IERS table. They are inputs too, so they are never overwritten. */
export const filesRead: string[] = [];

/** Whether both paths refer to the same file, or would if it existed. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => (path === "-" ? fstatSync(0, { bigint: true }) : statIfPossible(path)));
  // Some network drives give every file the ID 0. `relative` ignores case on Windows.
  if (!first?.ino || !second?.ino) return relative(a, b) === "";
  return first.isFile() && first.dev === second.dev && first.ino === second.ino;
}
