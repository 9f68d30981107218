import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";
import { isatty, ReadStream } from "node:tty";
import { chunksOf } from "../../input/sources.js";
import { readFile } from "./files.js";
import { setUpPort } from "./port-settings.js";

/** Linux's major numbers of pseudo-terminals. */
const PSEUDO_TERMINALS = { first: 136, last: 143 };

/** Whether `fd` is the user's terminal and not a serial port: our output goes to it, or it is our controlling pty. */
export function isKeyboard(fd: number): boolean {
  // On Windows only a console is a TTY.
  if (process.platform === "win32") return true;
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

/** The user's terminal must keep its settings, even when it is named like a port. */
export function isUserTerminal(fd: number, path: string): boolean {
  return path === "/dev/tty" || isKeyboard(fd);
}

async function* readRaw(port: ReadStream, abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  // Node's raw mode stops the echo and most changes to bytes, even where the port could not be set up.
  yield* chunksOf({ name: "", data: port.setRawMode(true) }, abort);
}

export async function* readStandardInputPort(abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  const release = await setUpPort(0, { path: "/dev/stdin", name: "the port on standard input", exclusive: true });
  try {
    yield* readRaw(process.stdin as ReadStream, abort);
  } finally {
    await release();
  }
}

/** Reads through the event loop, because a read blocked in a worker thread would keep the process from exiting. */
export async function* readDevice(path: string, abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  const open = (): number => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  const locked = open();
  let release: (() => Promise<void>) | undefined;
  try {
    if (!isatty(locked)) return yield* readFile(path);
    if (!isUserTerminal(locked, path)) release = await setUpPort(locked, { path, exclusive: true });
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
    await release?.();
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
