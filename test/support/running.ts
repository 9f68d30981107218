import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, vi } from "vitest";
import { COMMAND } from "./product.js";

/** Starts a background process, which is killed when the test ends. */
export function startProcess(program, args, options = {}) {
  const child = spawn(program, args, options);
  onTestFinished(() => child.kill("SIGKILL"));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const running = { child, stderr: "", ended: once(child, "close"), line: async () => (await lines.next()).value };
  child.stderr.on("data", (text) => {
    running.stderr += text;
  });
  return Object.assign(running, { row: async () => JSON.parse(await running.line()) });
}

export const startCnav = (...args) => startProcess(process.execPath, [COMMAND, ...args]);

/**
 * Starts the command with a fake clock, which begins at `clock` and is moved forward by `advance`.
 * A timeout that is set after the clock has moved would take its real time, so `setsTimeout` waits for one first.
 */
export function startCnavWithClock(args, clock = new Date()) {
  const options = { stdio: ["pipe", "pipe", "pipe", "ipc"], env: { ...process.env, CLOCK: `${+clock}` } };
  const running = startProcess(
    process.execPath,
    ["--require", resolve("test/support/clock.cjs"), COMMAND, ...args],
    options,
  );
  const advance = (seconds) => running.child.send(seconds) && once(running.child, "message");
  const setsTimeout = (seconds) => waitUntil(async () => expect((await advance(0))[0]).toContain(seconds));
  return Object.assign(running, { advance, setsTimeout });
}

export const waitUntil = (check) => vi.waitFor(check, { timeout: 30_000 });
export const waitForStderr = (running, text) => waitUntil(() => expect(running.stderr).toMatch(text));

const PORT = `
import os, pty, sys, threading, tty
master, slave = pty.openpty()
tty.setraw(slave)
os.symlink(os.ttyname(slave), sys.argv[1])
print("ready", flush=True)
def receive():
    while data := os.read(master, 4096): os.write(2, data.hex().encode())
threading.Thread(target=receive, daemon=True).start()
while data := os.read(0, 4096): os.write(master, data)
os.remove(sys.argv[1])
`;

/** Creates a pseudo-terminal at `path`, which acts as a receiver's serial port until `unplug` is called. */
export async function plugInPort(path) {
  const running = startProcess("python3", ["-c", PORT, path]);
  const { child, line, ended } = running;
  await line();
  return {
    write: (data) => child.stdin.write(data),
    received: () => Buffer.from(running.stderr, "hex"),
    unplug: () => child.stdin.end() && ended,
  };
}

const TERMINAL = `
import fcntl, os, pty, struct, subprocess, sys, termios
master, slave = pty.openpty()
fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 50, int(sys.argv[1]), 0, 0))
child = subprocess.Popen(sys.argv[2:], stdout=slave, stderr=slave)
os.close(slave)
try:
    while data := os.read(master, 65536): sys.stdout.buffer.write(data)
except OSError: pass
sys.exit(child.wait())
`;

/** Runs a shell command on a terminal of that width. Returns its exit status and all that it printed there. */
export function shellOnTerminal(columns, line, { cwd = ".", env = process.env } = {}) {
  const options = { cwd, encoding: "utf8", env: { ...env, NO_COLOR: "1" }, maxBuffer: 1 << 26, timeout: 60_000 };
  const args = ["-c", TERMINAL, `${columns}`, "bash", "-o", "pipefail", "-c", line];
  const { status, stdout } = spawnSync("python3", args, options);
  // A status line is erased by "\r\x1b[K", so only the text after the last erasure stays on the screen.
  const lines = stdout.split("\n").map((line) => line.split("\x1b[K").at(-1));
  return { status, printed: lines.join("\n").replaceAll("\r", "") };
}

/** Returns the command's standard output on a terminal of that width. */
export function runOnTerminal(columns, args) {
  const words = [process.execPath, COMMAND, ...args].map((word) => `'${`${word}`.replaceAll("'", "'\\''")}'`);
  return shellOnTerminal(columns, `${words.join(" ")} 2>/dev/null`).printed;
}
