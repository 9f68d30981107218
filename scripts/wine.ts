// Runs Windows programs under Wine, in a prefix and a working folder that are removed at exit.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";

const TIMEOUT_MS = 60_000;

/** Runs a program on a pseudo-terminal, which Wine presents as a console, and prints what appears there. */
const ON_CONSOLE = `
import fcntl, os, pty, struct, sys, termios
pid, master = pty.fork()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 50, 200, 0, 0))
    os.execvp(sys.argv[1], sys.argv[1:])
try:
    while data := os.read(master, 65536): sys.stdout.buffer.write(data)
except OSError: pass
`;

/** Sends a file over and over, as a receiver does: what is sent before a port is opened is lost. */
const RECEIVER = `
import os, pty, sys, time, tty
master, slave = pty.openpty()
tty.setraw(slave)
print(os.ttyname(slave), flush=True)
while True:
    with open(sys.argv[1], "rb") as log:
        while data := log.read(1024):
            os.write(master, data)
            time.sleep(0.005)
`;

/** Wine shows the root folder as drive Z. */
export const windowsPath = (path: string): string => `Z:${resolve(path).replaceAll("/", "\\")}`;

export interface Running {
  readonly child: ChildProcess;
  /** Resolves to the exit status. */
  readonly ended: Promise<number | null>;
  stdout(): string;
  stderr(): string;
}

export class Wine {
  private readonly root = mkdtempSync(join(tmpdir(), "cnav-wine-"));
  /** The working folder of the programs. Its name has a space, as many on Windows do. */
  readonly folder = join(this.root, "My Logs");
  private readonly prefix = join(this.root, "prefix");
  private readonly children: ChildProcess[] = [];
  private readonly options = {
    cwd: this.folder,
    timeout: TIMEOUT_MS,
    env: {
      ...process.env,
      LC_ALL: "C.UTF-8",
      WINEPREFIX: this.prefix,
      WINEDEBUG: "-all",
      // Wine would otherwise offer to download Mono and Gecko, and add entries to the desktop's menu.
      WINEDLLOVERRIDES: "mscoree=;mshtml=;winemenubuilder.exe=",
    },
  };

  constructor() {
    process.on("exit", () => this.stop());
    for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"] as const)
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
    if (spawnSync("wine", ["--version"]).error)
      throw new Error("install Wine; on Debian, the packages wine and wine64");
    for (const folder of [this.folder, this.prefix]) mkdirSync(folder);
    // A persistent server saves starting Wine again for each program.
    execFileSync("wineserver", ["-p"], { ...this.options, stdio: "ignore" });
    // Node needs Windows 10.
    for (const command of ["wineboot -i", "winecfg -v win10"])
      execFileSync("wine", command.split(" "), { ...this.options, stdio: "ignore" });
  }

  /** The output goes to files, because Windows' Node can't use a Unix pipe. */
  start(args: readonly string[]): Running {
    const paths = ["out", "err"].map((name) => join(this.root, `${this.children.length}.${name}`));
    const files = paths.map((path) => openSync(path, "w"));
    const child = spawn("wine", args, { ...this.options, stdio: ["ignore", ...files] });
    this.children.push(child);
    files.forEach(closeSync);
    const [stdout, stderr] = paths.map((path) => () => readFileSync(path, "utf8"));
    return { child, ended: once(child, "exit").then(([status]) => status), stdout, stderr };
  }

  /** Returns what the program shows on a console. */
  runOnConsole(args: readonly string[]): string {
    return execFileSync("python3", ["-c", ON_CONSOLE, "wine", ...args], { ...this.options, encoding: "utf8" });
  }

  /** Creates a port such as COM3, on which the bytes of `log` arrive. */
  async plugIn(port: string, log: string): Promise<void> {
    const receiver = spawn("python3", ["-c", RECEIVER, log], { stdio: ["ignore", "pipe", "inherit"] });
    this.children.push(receiver);
    const [device] = await once(receiver.stdout, "data");
    const link = join(this.prefix, "dosdevices", port.toLowerCase());
    // Wine may have linked this name to a real port.
    rmSync(link, { force: true });
    symlinkSync(`${device}`.trim(), link);
  }

  private stop(): void {
    for (const child of this.children) child.kill("SIGKILL");
    // These end only this prefix's programs, and wait for them.
    for (const flag of ["-k", "-w"]) spawnSync("wineserver", [flag], { ...this.options, stdio: "ignore" });
    rmSync(this.root, { recursive: true, force: true });
  }
}
