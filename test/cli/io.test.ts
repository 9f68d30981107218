import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { broadcast, COMMAND, cnav, read, scratchFolder, vector } from "../support/product.js";
import { line, message, messageSequence, sfrbx } from "../support/wire.js";

const LOG = "test-vectors/leap-second.txt";
const folder = scratchFolder(afterAll);

test("an input is never overwritten, by any name", () => {
  const [path, link] = [join(folder, "input.txt"), join(folder, "link")];
  writeFileSync(path, vector("leap-second.txt"));
  symlinkSync(path, link);
  for (const words of ["encode -o", "report -o", "export --to rinex -o", "validate --junit", "replay --raw -o"]) {
    expect(cnav([...words.split(" "), link, path])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is an input"),
    });
  }
  expect(readFileSync(path)).toEqual(vector("leap-second.txt"));
});

test("a closed pipe ends quietly", () => {
  const path = join(folder, "long.txt");
  writeFileSync(path, broadcast({ duration: 30000 }));
  const { status, stderr } = spawnSync(
    "bash",
    ["-o", "pipefail", "-c", '"$0" "$1" decode "$2" --json | head -1', process.execPath, COMMAND, path],
    { encoding: "utf8" },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("a live receiver's messages are printed one by one, even before their week is known", async () => {
  const child = spawn(process.execPath, [COMMAND, "decode", "-", "--json"]);
  for (const hex of [message({ type: 11, tow: 594 }), ...messageSequence(2)]) {
    child.stdin.write(sfrbx(hex));
    expect(JSON.parse((await once(child.stdout, "data"))[0]).hex).toBe(hex);
  }
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("Ctrl-C ends a replay of a named pipe that has gone silent", async () => {
  const path = join(folder, "pipe");
  spawnSync("mkfifo", [path]);
  const child = spawn(process.execPath, [COMMAND, "replay", path, "--raw"]);
  const writer = createWriteStream(path);
  writer.write(line(messageSequence(1)[0]));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
  writer.close();
});

test("Ctrl-C ends a replay cleanly", async () => {
  const child = spawn(process.execPath, [COMMAND, "replay", LOG, "--raw", "--speed", "0.01"]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a file's name chooses its format, or is refused", () => {
  const written = (name, ...words) => {
    const { status, stderr } = cnav([...words, LOG, "-o", join(folder, name)]);
    return status === 0 ? { ...read(readFileSync(join(folder, name))), stderr } : status;
  };
  expect(written("x.ubx.gz", "encode")).toMatchObject({ format: "ubx", gzip: true, rejected: 0, stderr: "" });
  expect(written("x.bin", "encode", "--to", "sbf")).toMatchObject({ format: "sbf" });
  expect(written("x.abc", "encode")).toMatchObject({ format: "hex", stderr: expect.stringContaining("gets hex") });
  expect([
    written("x.rnx", "export").format,
    written("finals2000A.all", "export").problemKind,
    written("x", "export"),
  ]).toEqual(["rinex", "iers-table", 2]);
});
