import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import { chunksOf } from "../../input/sources.js";
import { readFile } from "./files.js";
import { lock } from "./lock.js";

/** Linux's major numbers of pseudo-terminals. */
const PSEUDO_TERMINALS = { first: 136, last: 143 };

/** Whether `fd` is the user's terminal and not a serial port: our output goes to it, or it is our controlling pty. */
export function isKeyboard(fd: number): boolean {
  const { rdev } = fstatSync(fd);
  if ([1, 2].some((output) => isatty(output) && fstatSync(output).rdev === rdev)) return true;
  try {
    // tty_nr is the fifth field after the command's name, which may itself contain spaces.
    const fields = readFileSync("/proc/self/stat", "utf8").replace(/^.*\) /s, "");
    const controlling = Number(fields.split(" ")[4]);
    const major = (rdev >> 8) & 0xfff;
    return controlling === rdev && major >= PSEUDO_TERMINALS.first && major <= PSEUDO_TERMINALS.last;
  } catch {
    return false;
  }
}

async function* readRaw(port: ReadStream, abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  // Without raw mode, a serial port would alter bytes and echo them to the receiver.
  yield* chunksOf({ name: "", data: port.setRawMode(true) }, abort);
}

export async function* readStandardInputPort(abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  await lock(0, "the port on standard input");
  yield* readRaw(process.stdin as ReadStream, abort);
}

/** Reads through the event loop, because a read blocked in a worker thread would keep the process from exiting. */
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
      yield* readRaw(port, abort);
    } finally {
      port.destroy();
      closeIfStillOpen(fd, dev, ino);
    }
  } finally {
    closeSync(locked);
  }
}

/** Node may use a duplicate descriptor. Ours must be closed too, or a replugged device gets another name. */
function closeIfStillOpen(fd: number, dev: number, ino: number): void {
  try {
    if (fstatSync(fd).dev === dev && fstatSync(fd).ino === ino) closeSync(fd);
  } catch {
    // Node owned the descriptor, and has closed it already.
  }
}
