// Runs the built command with Windows' own Node under Wine. Its results must equal those of this system's Node.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { installOrSkip } from "./conda.js";
import { type Running, Wine, windowsPath } from "./wine.js";

const COMMAND = resolve("dist/cnav.cjs");
const [TEXT, UBX] = ["test-vectors/leap-second.txt", "test-vectors/leap-second.ubx"];
const AT = "--at 1930:18";
const WAIT_MS = 20_000;

const NODE = join(installOrSkip("the check under Wine", "nodejs=20", "win-64"), "node.exe");
const wine = new Wine();
const inFolder = (name: string): string => join(wine.folder, name);
const textOf = (name: string): string => readFileSync(inFolder(name), "utf8");
const sizeOf = (name: string): number => statSync(inFolder(name), { throwIfNoEntry: false })?.size ?? 0;
const listing = (): string[] => readdirSync(wine.folder).sort();
cpSync("test-vectors", inFolder("test-vectors"), { recursive: true });

interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs `cnav LINE` as typed in a Unix shell. */
function onUnix(line: string): Result {
  const args = ["-c", `"$0" "$1" ${line}`, process.execPath, COMMAND];
  const { status, stdout, stderr } = spawnSync("sh", args, { cwd: wine.folder, encoding: "utf8", maxBuffer: 1 << 26 });
  return { status, stdout, stderr };
}

/** Runs `cnav LINE` as typed in cmd. */
async function onWindows(line: string): Promise<Result> {
  writeFileSync(inFolder("../line.cmd"), `@"${windowsPath(NODE)}" "${windowsPath(COMMAND)}" ${line}\r\n`);
  const running = wine.start(["cmd", "/c", "..\\line.cmd"]);
  return { status: await running.ended, stdout: running.stdout(), stderr: running.stderr() };
}

async function assertSame(line: string, unixLine = line, status = 0): Promise<void> {
  const [actual, expected] = [await onWindows(line), onUnix(unixLine)];
  assert.equal(expected.status, status, expected.stderr);
  assert.deepEqual(actual, expected);
}

const argumentsOf = (line: string): string[] => [NODE, windowsPath(COMMAND), ...line.split(" ")];

async function waitFor(running: Running, isDone: () => boolean): Promise<void> {
  for (const end = Date.now() + WAIT_MS; !isDone(); await sleep(50))
    assert(Date.now() < end && running.child.exitCode === null, `the output did not come; ${running.stderr()}`);
}

/** Starts a Windows program that keeps the file open. Returns a function that ends it. */
async function holdOpen(name: string): Promise<() => Promise<unknown>> {
  const code = `fs.openSync("${name}"); fs.writeSync(1, "open"); setInterval(() => {}, 1000)`;
  const holder = wine.start([NODE, "-e", code]);
  await waitFor(holder, () => holder.stdout() === "open");
  return () => {
    holder.child.kill("SIGKILL");
    return holder.ended;
  };
}

/** The distinct messages in the whole lines of `decode --json`. */
const messagesIn = (text: string): Set<string> =>
  new Set(
    text
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line).hex),
  );

async function assertReceives(running: Running): Promise<void> {
  const expected = messagesIn(onUnix(`decode ${UBX} --json`).stdout);
  assert(expected.size > 10);
  await waitFor(running, () => messagesIn(running.stdout()).size >= expected.size);
  assert.deepEqual(messagesIn(running.stdout()), expected);
  running.child.kill("SIGKILL");
  await running.ended;
}

