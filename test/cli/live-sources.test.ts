import { once } from "node:events";
import { appendFileSync, mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { freePort, rowOfDay, startServer, tempPaths, uploadOfDay } from "../support/following.js";
import { cnav } from "../support/product.js";
import { zip } from "../support/programs.js";
import { startCnav, startCnavWithClock, waitForStderr, waitUntil } from "../support/running.js";

test("a server that is absent, closes and dies without closing is reconnected", async () => {
  const port = await freePort();
  const follower = startCnavWithClock(["ut1", `tcp://127.0.0.1:${port}`, "--follow", "--json"]);
  await waitForStderr(follower, /the connection is refused; waiting for it/);
  let count = 0;
  await startServer((socket) => socket[count === 0 ? "end" : "write"](uploadOfDay(count++)), port);
  // The pauses are still short. Moving the clock now could time out a connection that is being made.
  expect([await follower.row(), await follower.row()]).toMatchObject([rowOfDay(0), rowOfDay(1)]);
  await follower.setsTimeout(120);
  await follower.advance(121);
  expect(await follower.row()).toMatchObject(rowOfDay(2));
  await waitForStderr(
    follower,
    /reading again.*was closed; waiting.*reading again.*no data was received for 120 s.*reading again/s,
  );
});

test("the delay between attempts grows, and a failure is logged once", async () => {
  const times = [];
  const { port } = await startServer((socket) => times.push(performance.now()) && socket.end());
  const follower = startCnav("ut1", `tcp://127.0.0.1:${port}`, "--follow");
  await waitUntil(() => expect(times.length).toBeGreaterThan(6));
  // Timers are never early: the sixth pause is 0.8 s.
  expect(times[6] - times[5]).toBeGreaterThan(700);
  expect(follower.stderr.match(/waiting for it/g)).toHaveLength(1);
});

test("any command reads a connection to its end, and gpsd is asked for the raw bytes", async () => {
  const asked = [];
  const { port } = await startServer(async (socket) => {
    socket.write('{"class":"VERSION","release":"3.25"}\r\n{"cla');
    asked.push(`${await once(socket, "data")}`);
    socket.end(
      Buffer.concat([Buffer.from('ss":"WATCH"}\r\n'), cnav(["encode", "-", "--to", "ubx"], uploadOfDay(0)).bytes]),
    );
  });
  const info = startCnav("info", `gpsd://127.0.0.1:${port}`, "--json");
  expect([await info.row(), await info.ended]).toMatchObject([{ format: "ubx", messages: 3, rejected: 0 }, [0, null]]);
  expect(asked).toEqual(['?WATCH={"enable":true,"raw":2}\n']);
});

test("--at answers at a connection's first pair", async () => {
  const { port } = await startServer((socket) => socket.write(uploadOfDay(0)));
  const running = startCnav("ut1", `tcp://127.0.0.1:${port}`, "--at", "2400:303000", "--json");
  expect([await running.row(), await running.ended]).toMatchObject([{ ut1MinusUtc: 0.25 }, [0, null]]);
});

test("without --follow, a refused connection and a malformed address are errors", async () => {
  const failure = (text) => ({ status: 2, stderr: expect.stringMatching(text) });
  expect(cnav(["info", `tcp://127.0.0.1:${await freePort()}`])).toMatchObject(failure(/connection is refused/));
  for (const address of ["tcp://127.0.0.1", "tcp://127.0.0.1:70000", "gpsd://"])
    expect(cnav(["ut1", address, "--follow"])).toMatchObject(failure(/is not a valid address/));
});

test("a folder is followed from file to file, skipping other files and the follower's own", async () => {
  const [logs] = tempPaths("logs");
  const at = (name) => join(logs, name);
  const follower = startCnav("ut1", logs, "--follow", "--json");
  await waitForStderr(follower, /no such file or directory; waiting for it/);
  mkdirSync(`${logs}.new`);
  for (let count = 0; count < 20; count++) {
    writeFileSync(join(`${logs}.new`, `${99 - count}.txt`), uploadOfDay(count));
    utimesSync(join(`${logs}.new`, `${99 - count}.txt`), count + 1, count + 1);
  }
  renameSync(`${logs}.new`, logs);
  for (let count = 0; count < 20; count++) expect(await follower.row()).toMatchObject(rowOfDay(count));
  const changes = [
    () => [writeFileSync(at("status"), "logger is up\n"), appendFileSync(at("80.txt"), uploadOfDay(20))],
    () => [mkdirSync(at("2027")), writeFileSync(at("2027/001.txt"), uploadOfDay(21))],
    () => [appendFileSync(at("status"), "still up\n"), appendFileSync(at("2027/001.txt"), uploadOfDay(22))],
    () => [rmSync(at("2027"), { recursive: true }), writeFileSync(at("late.zip"), zip({ log: uploadOfDay(23) }))],
    () => writeFileSync(at("80.txt"), uploadOfDay(24)),
  ];
  for (const [count, change] of changes.entries()) {
    change();
    expect(await follower.row()).toMatchObject(rowOfDay(20 + count));
  }
  const words = ["ut1", logs, "--json", "--state", at("state.jsonl"), "--export", at("finals.all")];
  expect([cnav(words).status, cnav(words).status, cnav([...words, "--export", at("late.zip")]).status]).toEqual([
    0, 0, 2,
  ]);
});

test("with no terminal it says what it waits for, and when that has arrived", async () => {
  const follower = startCnavWithClock(["ut1", "-", "--follow"]);
  follower.child.stdin.write(
    uploadOfDay(0)
      .split(/(?<=\n)/)
      .slice(0, 2)
      .join(""),
  );
  await waitForStderr(follower, /waiting for type 33 from G01/);
  await follower.advance(601);
  await waitForStderr(follower, /standard input: no CNAV message for 10 minutes/);
  follower.child.stdin.write(uploadOfDay(0));
  await waitForStderr(follower, /cnav: standard input: CNAV messages are back.*a pair .* has arrived/s);
});

test("with a state, a pipe that closes on nothing but NMEA says so", () => {
  const [state] = tempPaths("state");
  cnav(["ut1", "-", "--state", state], uploadOfDay(0));
  expect(cnav(["ut1", "-", "--follow", "--state", state], "$GPGGA,123519,4807.038,N*47\n").stderr).toContain("NMEA");
});
