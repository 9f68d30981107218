// Sets the speed and raw mode of a port on Linux and macOS.

import { spawnSync } from "node:child_process";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { lock, systemEnvironment } from "./lock.js";
import { warn } from "./log.js";
import { INSTALL_HINT, loadPortPackage, openWithPackage } from "./port-package.js";

/** The speed of --baud, which is set each time that a port is opened. Without it, a port keeps its speed. */
export const portSettings: { baud?: number } = {};

/** Node's own raw mode is not enough: it leaves INLCR, IGNCR and PARMRK as they were, and each alters bytes. */
const RAW_MODE = ["raw", "-inlcr", "-igncr", "-parmrk", "-echo", "-echonl", "-iexten", "cs8", "cread", "clocal"];
const FRAMING_8N1 = ["-parenb", "-cstopb", "-crtscts"];
/** stty waits for pending output, which flow control can hold back for ever. */
const STTY_TIMEOUT_MS = 5000;

/** Runs stty on our descriptor, because macOS resets a port that nobody holds open. Returns null if it fails. */
function stty(fd: number, args: readonly string[]): string | null {
  const { status, stdout } = spawnSync("stty", args, {
    stdio: [fd, "pipe", "ignore"],
    env: systemEnvironment(),
    encoding: "utf8",
    timeout: STTY_TIMEOUT_MS,
  });
  return status === 0 ? stdout : null;
}

/**
 * Makes the port at `fd` pass every byte unaltered, at the speed of --baud, and locks it if it is `exclusive`.
 * The package does what stty and flock can't, such as an unusual speed or a lock on macOS. It is the second choice
 * because it needs write access and discards waiting bytes. Call the result when you close the port.
 */
export async function setUpPort(
  fd: number,
  { path, name = path, exclusive }: { path: string; name?: string; exclusive: boolean },
): Promise<() => Promise<void>> {
  const { baud } = portSettings;
  const needsLock = exclusive && !(await lock(fd, name));
  const isRaw = stty(fd, RAW_MODE) !== null;
  const hasSpeed = baud === undefined || stty(fd, [`${baud}`, ...FRAMING_8N1]) !== null;
  if (needsLock || !isRaw || !hasSpeed) {
    const binding = await loadPortPackage();
    const baudRate = baud ?? Number.parseInt(stty(fd, ["speed"]) ?? "", 10);
    if (binding && baudRate > 0) {
      const port = await openWithPackage(binding, { path, baudRate, lock: needsLock });
      return () => port.close().catch(() => {});
    }
    if (!hasSpeed) throw new UsageError(`stty can't set ${printable(name)} to ${baud} baud; ${INSTALL_HINT}`);
    if (!isRaw) warn("stty can't put the port in raw mode, so it may alter bytes", name);
  }
  return async () => {};
}
