import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  createWriteStream,
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { rowOfDay, tempPaths, uploadOfDay } from "../support/following.js";
import { broadcast, COMMAND, cnav, jsonLines } from "../support/product.js";
import { plugInPort, startCnav, startProcess, waitForStderr, waitUntil } from "../support/running.js";

const hasPython = spawnSync("python3", ["-c", "import pty"]).status === 0;
if (!hasPython) process.stderr.write("skipped, as python3 is absent: the tests on a pseudo-terminal\n");

test("a named pipe gives each pair as it completes", async () => {
  const [path] = tempPaths("pipe");
  spawnSync("mkfifo", [path]);
  const [follower, writer] = [startCnav("ut1", path, "--follow", "--json"), createWriteStream(path)];
  for (const count of [0, 1]) {
    writer.write(uploadOfDay(count));
    expect(await follower.row()).toMatchObject(rowOfDay(count));
  }
  writer.end();
  expect(await follower.ended).toEqual([0, null]);
});

test("a file that grows, is rotated, is truncated and is overwritten at the same length", async () => {
  const [path, old] = tempPaths("log", "log.1");
  writeFileSync(path, uploadOfDay(0).slice(0, 150));
  const follower = startCnav("ut1", path, "--follow", "--json");
  const changes = [
    () => appendFileSync(path, uploadOfDay(0).slice(150)),
    () => appendFileSync(path, uploadOfDay(1)),
    () => [renameSync(path, old), writeFileSync(path, ""), appendFileSync(old, uploadOfDay(2))],
    () => appendFileSync(path, uploadOfDay(3) + uploadOfDay(3)),
    () => writeFileSync(path, uploadOfDay(4)),
    () => writeFileSync(path, uploadOfDay(5)),
  ];
  for (const [count, change] of changes.entries()) {
    change();
    expect(await follower.row()).toMatchObject(rowOfDay(count));
  }
  follower.child.kill("SIGTERM");
  expect([await follower.ended, await follower.line()]).toEqual([[0, null], undefined]);
});

test("a state answers straight after a kill, and is an input to any command", async () => {
  const [state, folder] = tempPaths("state.jsonl");
  const first = startCnav("ut1", "-", "--follow", "--json", "--state", state);
  first.child.stdin.write(uploadOfDay(0) + uploadOfDay(1));
  const [, last] = [await first.row(), await first.row()];
  first.child.kill("SIGKILL");
  expect(
    jsonLines(cnav(["ut1", "-", "--follow", "--json", "--state", state], uploadOfDay(1) + uploadOfDay(2)).stdout),
  ).toMatchObject([last, rowOfDay(2)]);
  expect(jsonLines(cnav(["ut1", state, "--json"]).stdout).at(-1)).toMatchObject(rowOfDay(2));
  expect(readdirSync(folder)).toEqual(["state.jsonl"]);
});

test("a state is whole whenever it is read", async () => {
  const [state] = tempPaths("state.jsonl");
  const follower = startCnav("ut1", "-", "--follow", "--json", "--state", state);
  for (let count = 0; count < 100; count++) {
    follower.child.stdin.write(uploadOfDay(count));
    const row = follower.row();
    for (let look = 0; look < 50 && count > 0; look++) expect(readFileSync(state, "utf8")).toMatch(/^(\{.*\}\n){2,}$/);
    await row;
  }
});

test("a state never replaces a log", () => {
  const [log, other] = tempPaths("log", "other");
  for (const path of [log, other]) writeFileSync(path, uploadOfDay(0));
  expect([log, other].map((state) => cnav(["ut1", log, "--state", state]).status)).toEqual([2, 2]);
  expect([log, other].map((path) => readFileSync(path, "utf8"))).toEqual([uploadOfDay(0), uploadOfDay(0)]);
});

test("export rewrites its table at each pair", async () => {
  const [table] = tempPaths("finals");
  const follower = startCnav("export", "-", "--follow", "--to", "finals", "-o", table);
  for (const log of [uploadOfDay(0), uploadOfDay(0) + uploadOfDay(1)]) {
    follower.child.stdin.write(log);
    const { stdout } = cnav(["export", "-", "--to", "finals"], log);
    await waitUntil(() => expect(readFileSync(table, "utf8")).toBe(stdout));
  }
  follower.child.kill("SIGINT");
  expect(await follower.ended).toEqual([0, null]);
});

/** Writes a log and then more padding than a pipe holds, so the log has been read when the write completes. */
async function afterReading(...words) {
  const running = startCnav(...words, "-");
  running.child.stdin.write(`${broadcast()}${uploadOfDay(0).replace(/.{8}\n/, "\n")}`);
  running.child.stdin.write(Buffer.alloc(1 << 20, "\n"));
  await new Promise((resolve) => running.child.stdin.write("\n", resolve));
  running.child.kill("SIGINT");
  return running;
}

test.each([
  ["info --json", /"messages":82/],
  ["ut1 --json", /"sat":"G24"/],
  ["validate --json", /"ok":true/],
  ["export --to finals", /P-0.2000000/],
  ["export --to rinex", /RINEX VERSION/],
  ["report -o -", /doctype/],
])("Ctrl-C makes %s finish with what it has", async (words, text) => {
  const running = await afterReading(...words.split(" "));
  expect([await running.line(), await running.ended]).toEqual([expect.stringMatching(text), [0, null]]);
});

