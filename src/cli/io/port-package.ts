// Opens a port with the optional serial port package. No other file loads that package.

import type { BindingInterface, BindingPortInterface } from "@serialport/bindings-cpp";
import { InUseError, retryWhileInUse } from "./lock.js";
import { PortNotFoundError } from "./port-names.js";

export const INSTALL_HINT = "install cnav with npm, which adds the optional package @serialport/bindings-cpp";

/** Returns null if the package is not installed, or has no binary for this system. */
export async function loadPortPackage(): Promise<BindingInterface | null> {
  try {
    return (await import("@serialport/bindings-cpp")).autoDetect();
  } catch {
    return null;
  }
}

/** Opens a port in raw mode, with 8 data bits, no parity, 1 stop bit and no flow control. */
export function openWithPackage(
  binding: BindingInterface,
  options: { path: string; baudRate: number; lock: boolean },
): Promise<BindingPortInterface> {
  return retryWhileInUse(async () => {
    try {
      return await binding.open(options);
    } catch (error) {
      // The package's errors have no code. Windows' error 32 is a sharing violation, and 3 is a path not found.
      const { message } = error as Error;
      if (/Access denied|error code 32$|Cannot lock port/.test(message)) throw new InUseError(options.path);
      if (!/File not found|error code 3$/.test(message)) throw error;
      throw new PortNotFoundError((await binding.list().catch(() => [])).map(({ path }) => path));
    }
  });
}
