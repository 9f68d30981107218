// File locks held by the kernel, so that a killed process leaves no stale lock.

import { spawnSync } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sleep } from "../../util/abort.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { shouldWaitFor } from "./disk.js";

/** Another program holds the lock. */
export class InUseError extends UsageError {
  constructor(name: string) {
    super(`${printable(name)} is in use by another program; only one can have it at a time`);
  }
}

/** The environment for a system program. A service may be started with no useful PATH. */
export function systemEnvironment(): NodeJS.ProcessEnv {
  return { PATH: [process.env.PATH, "/usr/bin", "/bin"].filter(Boolean).join(":") };
}

/** Attempts are 0.1 s apart, which gives a command that is just finishing time to release the lock. */
const MAX_LOCK_ATTEMPTS = 10;

/** Locks that could not be created because the disk was full or read-only, by the path that they protect. */
const deferredLocks = new Map<string, () => boolean>();

/**
 * Node has no flock(2), so the flock program locks our descriptor; the lock lasts until the descriptor is closed.
 * Returns false if that program is missing, as on macOS and Windows.
 */
function tryLock(fd: number, name: string): boolean {
  const env = systemEnvironment();
  const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", fd], env });
  // flock exits 1 with no message only if another process holds the lock.
  if (status !== 1 || stderr.length > 0) return status === 0;
  throw new InUseError(name);
}

function tryLockBeside(path: string, name: string): boolean {
  const lockFile = join(dirname(path), `.${basename(path).slice(0, 100)}.lock`);
  for (;;) {
    const fd = openSync(lockFile, constants.O_RDONLY | constants.O_CREAT);
    let isKept = false;
    try {
      const isLocked = tryLock(fd, name);
      // The previous holder may have removed the lock file since we opened it.
      isKept = statSync(lockFile, { throwIfNoEntry: false })?.ino === fstatSync(fd).ino;
      if (!isKept) continue;
      process.on("exit", () => removeIfPossible(lockFile));
      return isLocked;
    } finally {
      if (!isKept) closeSync(fd);
    }
  }
}

export async function retryWhileInUse<Result>(take: () => Result | Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await take();
    } catch (error) {
      if (!(error instanceof InUseError) || attempt === MAX_LOCK_ATTEMPTS) throw error;
    }
    await sleep(0.1);
  }
}

/** Locks `fd` until it is closed. Returns false if there is no flock program. */
export function lock(fd: number, name: string): Promise<boolean> {
  return retryWhileInUse(() => tryLock(fd, name));
}

/** Locks a hidden file beside `path` until the process ends. Use it for a file that each write replaces. */
export async function lockBeside(path: string, name: string): Promise<boolean> {
  const take = (): boolean => tryLockBeside(path, name);
  try {
    return await retryWhileInUse(take);
  } catch (error) {
    if (!shouldWaitFor(error)) throw error;
    deferredLocks.set(path, take);
    return true;
  }
}

/** Call this before writing `path`. Throws if its lock had to wait for the disk, and still can't be taken. */
export function takeDeferredLock(path: string): void {
  deferredLocks.get(path)?.();
  deferredLocks.delete(path);
}

export function removeIfPossible(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The file is another user's, or the disk is unavailable. Nothing depends on its removal.
  }
}
