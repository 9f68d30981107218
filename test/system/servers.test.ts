// These tests put Debian's gpsd and str2str between a receiver and the follower.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MessageWriter } from "../../src/index.js";
import { freePort, tempPaths } from "../support/following.js";
import { broadcast, cnav, jsonLines, read } from "../support/product.js";
import { plugInPort, startCnav, startProcess, waitForStderr, waitUntil } from "../support/running.js";

const LOGS = [
  ["G24", "G25"],
  ["G10", "J03"],
].map((satellites, index) => broadcast({ start: `2400:${3600 * (index + 1)}`, satellites }, "ubx"));
/** A message that makes no pair. */
const PROBE = Buffer.from(new MessageWriter("ubx").write(read(LOGS[0]).messages[0]));
const pairsIn = (rows) =>
  rows.map(({ sat, week, tow, ut1MinusUtc, xp, yp }) => ({ sat, week, tow, ut1MinusUtc, xp, yp }));
const fromFile = (log) => pairsIn(jsonLines(cnav(["ut1", "-", "--json"], log).stdout));

/** 127.0.0.1, as /proc/net/tcp writes it. */
const LOOPBACK = "0100007F";
const listenersOn = (port) =>
  [...readFileSync("/proc/net/tcp", "utf8").matchAll(/: (\w{8}):(\w{4}) \S+ 0A /g)]
    .filter(([, , hex]) => Number.parseInt(hex, 16) === port)
    .map(([, host]) => host);

/** Starts the server twice, and kills it each time in mid-record. `start` returns the server and its `write`. */
async function expectPairsThrough(address, start) {
  const follower = startCnav("ut1", address, "--follow", "--json");
  const rows = [];
  for (const [index, log] of LOGS.entries()) {
    await waitUntil(() => expect(follower.stderr.match(/waiting for it/g)).toHaveLength(index + 1));
    const { server, write } = await start();
    // A server forwards only data that arrives after its client connects, so a message is repeated until one gets through.
    const probeTimer = setInterval(() => write(PROBE), 50);
    await waitForStderr(follower, new RegExp(`(reading again.*){${index + 1}}`, "s")).finally(() =>
      clearInterval(probeTimer),
    );
    expect(listenersOn(Number(address.split(":")[2]))).toEqual([LOOPBACK]);
    write(Buffer.concat([log, log.subarray(0, 20)]));
    for (const _ of fromFile(log)) rows.push(await follower.row());
    server.child.kill("SIGKILL");
    await server.ended;
  }
  const byName = (a, b) => a.sat.localeCompare(b.sat);
  expect(pairsIn(rows).sort(byName)).toEqual(LOGS.flatMap(fromFile).sort(byName));
  expect([rows.length, follower.child.exitCode]).toEqual([4, null]);
}

test("gpsd, across a restart, gives the same pairs as reading the file", async () => {
  const port = await freePort();
  await expectPairsThrough(`gpsd://127.0.0.1:${port}`, async () => {
    const [path] = tempPaths("receiver");
    const { write } = await plugInPort(path);
    return {
      server: startProcess("/usr/sbin/gpsd", ["-N", "-n", "-b", "-S", `${port}`, path]),
      write,
    };
  });
});

test("str2str, across a restart, gives the same pairs as reading the file", async () => {
  const port = await freePort();
  const [shim] = tempPaths("loopback.so");
  execFileSync("cc", ["-shared", "-fPIC", "-o", shim, "test/support/loopback.c"]);
  await expectPairsThrough(`tcp://127.0.0.1:${port}`, () => {
    const server = startProcess("str2str", ["-out", `tcpsvr://:${port}`], {
      env: { ...process.env, LD_PRELOAD: shim },
    });
    return { server, write: (data) => server.child.stdin.write(data) };
  });
});
