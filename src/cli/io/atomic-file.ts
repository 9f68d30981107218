import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { shouldWaitFor } from "./disk.js";
import { removeIfPossible, takeDeferredLock } from "./lock.js";
import { sleepSync, writeAll } from "./terminal.js";
import { isSharingViolation } from "./windows.js";

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
/** Long enough for a virus scanner or a reader to finish with a file, and short enough not to stall a follower. */
const RENAME_SECONDS = 2;
const RENAME_INTERVAL_SECONDS = 0.05;
const unfinished = new Set<string>();

function removeOnExit(path: string): void {
  if (unfinished.has(path) || unfinished.add(path).size > 1) return;
  process.on("exit", () => unfinished.forEach(removeIfPossible));
  for (const [signal, code] of Object.entries(EXIT_CODES)) {
    // A command that has its own signal listener shuts down by itself.
    process.prependListener(signal as NodeJS.Signals, () => process.listenerCount(signal) === 1 && process.exit(code));
  }
}

/** Resolves symbolic links, even a link to a file that doesn't exist yet. */
export function targetOf(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync(path);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : path;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Ignores the failure of an action that only some users or file systems allow. */
function ifAllowed(action: () => void): void {
  try {
    action();
  } catch {
    // The file is still written.
  }
}

/** Windows can't replace a file that another program has open, so this waits a little for it to be closed. */
function renameOver(from: string, to: string): void {
  for (let waited = 0; ; waited += RENAME_INTERVAL_SECONDS) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!isSharingViolation(error)) throw error;
      const replaced = fs.statSync(to, { throwIfNoEntry: false });
      if (replaced && !(replaced.mode & 0o200)) throw new Error("it is read-only");
      if (waited >= RENAME_SECONDS)
        throw new Error(`another program has it open; close ${basename(to)} there, such as in a spreadsheet or viewer`);
    }
    sleepSync(RENAME_INTERVAL_SECONDS);
  }
}

/** A file that is written under a temporary name and then renamed, so that it appears whole or not at all. */
export class AtomicFile {
  /** Why the disk could not be written at the start, if it is being waited for. */
  readonly diskError: unknown;
  private readonly path: string;
  private readonly tempFile: string;
  private fd: number | null = null;

  /** Checks at once that the folder is writable, and removes temporary files left by killed processes. */
  constructor(given: string) {
    this.path = targetOf(given);
    const [folder, prefix] = [dirname(this.path), `.${basename(this.path).slice(0, 100)}.`];
    this.tempFile = join(folder, `${prefix}${process.pid}.tmp`);
    try {
      this.open();
    } catch (error) {
      if (!shouldWaitFor(error)) throw error;
      this.diskError = error;
    }
    this.discard();
    removeOnExit(this.tempFile);
    ifAllowed(() => {
      for (const name of fs.readdirSync(folder).filter((each) => each.startsWith(prefix))) {
        const [, pid] = /^(\d+)\.tmp$/.exec(name.slice(prefix.length)) ?? [];
        if (pid && !isRunning(Number(pid))) removeIfPossible(join(folder, name));
      }
    });
  }

  write(bytes: Uint8Array): void {
    this.orDiscard((fd) => writeAll(fd, bytes));
  }

  /** Renames the temporary file into place. A later write starts a new one. */
  commit(fsync: boolean): void {
    this.orDiscard((fd) => {
      if (fsync) fs.fsyncSync(fd);
      this.fd = null;
      fs.closeSync(fd);
      renameOver(this.tempFile, this.path);
    });
  }

  /** Discards the temporary file if `action` fails, so that the next write starts a new one. */
  private orDiscard(action: (fd: number) => void): void {
    try {
      action(this.fd ?? this.open());
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  private open(): number {
    takeDeferredLock(this.path);
    const replaced = fs.statSync(this.path, { throwIfNoEntry: false });
    // An earlier process with the same PID may have been killed while writing.
    fs.rmSync(this.tempFile, { force: true });
    const fd = fs.openSync(this.tempFile, "wx", replaced?.mode);
    this.fd = fd;
    if (!replaced) return fd;
    ifAllowed(() => fs.fchownSync(fd, -1, replaced.gid));
    ifAllowed(() => fs.fchownSync(fd, replaced.uid, -1));
    ifAllowed(() => fs.fchmodSync(fd, replaced.mode));
    return fd;
  }

  private discard(): void {
    const { fd } = this;
    this.fd = null;
    if (fd !== null) ifAllowed(() => fs.closeSync(fd));
    removeIfPossible(this.tempFile);
  }
}
