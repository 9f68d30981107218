// A program written against one release must work with every later release.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";
import * as library from "../src/index.js";
import { all, broadcast, COMMAND, cnav, ORDINARY, scratchFolder, vector } from "./support/product.js";
import { membersOf, surfaceOf } from "./support/surface.js";
import { REVISED } from "./support/type-40.js";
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

describe("programs against the released types", () => {
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const pathOf = (number) => `test/stored/program-${number}.ts`;
  const program = ts.createProgram([1, 2, 3].map(pathOf), options);

  function printedBy(number) {
    let input = "";
    program.emit(program.getSourceFile(pathOf(number)), (_, code) => {
      input = code;
    });
    return JSON.parse(execFileSync(process.execPath, ["--input-type=module"], { input }));
  }

  test("they compile, and the first prints the same as with its release", () => {
    expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
    expect(printedBy(1)).toEqual(releases[0].printed);
  });

  test("a function that takes a result asks only for the keys that it uses", () => {
    const { whole, least, intermediate, matrix, moved, rms } = printedBy(3);
    expect(least).toEqual(whole);
    expect(least.difference).toEqual({ ut1MinusIers: 0.0625, xpMinusIers: 0.125, ypMinusIers: 0.25 });
    expect(least.pointing).toMatchObject({ declination: expect.closeTo(20, 0), status: "unconfirmed" });
    expect(least.xml).toContain('message="a; b">log, line 1: a; b</failure>');
    expect(matrix).toEqual(intermediate);
    expect([moved.x, moved.y]).toEqual([expect.closeTo(Math.cos(1), 8), expect.closeTo(Math.sin(1), 8)]);
    expect(rms).toEqual({ ut1MinusIers: 3, xpMinusIers: 2, ypMinusIers: 1 });
  });
});

describe("what worked with the second release still does", () => {
  test("a second --ra or --dec replaces the first, with a warning", () => {
    const point = (words) => cnav(`point test-vectors/leap-second.txt --at 1930:18 --site 0,0,0 ${words}`.split(" "));
    expect(point("--ra 10 --dec 5 --ra 20 --dec 6")).toMatchObject({
      status: 0,
      stdout: point("--ra 20 --dec 6").stdout,
      stderr: expect.stringMatching(/--ra is given twice.*--dec is given twice/s),
    });
  });

  test("a type 40 of the 2026 layout has the keys that its type declares", () => {
    const revised = library.decodeMessage(REVISED);
    expect(revised).toMatchObject({ mfdSat: 5, pConst: Number.NaN, mfd: Number.NaN });
  });

  test("any iterable of files is an input", async () => {
    function* files() {
      for (const name of ["a", "b"]) yield { name, data: broadcast() };
    }
    expect(await library.inspect(files())).toMatchObject(["a", "b"].map((file) => ({ file, messages: 80 })));
  });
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
