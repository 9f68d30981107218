import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { rowOfDay, startServer, tempPaths, uploadOfDay } from "../support/following.js";
import { COMMAND, jsonLines } from "../support/product.js";
import { startCnav, startProcess, waitForStderr, waitUntil } from "../support/running.js";

const days = (from, count) => Array.from({ length: count }, (_, at) => uploadOfDay(from + at)).join("");
/** Each pair then gives 1,500 rows, which are about 1 MB. */
const MANY_TIMES = Array(1500).fill("--at=2400:303000");

/** Starts a follower whose standard output is not read, and gives it one pair at a time. */
function startUnread() {
  const [state] = tempPaths("state");
  const child = spawn(process.execPath, [COMMAND, "ut1", "-", "--follow", "--json", "--state", state, ...MANY_TIMES]);
  onTestFinished(() => child.kill("SIGKILL"));
  const saved = () => (existsSync(state) ? readFileSync(state, "utf8") : "");
  const send = async (day) => {
    const before = saved();
    child.stdin.write(uploadOfDay(day));
    await waitUntil(() => expect(saved()).not.toBe(before));
  };
  return { child, send, stderr: text(child.stderr) };
}

test("unread output stops neither the state nor SIGTERM, and each row is delivered whole or counted", async () => {
  const { child, send, stderr } = startUnread();
  const stdout = [];
  child.stdout.on("data", (chunk) => stdout.push(chunk)).pause();
  for (let day = 0; day < 6; day++) await send(day);
  child.kill("SIGTERM");
  const closed = once(child, "close");
  const [, dropped] = /is not being read.*dropped ([\d,]+) rows/s.exec(await stderr);
  child.stdout.resume();
  expect(await closed).toEqual([0, null]);
  expect(jsonLines(`${Buffer.concat(stdout)}`).length + Number(dropped.replace(",", ""))).toBe(6 * 1500);
});

test("a slow reader loses no row", async () => {
  const { child, send, stderr } = startUnread();
  const sending = (async () => {
    for (let day = 0; day < 4; day++) await send(day);
    child.stdin.end();
  })();
  let stdout = "";
  for await (const chunk of child.stdout) stdout += await setTimeout(30, chunk);
  await sending;
  expect([jsonLines(stdout).length, await stderr]).toEqual([4 * 1500, expect.not.stringContaining("dropped")]);
});

test("SIGHUP does not end a follower that has no terminal", async () => {
  const [state] = tempPaths("state");
  const follower = startCnav("ut1", "-", "--follow", "--json", "--state", state);
  for (const day of [0, 1, 2]) {
    follower.child.stdin.write(uploadOfDay(day));
    expect(await follower.row()).toMatchObject(rowOfDay(day));
    follower.child.kill("SIGHUP");
  }
});

const ON_TERMINAL = `
import os, pty, signal, subprocess, sys
master, slave = pty.openpty()
child = subprocess.Popen(sys.argv[1:], stdout=slave, stderr=slave)
os.read(master, 1)
child.send_signal(signal.SIGHUP)
print(child.wait())`;

test.runIf(spawnSync("python3", ["-c", "import pty"]).status === 0)("SIGHUP ends one on a terminal", async () => {
  const follower = startProcess("python3", ["-c", ON_TERMINAL, process.execPath, COMMAND, "ut1", "-", "--follow"]);
  follower.child.stdin.write(uploadOfDay(0));
  expect(await follower.line()).toBe("-1");
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "test"]).status === 0;

test.runIf(canMount).each([
  ["read-only", "ro", "rw"],
  ["full", "nr_inodes=1", "nr_inodes=100"],
])("a disk that is %s at the start is waited for", async (cause, broken, repaired) => {
  const [disk] = tempPaths();
  // The mount is private to this shell, which repairs it between the two uploads.
  // Without "true", ls would replace the shell and close the pipe, so the follower could remove its lock first.
  const script = `mount -t tmpfs -o ${broken} none "$2"
    { printf %s "$3"; read go; mount -o remount,${repaired} "$2"; printf %s "$4"; read go; ls -A "$2" >&2; true; } |
    "$0" "$1" ut1 - --follow --json --state "$2/state" --export "$2/finals.all"`;
  const words = [process.execPath, COMMAND, disk, uploadOfDay(0), uploadOfDay(1)];
  const follower = startProcess("unshare", ["-rm", "sh", "-c", script, ...words]);
  for (const day of [0, 1]) {
    expect(await follower.row()).toMatchObject(rowOfDay(day));
    follower.child.stdin.write("\n");
  }
  expect(await follower.ended).toEqual([0, null]);
  expect(follower.stderr).toMatch(new RegExp(`state: the .* is ${cause}.*state: written again`, "s"));
  for (const name of [".state.lock", "finals.all", "state"]) expect(follower.stderr.split("\n")).toContain(name);
});

test("gzipping a log that has been read gives no rows, but a new gzipped log does", async () => {
  const [log, copy, other, folder] = tempPaths("log", "log.1.gz", "other.gz");
  writeFileSync(log, days(0, 40));
  const follower = startCnav("ut1", folder, "--follow", "--json");
  for (let day = 0; day < 40; day++) expect(await follower.row()).toMatchObject(rowOfDay(day));
  const gzipped = gzipSync(days(0, 40));
  writeFileSync(copy, gzipped.subarray(0, -200));
  await setTimeout(700);
  appendFileSync(copy, gzipped.subarray(-200));
  rmSync(log);
  await setTimeout(700);
  writeFileSync(other, gzipSync(uploadOfDay(40)));
  expect(await follower.row()).toMatchObject(rowOfDay(40));
});

test("a server that sends a banner and closes is backed off from, until a message comes", async () => {
  const times = [];
  const { port } = await startServer((socket) =>
    socket.end(times.push(performance.now()) === 7 ? uploadOfDay(0) : "Port already in use\r\n"),
  );
  const follower = startCnav("ut1", `tcp://127.0.0.1:${port}`, "--follow", "--json");
  await waitForStderr(follower, /reading again/);
  await waitUntil(() => expect(times.length).toBeGreaterThan(7));
  // Timers are never early: the sixth pause is 0.8 s. Without the message, the seventh would be 1.6 s.
  expect(times[6] - times[5]).toBeGreaterThan(700);
  expect(times[7] - times[6]).toBeLessThan(1500);
  expect(follower.stderr.match(/reading again/g)).toHaveLength(1);
});
