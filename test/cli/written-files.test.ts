import { spawnSync } from "node:child_process";
import {
  chmodSync,
  chownSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rowOfDay, tempPaths, uploadOfDay } from "../support/following.js";
import { COMMAND, cnav, jsonLines } from "../support/product.js";
import { startCnav, startCnavWithClock, waitForStderr, waitUntil } from "../support/running.js";

const text = (path) => readFileSync(path, "utf8");
const days = (from, count) => Array.from({ length: count }, (_, at) => uploadOfDay(from + at)).join("");
const mjds = (table) =>
  table
    .trimEnd()
    .split("\n")
    .map((row) => Number(row.slice(7, 15)));
/** The MJD of `day(0)`: GPS week 2400 starts on 61044. */
const FIRST = 61047;
const hasPrlimit = spawnSync("prlimit", ["--version"]).status === 0;

test.runIf(hasPrlimit)("a write that fails half way leaves the old files, and is retried", async () => {
  const [state, table, folder] = tempPaths("state", "finals");
  const follower = startCnavWithClock(["ut1", "-", "--follow", "--json", "--state", state, "--export", table]);
  const limitSize = (bytes) => spawnSync("prlimit", [`--pid=${follower.child.pid}`, `--fsize=${bytes}:`]);
  follower.child.stdin.write(uploadOfDay(0));
  await follower.row();
  const before = [text(state), text(table)];
  limitSize(700);
  follower.child.stdin.write(uploadOfDay(1));
  expect(await follower.row()).toMatchObject(rowOfDay(1));
  expect([text(state), text(table), readdirSync(folder).filter((name) => name.endsWith(".tmp"))]).toEqual([
    ...before,
    [],
  ]);
  limitSize("unlimited");
  await follower.advance(10);
  await waitForStderr(
    follower,
    /can't write .*state.*can't write .*finals.*state: written again.*finals: written again/s,
  );
  expect(cnav(["ut1", state, "--json"])).toMatchObject({ status: 0, stderr: "" });
  expect(text(table)).toBe(cnav(["export", "-", "--to", "finals"], days(0, 2)).stdout);
});

test.each([
  ["zeros", () => "\0".repeat(4096)],
  ["cut at its start", (good) => good.slice(0, 4)],
  ["cut in its first line", (good) => good.slice(0, 150)],
  ["cut in its last line", (good) => good.slice(0, -50)],
])("a state that is %s is backed up", (_, damage) => {
  const [state] = tempPaths("state");
  cnav(["ut1", "-", "--state", state], days(0, 2));
  const damaged = damage(text(state));
  writeFileSync(state, damaged);
  const { status, stdout, stderr } = cnav(["ut1", "-", "--follow", "--json", "--state", state], uploadOfDay(2));
  expect([status, jsonLines(stdout).at(-1), stderr]).toMatchObject([
    0,
    rowOfDay(2),
    expect.stringContaining("backed up"),
  ]);
  expect([text(`${state}.damaged`), cnav(["ut1", state]).stderr]).toEqual([damaged, ""]);
});

test("a second user of a state is refused; a killed one blocks nothing, and its temporary file is removed", async () => {
  const [state, link, folder] = tempPaths("state", "link");
  const first = startCnav("ut1", "-", "--follow", "--json", "--state", state);
  first.child.stdin.write(uploadOfDay(0));
  await first.row();
  symlinkSync(state, link);
  expect(cnav(["ut1", "-", "--follow", "--state", link], uploadOfDay(1))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("in use"),
  });
  expect(cnav(["ut1", state]).status).toBe(0);
  first.child.kill("SIGKILL");
  await first.ended;
  for (const pid of [first.child.pid, process.pid]) writeFileSync(join(folder, `.state.${pid}.tmp`), "{");
  expect(cnav(["ut1", "-", "--follow", "--state", state], uploadOfDay(1)).status).toBe(0);
  expect(readdirSync(folder)).toEqual([`.state.${process.pid}.tmp`, "link", "state"]);
});

test("a followed table keeps its past days through restarts, for a year", async () => {
  const [state, table] = tempPaths("state", "finals");
  const follow = async (log) => {
    const follower = startCnavWithClock(
      ["export", "-", "--follow", "--state", state, "-o", table],
      new Date("2028-01-01"),
    );
    follower.child.stdin.end(log);
    await follower.ended;
    return text(table);
  };
  const month = await follow(days(0, 30));
  const later = await follow(uploadOfDay(30));
  expect(mjds(later)).toEqual(Array.from({ length: 38 }, (_, at) => FIRST + at));
  expect(later.split("\n").slice(0, 30)).toEqual(month.split("\n").slice(0, 30));
  expect(mjds(await follow(days(31, 370)))).toEqual(Array.from({ length: 374 }, (_, at) => FIRST + 400 - 366 + at));
});

test("one follower prints rows and keeps both tables", async () => {
  const [table, list] = tempPaths("finals2000A.all", "Leap_Second.dat");
  const follower = startCnav("ut1", "-", "--follow", "--json", "--export", table, "--export", list);
  follower.child.stdin.write(uploadOfDay(0));
  expect(await follower.row()).toMatchObject(rowOfDay(0));
  await waitUntil(() =>
    expect([text(table), text(list)]).toEqual(
      ["finals", "leap-seconds"].map((to) => cnav(["export", "-", "--to", to], uploadOfDay(0)).stdout),
    ),
  );
});

test("a replaced file keeps its mode, its owner and its link", () => {
  const [file, link, dangling, uploadedAt] = tempPaths("file", "link", "dangling", "made");
  writeFileSync(file, "old");
  chmodSync(file, 0o666);
  if (process.getuid() === 0) chownSync(file, 12, 34);
  const { uid, gid, mode } = statSync(file);
  symlinkSync("file", link);
  symlinkSync("made", dangling);
  for (const path of [link, dangling]) cnav(["encode", "-", "-o", path], uploadOfDay(0));
  expect([statSync(file), lstatSync(link).isSymbolicLink(), lstatSync(dangling).isSymbolicLink()]).toMatchObject([
    { uid, gid, mode },
    true,
    true,
  ]);
  expect([text(file), text(uploadedAt)]).toEqual(Array(2).fill(cnav(["encode", "-"], uploadOfDay(0)).stdout));
});

test.each(["/dev/stdout", "/dev/fd/1"])("-o %s adds to a redirected file", (name) => {
  const [file] = tempPaths("file");
  const script = `{ echo before; "$0" "$1" encode - -o ${name}; echo after; } > "$2"`;
  spawnSync("sh", ["-c", script, process.execPath, COMMAND, file], { input: uploadOfDay(0) });
  expect(text(file)).toBe(`before\n${cnav(["encode", "-"], uploadOfDay(0)).stdout}after\n`);
});

test.each([
  ["1970-01-01", 2],
  ["2000-01-01", 0],
  ["2099-01-01", 0],
])("--at now warns of a clock that reads %s", async (date, status) => {
  const running = startCnavWithClock(["ut1", "-", "--at", "now"], new Date(date));
  running.child.stdin.on("error", () => {}).end(uploadOfDay(0));
  expect([await running.ended, running.stderr]).toEqual([
    [status, null],
    expect.stringContaining(`clock reads ${date}`),
  ]);
});
