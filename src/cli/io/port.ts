import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import { chunksOf } from "../../input/sources.js";
import { readFile } from "./files.js";
import { lock } from "./lock.js";

/** Linux's major numbers of pseudo-terminals. */
const PSEUDO_TERMINALS = { first: 136, last: 143 };

/** Whether a person types there: the output shows on it, or it is the terminal window that the process runs in. */
export function isKeyboard(fd: number): boolean {
  const { rdev } = fstatSync(fd);
  if ([1, 2].some((output) => isatty(output) && fstatSync(output).rdev === rdev)) return true;
  try {
    const controlling = Number(
      readFileSync("/proc/self/stat", "utf8")
        .replace(/^.*\) /s, "")
        .split(" ")[4],
    );
    const major = (rdev >> 8) & 0xfff;
    return controlling === rdev && major >= PSEUDO_TERMINALS.first && major <= PSEUDO_TERMINALS.last;
  } catch {
    return false;
  }
}

async function* readUnaltered(port: ReadStream, abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  // Left as it is, a serial port would alter bytes and echo them to the receiver.
  yield* chunksOf({ name: "", data: port.setRawMode(true) }, abort);
}

export async function* readStandardInputPort(abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  await lock(0, "the port on standard input");
  yield* readUnaltered(process.stdin as ReadStream, abort);
}

/** Through the event loop: a read left waiting in a worker thread would keep the process from ending. */
export async function* readDevice(path: string, abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  const open = (): number => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  const locked = open();
  try {
    if (!isatty(locked)) return yield* readFile(path);
    await lock(locked, path);
    const fd = open();
    const { dev, ino } = fstatSync(fd);
    const port = new ReadStream(fd);
    try {
      yield* readUnaltered(port, abort);
    } finally {
      port.destroy();
      closeIfStillOpen(fd, dev, ino);
    }
  } finally {
    closeSync(locked);
  }
}

/** Node may have read through a descriptor of its own. While ours is open, a replugged device gets another name. */
function closeIfStillOpen(fd: number, dev: number, ino: number): void {
  try {
    if (fstatSync(fd).dev === dev && fstatSync(fd).ino === ino) closeSync(fd);
  } catch {
    // Node owned the descriptor, and has closed it already.
  }
}