test("a second Ctrl-C stops at once", async () => {
  const running = await afterReading("ut1", "--json", "--step", "0.0001", "--to", "2400:4000");
  await running.line();
  running.child.kill("SIGINT");
  expect(await running.ended).toEqual([null, "SIGINT"]);
});

test("Ctrl-C in an ordinary file leaves no output", async () => {
  const [log, table, folder] = tempPaths("log", "finals");
  writeFileSync(
    log,
    Buffer.concat([Buffer.from(uploadOfDay(0).replace(/.{8}\n/, "\n")), ...Array(20000).fill(broadcast())]),
  );
  const running = startCnav("export", "--to", "rinex", "-o", table, log);
  await waitUntil(() => expect(running.stderr).toContain("line 1"));
  running.child.kill("SIGINT");
  expect([await running.ended, readdirSync(folder)]).toEqual([[130, null], ["log"]]);
});

describe.runIf(hasPython)("on a pseudo-terminal", () => {
  test("a port that is unplugged is closed, and followed when it comes back", async () => {
    const [path] = tempPaths("port");
    let port = await plugInPort(path);
    const follower = startCnav("ut1", path, "--follow", "--json");
    for (const count of [0, 1, 2]) {
      port.write(cnav(["encode", "-", "--to", "ubx"], uploadOfDay(count)).bytes);
      expect(await follower.row()).toMatchObject(rowOfDay(count));
      await port.unplug();
      await waitUntil(() => expect(follower.stderr.match(/the port has gone/g)).toHaveLength(count + 1));
      const open = `/proc/${follower.child.pid}/fd`;
      if (existsSync(open))
        expect(readdirSync(open).filter((fd) => readlinkSync(join(open, fd)).includes("/pts/"))).toEqual([]);
      await setTimeout(150);
      port = await plugInPort(path);
    }
  });

  test("a second reader of a port is refused, and a killed one blocks nothing", async () => {
    const [path] = tempPaths("port");
    const port = await plugInPort(path);
    for (const count of [0, 1]) {
      const follower = startCnav("ut1", path, "--follow", "--json");
      port.write(uploadOfDay(count));
      expect(await follower.row()).toMatchObject(rowOfDay(count));
      for (const words of [["decode"], ["ut1", "--follow"]])
        expect(cnav([...words, path])).toMatchObject({
          status: 2,
          stderr: expect.stringMatching(/port is in use by another/),
        });
      follower.child.kill("SIGKILL");
      await follower.ended;
    }
  });

  test("a port on standard input is put in raw mode, so it decodes and echoes nothing", () => {
    const script = `
import os, pty, select, subprocess, sys, termios, time
master, slave = pty.openpty()
child = subprocess.Popen(sys.argv[1:], stdin=slave, stdout=subprocess.PIPE)
while termios.tcgetattr(slave)[3] & termios.ECHO and child.poll() is None: time.sleep(0.02)
os.write(master, sys.stdin.buffer.read())
print(child.stdout.readline().decode().strip())
print(len(select.select([master], [], [], 0)[0]))
child.kill()`;
    const input = cnav(["encode", "-", "--to", "ubx"], uploadOfDay(0)).bytes;
    const words = ["-c", script, process.execPath, COMMAND, "ut1", "-", "--follow", "--json"];
    expect(jsonLines(spawnSync("python3", words, { input, timeout: 60_000 }).stdout)).toMatchObject([rowOfDay(0), 0]);
  });

  test("a port that is absent at the start is waited for", async () => {
    const [path] = tempPaths("port");
    const follower = startCnav("ut1", path, "--follow", "--json");
    await waitForStderr(follower, /port: no such file or directory; waiting for it/);
    (await plugInPort(path)).write(uploadOfDay(0));
    expect(await follower.row()).toMatchObject(rowOfDay(0));
  });

  test("--at answers at the first pair, and with a state at once", async () => {
    const [path, state] = tempPaths("port", "state");
    (await plugInPort(path)).write(uploadOfDay(0));
    for (const _ of ["from the port", "from the state"]) {
      const running = startCnav("ut1", path, "--at", "2400:303000", "--json", "--state", state);
      expect([await running.row(), await running.ended]).toMatchObject([{ ut1MinusUtc: 0.25, tow: 303000 }, [0, null]]);
    }
  });

  test.each(["ut1 --follow", "ut1", "replay"])("%s shows on a terminal what it waits for", async (words) => {
    const [path] = tempPaths("port");
    (await plugInPort(path)).write(
      uploadOfDay(0)
        .split(/(?<=\n)/)
        .slice(0, 2)
        .join(""),
    );
    const onTerminal = "import os, pty, sys; os.environ['TERM'] = 'xterm'; pty.spawn(sys.argv[1:])";
    const { child } = startProcess("python3", ["-c", onTerminal, process.execPath, COMMAND, ...words.split(" "), path]);
    let screen = "";
    child.stdout.on("data", (text) => {
      screen += text;
    });
    await waitUntil(() => expect(screen).toContain("waiting for type 33 from G01; received types 10 32 from G01"));
  });
});