/** Runs every check, or those whose names contain the script's argument. */
async function check(name: string, action: () => Promise<void> | void): Promise<void> {
  if (!name.includes(process.argv[2] ?? "")) return;
  try {
    await action();
    console.log(`ok      ${name}`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${(error as Error).message.slice(0, 2000)}`);
    process.exitCode = 1;
  }
}

// npx is left out, because npm's .cmd files don't run under Wine.
const examples = [...readFileSync("README.md", "utf8").matchAll(/^(?:npm install && )?npx cnav (.*)$/gm)];
assert(examples.length >= 7, "the README's examples were not found");
for (const [, line] of examples)
  await check(`README: ${line}`, () => assertSame(line, line, line.includes("faulty") ? 1 : 0));

await check("a wildcard", async () => {
  for (const name of ["a.ubx", "b.ubx"]) cpSync(UBX, inFolder(name));
  await assertSame("decode *.ubx --csv", "decode a.ubx b.ubx --csv");
  const { stdout } = await onWindows("decode test-vectors\\leap*.ubx --json");
  assert.deepEqual(messagesIn(stdout), messagesIn(onUnix(`decode ${UBX} --json`).stdout));
});

await check("lists with spaces, as PowerShell passes them", async () => {
  await assertSame(`decode ${UBX} --type "32 33"`, `decode ${UBX} --type 32,33`);
  const point = `point ${TEXT} ${AT} --ra 279.23 --dec 38.78 --site`;
  await assertSame(`${point} "-31.27 149.06 1165"`, `${point} -31.27,149.06,1165`);
});

await check("a console shows Unicode", () => {
  const shown = wine.runOnConsole(argumentsOf(`decode ${TEXT} --type 33 --changes`));
  assert.match(shown, /Δt_LS/);
});

await check("-o creates a file, replaces it, and spares an input", async () => {
  for (const type of [32, 33]) {
    const line = `decode ${UBX} --csv --type ${type}`;
    assert.equal((await onWindows(`${line} -o "new table.csv"`)).status, 0);
    assert.equal(textOf("new table.csv"), onUnix(line).stdout);
  }
  assert.match((await onWindows('decode "new table.csv" -o "NEW TABLE.CSV"')).stderr, /is an input/);
  assert.match((await onWindows(`decode TEST-VECTORS -o ${TEXT}`)).stderr, /is an input/);
});

await check("-o NUL makes no file", async () => {
  const before = listing();
  await assertSame(`decode ${UBX} -o NUL`, `decode ${UBX} -o /dev/null`);
  assert.match((await onWindows(`decode ${UBX} -o nul.csv`)).stderr, /Windows reserves the name nul/);
  assert.deepEqual(listing(), before);
});

await check("-o on a file that another program has open", async () => {
  writeFileSync(inFolder("held.csv"), "old");
  const [before, close, line] = [listing(), await holdOpen("held.csv"), `decode ${UBX} --csv`];
  const { status, stderr } = await onWindows(`${line} -o held.csv`);
  assert.match(stderr, /another program has it open; close held.csv/);
  assert.deepEqual([status, textOf("held.csv"), listing()], [2, "old", before]);

  const writer = wine.start(argumentsOf(`${line} -o held.csv`));
  const expected = onUnix(line).stdout;
  const isWritten = (name: string): boolean => name.endsWith(".tmp") && sizeOf(name) === Buffer.byteLength(expected);
  await waitFor(writer, () => listing().some(isWritten));
  await close();
  assert.deepEqual([await writer.ended, textOf("held.csv")], [0, expected]);
});

await check("--state is saved, and read back", async () => {
  writeFileSync(inFolder("empty.txt"), "");
  for (const log of [TEXT, "empty.txt"]) {
    const actual = await onWindows(`ut1 ${log} ${AT} --json --state windows.jsonl`);
    const expected = onUnix(`ut1 ${log} ${AT} --json --state unix.jsonl`);
    assert.deepEqual([actual.status, actual.stdout], [0, expected.stdout], actual.stderr);
    assert.equal(textOf("windows.jsonl"), textOf("unix.jsonl"));
  }
});

await check("--follow reads a growing file", async () => {
  writeFileSync(inFolder("growing.txt"), "");
  const follower = wine.start(argumentsOf("ut1 growing.txt --follow --json --state growing.jsonl"));
  appendFileSync(inFolder("growing.txt"), readFileSync(TEXT));
  await waitFor(follower, () => follower.stdout().includes('"G10"') && sizeOf("growing.jsonl") > 0);
  follower.child.kill("SIGKILL");
});

await check("a COM port", async () => {
  await wine.plugIn("COM3", UBX);
  await assertReceives(wine.start(argumentsOf("decode COM3 --baud 115200 --json")));
});

// The receiver and any program of a failed check are still running, and are ended at exit.
process.exit();
