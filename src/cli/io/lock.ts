// Locks that the kernel holds, so that a process that is killed leaves none behind.

import { spawnSync } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sleep } from "../../util/abort.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";

/** Another program holds the lock. */
export class InUse extends UsageError {}

/** A command that is just finishing is waited for, through so many tries a tenth of a second apart. */
const TRIES = 10;

/**
 * Node has no flock(2), so the program of that name takes the lock on our descriptor, and it lasts until that is
 * closed. Returns false where there is no such program, as on macOS and Windows.
 */
export async function lock(fd: number, name: string): Promise<boolean> {
  const env = { PATH: `${process.env.PATH}:/usr/bin:/bin` };
  for (let tried = 0; tried < TRIES; tried++) {
    const { status, stderr } = spawnSync("flock", ["-n", "3"], { stdio: ["ignore", "ignore", "pipe", fd], env });
    // It fails in silence only if the lock is taken.
    if (status !== 1 || stderr.length > 0) return status === 0;
    await sleep(0.1);
  }
  throw new InUse(`${printable(name)} is in use by another program; only one can have it at a time`);
}

/** For a file that is replaced at each writing: locks a hidden one beside it until the process ends. */
export async function lockBeside(path: string, name: string): Promise<boolean> {
  const twin = join(dirname(path), `.${basename(path).slice(0, 100)}.lock`);
  for (;;) {
    const fd = openSync(twin, constants.O_RDONLY | constants.O_CREAT);
    const isLocked = await lock(fd, name);
    // Its last holder may have removed it meanwhile.
    if (statSync(twin, { throwIfNoEntry: false })?.ino === fstatSync(fd).ino) {
      process.on("exit", () => removeIfPossible(twin));
      return isLocked;
    }
    closeSync(fd);
  }
}

export function removeIfPossible(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // It is another user's, or the disk has gone. Nothing depends on its removal.
  }
}
