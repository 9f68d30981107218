// File locks held by the kernel, so that a killed process leaves no stale lock.

import { spawnSync } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sleep } from "../../util/abort.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";

/** Another program holds the lock. */
export class InUseError extends UsageError {}

/** Attempts are 0.1 s apart, which gives a command that is just finishing time to release the lock. */
const MAX_LOCK_ATTEMPTS = 10;

/**
 * Node has no flock(2), so the flock program locks our descriptor; the lock lasts until the descriptor is closed.
 * Returns false if that program is missing, as on macOS and Windows.
 */
export async function lock(fd: number, name: string): Promise<boolean> {
  const env = { PATH: `${process.env.PATH}:/usr/bin:/bin` };
  for (let attempt = 0; attempt < MAX_LOCK_ATTEMPTS; attempt++) {
    const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", fd], env });
    // flock exits 1 with no message only if another process holds the lock.
    if (status !== 1 || stderr.length > 0) return status === 0;
    await sleep(0.1);
  }
  throw new InUseError(`${printable(name)} is in use by another program; only one can have it at a time`);
}

/** Locks a hidden file beside `path` until the process ends. Use it for a file that each write replaces. */
export async function lockBeside(path: string, name: string): Promise<boolean> {
  const lockFile = join(dirname(path), `.${basename(path).slice(0, 100)}.lock`);
  for (;;) {
    const fd = openSync(lockFile, constants.O_RDONLY | constants.O_CREAT);
    const isLocked = await lock(fd, name);
    // The previous holder may have removed the lock file while we waited.
    if (statSync(lockFile, { throwIfNoEntry: false })?.ino === fstatSync(fd).ino) {
      process.on("exit", () => removeIfPossible(lockFile));
      return isLocked;
    }
    closeSync(fd);
  }
}

export function removeIfPossible(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The file is another user's, or the disk is unavailable. Nothing depends on its removal.
  }
}
