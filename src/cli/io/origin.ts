// Decides what a path on the command line refers to. No other file parses such a path.

import { accessSync, constants, existsSync, fstatSync, openSync, statSync } from "node:fs";
import { Socket } from "node:net";
import { isatty } from "node:tty";
import { UsageError } from "../../util/errors.js";
import { readComPort } from "./com-port.js";
import { fileError, nameOf, readFile } from "./files.js";
import { type OpenOptions, parseAddress, readNetwork } from "./network.js";
import { isKeyboard, readDevice, readStandardInputPort } from "./port.js";
import { comPortOf, listDevicePorts, looksLikePort, PortNotFoundError } from "./port-names.js";

export interface Origin {
  /** A port or a network source has no end of its own. A pipe ends when its writer closes it. */
  readonly kind: "file" | "folder" | "pipe" | "port" | "network";
  readonly path: string;
  /** The name to use in messages. */
  readonly name: string;
  /** A file's size in bytes. */
  readonly size?: number;
  /** Standard input can't be opened again. */
  readonly isStandardInput: boolean;
  open(options?: OpenOptions): AsyncIterable<Uint8Array>;
}

/** Throws a `PortNotFoundError`, or the file system's own error, if the path is missing or unreadable. */
export function locate(path: string): Origin {
  const isStandardInput = path === "-" || path === "/dev/stdin";
  const name = nameOf(path);
  const origin = (kind: Origin["kind"], open: Origin["open"]): Origin => ({ kind, path, name, isStandardInput, open });
  const address = parseAddress(path);
  if (address) return origin("network", (options = {}) => readNetwork(address, options));
  // Windows can't stat a COM port, so a missing one shows only when it is opened.
  const comPort = comPortOf(path);
  if (comPort) return origin("port", ({ abort } = {}) => readComPort(comPort, abort));
  if (process.platform !== "win32" && looksLikePort(path) && !existsSync(path))
    throw new PortNotFoundError(listDevicePorts());
  const stats = path === "-" ? fstatSync(0) : statSync(path);
  if (path !== "-") accessSync(path, constants.R_OK);
  if (stats.isDirectory() && !isStandardInput) return origin("folder", () => readFile(path));
  if (stats.isFile() || stats.isDirectory()) return { ...origin("file", () => readFile(path)), size: stats.size };
  if (isStandardInput)
    return isatty(0) && !isKeyboard(0)
      ? origin("port", ({ abort } = {}) => readStandardInputPort(abort))
      : origin("pipe", () => process.stdin);
  // Read a FIFO through the event loop, because a blocking open would hang until a writer connects.
  const nonBlocking = constants.O_RDONLY | constants.O_NONBLOCK;
  if (stats.isFIFO()) return origin("pipe", () => new Socket({ fd: openSync(path, nonBlocking), writable: false }));
  const isPort = stats.isCharacterDevice() && path !== "/dev/null";
  return origin(isPort ? "port" : "pipe", ({ abort } = {}) => readDevice(path, abort));
}

/** Like `locate`, but throws a `UsageError` that names the path. */
export function originOf(path: string): Origin {
  try {
    return locate(path);
  } catch (error) {
    throw error instanceof UsageError ? error : fileError("read", nameOf(path), error);
  }
}

export function isMissing(path: string): boolean {
  try {
    locate(path);
    return false;
  } catch (error) {
    return error instanceof PortNotFoundError || (error as NodeJS.ErrnoException).code === "ENOENT";
  }
}

/** Whether `path` is a port, or could turn out to be one when it appears. */
export function mayBePort(path: string): boolean {
  try {
    return locate(path).kind === "port";
  } catch {
    return true;
  }
}

export function isPortOrNetwork({ kind }: Origin): boolean {
  return kind === "port" || kind === "network";
}

export function checkReadOnce(paths: readonly string[]): void {
  if (paths.filter((path) => path === "-").length > 1) throw new UsageError("standard input can be read only once");
}
