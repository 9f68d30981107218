// What a source's name on the command line stands for. It is parsed here alone.

import { accessSync, constants, fstatSync, openSync, statSync } from "node:fs";
import { Socket } from "node:net";
import { isatty } from "node:tty";
import { UsageError } from "../../util/errors.js";
import { fileError, nameOf, readFile } from "./files.js";
import { type LinkOptions, parseAddress, readNetwork } from "./network.js";
import { isKeyboard, readDevice, readStandardInputPort } from "./port.js";

export interface Origin {
  /** A port or a network source has no end of its own. A pipe ends when its writer closes it. */
  readonly kind: "file" | "folder" | "pipe" | "port" | "network";
  readonly path: string;
  /** For messages. */
  readonly name: string;
  /** Of a file, in bytes. */
  readonly size?: number;
  /** Standard input can't be opened again. */
  readonly isStandardInput: boolean;
  open(options?: LinkOptions): AsyncIterable<Uint8Array>;
}

/** Throws the file system's own error if there is nothing of that name to read. */
export function locate(path: string): Origin {
  const isStandardInput = path === "-" || path === "/dev/stdin";
  const origin = (kind: Origin["kind"], open: Origin["open"]): Origin => ({
    kind,
    path,
    name: nameOf(path),
    isStandardInput,
    open,
  });
  const address = parseAddress(path);
  if (address) return origin("network", (options = {}) => readNetwork(address, options));
  const stats = path === "-" ? fstatSync(0) : statSync(path);
  if (path !== "-") accessSync(path, constants.R_OK);
  if (stats.isDirectory() && !isStandardInput) return origin("folder", () => readFile(path));
  if (stats.isFile() || stats.isDirectory()) return { ...origin("file", () => readFile(path)), size: stats.size };
  if (isStandardInput)
    return isatty(0) && !isKeyboard(0)
      ? origin("port", ({ abort } = {}) => readStandardInputPort(abort))
      : origin("pipe", () => process.stdin);
  // Through the event loop, since a writer may be slow to come.
  if (stats.isFIFO())
    return origin(
      "pipe",
      () => new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false }),
    );
  return origin(stats.isCharacterDevice() && path !== "/dev/null" ? "port" : "pipe", ({ abort } = {}) =>
    readDevice(path, abort),
  );
}

/** As `locate`, with an error for people. */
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
    return (error as NodeJS.ErrnoException).code === "ENOENT";
  }
}

export function isEndless({ kind }: Origin): boolean {
  return kind === "port" || kind === "network";
}

export function checkReadOnce(paths: readonly string[]): void {
  if (paths.filter((path) => path === "-").length > 1) throw new UsageError("standard input can be read only once");
}
