// Recognises the names of serial ports, and lists the ports that are there.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const COM_NAME = /^(?:[\\/]{2}\.[\\/])?(COM[1-9]\d{0,2}):?$/i;
const DEVICE_NAME = /^(tty(ACM|USB|XRUSB|WCH|AMA|THS|mxc|O|S)\d+|rfcomm\d+|cu\..+)$/;

/** On Windows, returns `COM3` for any way to write it, such as `com3:` or `\\.\COM3`. Otherwise returns null. */
export function comPortOf(path: string, platform = process.platform): string | null {
  return platform === "win32" ? (COM_NAME.exec(path)?.[1].toUpperCase() ?? null) : null;
}

/** Whether a path was meant as a port, on this system or another. */
export function looksLikePort(path: string): boolean {
  return COM_NAME.test(path) || /^\/dev\/(tty|cu\.|serial|rfcomm|gps|gnss)/i.test(path);
}

/** Linux makes /dev/ttyS0 and so on even where there is no UART, and gives those the type 0. */
function isPlaceholder(name: string): boolean {
  try {
    return readFileSync(`/sys/class/tty/${name}/type`, "utf8").trim() === "0";
  } catch {
    return false;
  }
}

/** The serial ports of Linux or macOS. The serial port package would need udevadm to list them. */
export function listDevicePorts(folder = "/dev"): string[] {
  try {
    const names = readdirSync(folder).filter((name) => DEVICE_NAME.test(name) && !isPlaceholder(name));
    return names.map((name) => join(folder, name));
  } catch {
    return [];
  }
}

export class PortNotFoundError extends Error {
  constructor(present: readonly string[]) {
    const sorted = [...present].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
    super(`no such port (${sorted.length > 0 ? `ports found: ${sorted.join(", ")}` : "no serial port was found"})`);
  }
}
