// A program written against one release must work with every later release.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";
import * as library from "../src/index.js";
import { all, broadcast, COMMAND, cnav, ORDINARY, scratchFolder, vector } from "./support/product.js";
import { membersOf, surfaceOf } from "./support/surface.js";
import { asFiles } from "./support/uploads.js";

const releases = [1, 2, 3].map((release) => JSON.parse(readFileSync(`test/stored/released-${release}.json`, "utf8")));
const now = surfaceOf(COMMAND);

test.each(releases)(
  "release %#: its exports, commands, flags and JSON keys are all there, and new CSV columns come last",
  (released) => {
    expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports.split(" ")));
    for (const part of ["flags", "json"]) {
      for (const [key, names] of Object.entries(released[part])) {
        expect(
          names.split(" ").filter((name) => !now[part][key]?.split(" ").includes(name)),
          key,
        ).toEqual([]);
      }
    }
    for (const [key, columns] of Object.entries(released.csv))
      expect(`${now.csv[key]} `.slice(0, columns.length + 1)).toBe(`${columns} `);
  },
);

test("every released type is still exported, with all its members", () => {
  const members = membersOf("dist/index.d.ts");
  for (const [name, released] of Object.entries(releases[2].types)) {
    expect(members, name).toHaveProperty(name);
    const current = ["", ...members[name].split(" ")];
    expect(
      released.split(" ").filter((member) => !current.includes(member)),
      name,
    ).toEqual([]);
  }
});

test("a program against the released types compiles, and prints the same as with that release", () => {
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram(["test/stored/program-1.ts", "test/stored/program-2.ts"], options);
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  let input = "";
  program.emit(program.getSourceFile("test/stored/program-1.ts"), (_, code) => {
    input = code;
  });
  expect(JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { input }))).toEqual(releases[0].printed);
});

describe("what worked with the first release still does", () => {
  const folder = scratchFolder(afterAll);

  test("the time between two files is not reported as a gap", async () => {
    const files = asFiles([broadcast(), broadcast({ start: "2400:40000" })]);
    expect(await library.validate(files, { strict: true })).toMatchObject({ ok: true, findings: [] });
  });

  test.each([
    ["encode test-vectors/two-systems.txt", ["bin", "csv"]],
    ["simulate scenarios/two-systems.json", ["dat", "json"]],
    ["replay test-vectors/two-systems.txt --raw", ["raw", "jsonl"]],
  ])("%s writes hex to %j, with a warning", (args, extensions) => {
    for (const path of extensions.map((extension) => join(folder, `x.${extension}`))) {
      expect(cnav([...args.split(" "), "-o", path])).toMatchObject({
        status: 0,
        stderr: expect.stringContaining("gets hex"),
      });
      expect(readFileSync(path)).toEqual(vector("two-systems.txt"));
    }
  });

  test("diff warns when --ignore names an unknown field", () => {
    const log = "test-vectors/two-systems.txt";
    expect(cnav(["diff", log, log, "--ignore", "nothing"])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('no message has a field "nothing"'),
    });
  });

  test("a crc finding in symbols has the time of the message before it", async () => {
    const { findings } = await library.validate(broadcast({ faults: [{ rule: "crc" }] }, "i8"));
    expect(findings[0]).toMatchObject({ rule: "crc", week: 2400, tow: 3660 });
  });

  test("a reader ignores a writer's format in shared options", async () => {
    const options = { to: "ubx" };
    const log = [...library.simulate(ORDINARY, options)];
    expect([
      (await all(library.readMessages(log, options))).length,
      await all(library.diff(log, log, options)),
    ]).toEqual([80, []]);
  });
});
