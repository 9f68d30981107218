import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { removeIfPossible } from "./lock.js";
import { writeAll } from "./terminal.js";

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
const unfinished = new Set<string>();

function removeOnExit(path: string): void {
  if (unfinished.has(path) || unfinished.add(path).size > 1) return;
  process.on("exit", () => unfinished.forEach(removeIfPossible));
  for (const [signal, code] of Object.entries(EXIT_CODES)) {
    // A command with a listener of its own winds down by itself.
    process.prependListener(signal as NodeJS.Signals, () => process.listenerCount(signal) === 1 && process.exit(code));
  }
}

/** Where the path leads, even by a link to a file that isn't there yet. */
export function targetOf(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** For what only some users, or some file systems, can do. */
function ifAllowed(action: () => void): void {
  try {
    action();
  } catch {
    // The file is written all the same.
  }
}

/** A file that is written under a hidden name, and appears whole, by a rename, or not at all. */
export class WholeFile {
  private readonly path: string;
  private readonly twin: string;
  private fd: number | null = null;

  /** Tries the folder at once, and removes the twins that killed processes left there. */
  constructor(given: string) {
    this.path = targetOf(given);
    const [folder, prefix] = [dirname(this.path), `.${basename(this.path).slice(0, 100)}.`];
    this.twin = join(folder, `${prefix}${process.pid}.tmp`);
    this.open();
    this.discard();
    removeOnExit(this.twin);
    ifAllowed(() => {
      for (const name of readdirSync(folder).filter((each) => each.startsWith(prefix))) {
        const [, pid] = /^(\d+)\.tmp$/.exec(name.slice(prefix.length)) ?? [];
        if (pid && !isRunning(Number(pid))) removeIfPossible(join(folder, name));
      }
    });
  }

  write(bytes: Uint8Array): void {
    this.orDiscard((fd) => writeAll(fd, bytes));
  }

  /** What is written after this starts the file afresh. */
  commit(fsync: boolean): void {
    this.orDiscard((fd) => {
      if (fsync) fsyncSync(fd);
      this.fd = null;
      closeSync(fd);
      renameSync(this.twin, this.path);
    });
  }

  /** After a failure nothing is added to the broken twin: the next write starts another. */
  private orDiscard(action: (fd: number) => void): void {
    try {
      action(this.fd ?? this.open());
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  private open(): number {
    const replaced = statSync(this.path, { throwIfNoEntry: false });
    // A process of the same number may have been killed in the middle of writing.
    rmSync(this.twin, { force: true });
    const fd = openSync(this.twin, "wx", replaced?.mode);
    this.fd = fd;
    if (!replaced) return fd;
    ifAllowed(() => fchownSync(fd, -1, replaced.gid));
    ifAllowed(() => fchownSync(fd, replaced.uid, -1));
    ifAllowed(() => fchmodSync(fd, replaced.mode));
    return fd;
  }

  private discard(): void {
    const { fd } = this;
    this.fd = null;
    if (fd !== null) ifAllowed(() => closeSync(fd));
    removeIfPossible(this.twin);
  }
}
