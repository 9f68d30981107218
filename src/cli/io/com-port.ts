// Opens and reads a COM port on Windows, which only the serial port package can do.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { BindingPortInterface } from "@serialport/bindings-cpp";
import { untilAborted } from "../../util/abort.js";
import { UsageError } from "../../util/errors.js";
import { warn } from "./log.js";
import { INSTALL_HINT, loadPortPackage, openWithPackage } from "./port-package.js";
import { portSettings } from "./port-settings.js";

const FALLBACK_BAUD = 115_200;
const READ_BYTES = 1 << 14;

/** Finds the speed in what `mode COM3` prints. Its labels are translated, but the speed is always the first value. */
export function parseModeSpeed(text: string): number | undefined {
  return Number(/^-+\s+^.*?(\d+)\s*$/m.exec(text)?.[1]) || undefined;
}

function currentSpeedOf(name: string): number | undefined {
  const program = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "mode.com");
  const { stdout } = spawnSync(program, [name, "/status"], { encoding: "latin1", timeout: 5000, windowsHide: true });
  return parseModeSpeed(stdout ?? "");
}

export async function openComPort(name: string): Promise<BindingPortInterface> {
  const binding = await loadPortPackage();
  if (!binding) throw new UsageError(`can't open ${name}: ${INSTALL_HINT}`);
  // The package always sets a speed, so to keep the port's own we must ask for it first.
  const baud = portSettings.baud ?? currentSpeedOf(name);
  const port = await openWithPackage(binding, { path: name, baudRate: baud ?? FALLBACK_BAUD, lock: true });
  if (!baud) warn(`the port's speed is unknown, so it is set to ${FALLBACK_BAUD}; give --baud for another`, name);
  return port;
}

export async function* readComPort(name: string, abort?: AbortSignal): AsyncGenerator<Uint8Array> {
  const port = await openComPort(name);
  try {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    for (;;) {
      const result = await untilAborted(port.read(buffer, 0, buffer.length), abort);
      if (!result) return;
      if (result.bytesRead > 0) yield new Uint8Array(buffer.subarray(0, result.bytesRead));
    }
  } finally {
    // Closing fails if the port was unplugged.
    await port.close().catch(() => {});
  }
}
