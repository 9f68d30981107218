// Writes bytes to a serial port, unaltered and at the speed of --baud.

import { closeSync, constants, openSync, statSync } from "node:fs";
import { isatty } from "node:tty";
import { UsageError } from "../../util/errors.js";
import { openComPort } from "./com-port.js";
import { fileError } from "./files.js";
import { isUserTerminal } from "./port.js";
import { comPortOf, listDevicePorts, looksLikePort, PortNotFoundError } from "./port-names.js";
import { setUpPort } from "./port-settings.js";
import { writeAll } from "./terminal.js";

interface OpenPort {
  write(data: string | Uint8Array): Promise<void>;
  /** Waits until all is sent. */
  close(): Promise<void>;
}

export type PortWriter = OpenPort & { readonly name: string };

async function openCom(name: string): Promise<OpenPort> {
  const port = await openComPort(name);
  return { write: (data) => port.write(Buffer.from(data)), close: () => port.drain().finally(() => port.close()) };
}

async function openDevice(path: string): Promise<OpenPort | null> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats && path.startsWith("/dev/") && looksLikePort(path)) throw new PortNotFoundError(listDevicePorts());
  if (!stats?.isCharacterDevice()) return null;
  // A blocking open would wait for a modem's carrier.
  const fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  if (!isatty(fd) || isUserTerminal(fd, path)) {
    closeSync(fd);
    return null;
  }
  // There is no lock, so that another program may read the port meanwhile.
  const release = await setUpPort(fd, { path, exclusive: false });
  return { write: async (data) => writeAll(fd, data), close: () => release().finally(() => closeSync(fd)) };
}

/** Returns null if `path` is not a serial port. */
export async function openPortWriter(path: string): Promise<PortWriter | null> {
  const fail = (error: unknown): never => {
    throw error instanceof UsageError ? error : fileError("write", path, error);
  };
  const comPort = comPortOf(path);
  if (!comPort && process.platform === "win32") return null;
  const port = await (comPort ? openCom(comPort) : openDevice(path)).catch(fail);
  return port && { name: path, write: (data) => port.write(data).catch(fail), close: () => port.close().catch(fail) };
}
