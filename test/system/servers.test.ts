// Debian's own gpsd and str2str, between a receiver and the follower.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { freePort, paths } from "../support/following.js";
import { broadcast, cnav, jsonLines } from "../support/product.js";
import { pluggedIn, says, soon, started, startedCnav } from "../support/running.js";

const LOGS = [
  ["G24", "G25"],
  ["G10", "J03"],
].map((satellites, turn) => broadcast({ start: `2400:${3600 * (turn + 1)}`, satellites }, "ubx"));
const NMEA = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";
const pairsIn = (rows) =>
  rows.map(({ sat, week, tow, ut1MinusUtc, xp, yp }) => ({ sat, week, tow, ut1MinusUtc, xp, yp }));
const fromFile = (log) => pairsIn(jsonLines(cnav(["ut1", "-", "--json"], log).stdout));

/** 127.0.0.1, as /proc/net/tcp writes it. */
const LOOPBACK = "0100007F";
const listenersOn = (port) =>
  [...readFileSync("/proc/net/tcp", "utf8").matchAll(/: (\w{8}):(\w{4}) \S+ 0A /g)]
    .filter(([, , hex]) => Number.parseInt(hex, 16) === port)
    .map(([, host]) => host);

/** Starts the server twice, and kills it each time in the middle of a record. `start` returns how to feed it. */
async function expectPairsThrough(address, start) {
  const follower = startedCnav("ut1", address, "--follow", "--json");
  const rows = [];
  for (const [turn, log] of LOGS.entries()) {
    await soon(() => expect(follower.stderr.match(/waiting for it/g)).toHaveLength(turn + 1));
    const { server, write } = await start();
    // A server passes on only what comes once its client is there.
    const greeting = setInterval(() => write(NMEA), 50);
    await says(follower, new RegExp(`(reading again.*){${turn + 1}}`, "s")).finally(() => clearInterval(greeting));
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

test("gpsd, stopped and started again, gives the pairs of the file", async () => {
  const port = await freePort();
  await expectPairsThrough(`gpsd://127.0.0.1:${port}`, async () => {
    const [path] = paths("receiver");
    const { write } = await pluggedIn(path);
    return {
      server: started("/usr/sbin/gpsd", ["-N", "-n", "-b", "-S", `${port}`, path]),
      write,
    };
  });
});

test("str2str, stopped and started again, gives the pairs of the file", async () => {
  const port = await freePort();
  const [shim] = paths("loopback.so");
  execFileSync("cc", ["-shared", "-fPIC", "-o", shim, "test/support/loopback.c"]);
  await expectPairsThrough(`tcp://127.0.0.1:${port}`, () => {
    const server = started("str2str", ["-out", `tcpsvr://:${port}`], { env: { ...process.env, LD_PRELOAD: shim } });
    return { server, write: (data) => server.child.stdin.write(data) };
  });
});
