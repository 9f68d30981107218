// What differs on Windows when writing: the console, the names of devices, and files that are open elsewhere.

import { writeSync } from "node:fs";
import { isatty } from "node:tty";

export const isWindows = (): boolean => process.platform === "win32";

/** Like `writeSync`, but a Windows console gets Unicode text. It would read plain bytes in its own code page. */
export function writeSome(fd: number, bytes: Uint8Array): number {
  if (!isWindows() || (fd !== 1 && fd !== 2) || !isatty(fd)) return writeSync(fd, bytes);
  // The caller may reuse its buffer, so the stream gets a copy.
  (fd === 1 ? process.stdout : process.stderr).write(Buffer.from(bytes));
  return bytes.length;
}

/** Windows reserves these names in every folder, in any case, and even with an extension. */
const RESERVED_NAME = /(?:^|[\\/:])(NUL|CON|PRN|AUX|COM[1-9]\d*|LPT[1-9])(?::|(\.[^\\/]*))?$/i;

/**
 * The device that `path` names on Windows, such as NUL, or null. Node doesn't know these names, and would create a
 * file that most programs can neither open nor delete. For that reason a name such as nul.csv throws.
 */
export function windowsDeviceOf(path: string): string | null {
  const [, name, extension] = (isWindows() && RESERVED_NAME.exec(path)) || [];
  // Ports from COM10 on are devices, but their names are not reserved.
  if (!name || (extension && name.length > 4)) return null;
  if (extension) throw new Error(`Windows reserves the name ${name} for a device; choose another name`);
  return name.toUpperCase();
}

/** Whether a rename may have failed only because another program has one of the two files open. */
export function isSharingViolation(error: unknown): boolean {
  return isWindows() && ["EPERM", "EACCES", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "");
}
