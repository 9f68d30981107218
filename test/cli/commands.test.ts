import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { cnav, jsonLines, scratchFolder, vector } from "../support/product.js";
import { line, type32, type33 } from "../support/wire.js";

const LOG = "test-vectors/leap-second.txt";
const folder = scratchFolder(afterAll);
const COMMANDS = ["info", "decode", "ut1", "replay", "validate", "diff", "encode", "simulate", "export", "report"];

test.each(COMMANDS)("%s --help has examples", (command) => {
  expect(cnav([command, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Examples:\n  cnav ${command} `),
  });
});

test.each([
  [2, "", "", /Usage/],
  [2, "ut1", "", /missing required argument/],
  [2, "ut1 nowhere.txt", "", /can't read nowhere.txt: no such file/],
  [2, "ut1 - --iers scenarios", "", /has 0 files of the expected kind/],
  [2, `ut1 ${LOG} --at noon`, "", /can't use "noon" as a time/],
  [2, `ut1 ${LOG} --sat E11`, "", /not a satellite/],
  [2, `ut1 ${LOG} --step 0`, "", /positive/],
  [2, `ut1 ${LOG} --step 0.00001`, "", /limit/],
  [2, `ut1 ${LOG} --json --csv`, "", /cannot be used with/],
  [2, `ut1 ${LOG} --iers ${LOG}`, "", /no row of an IERS table/],
  [2, `decode ${LOG} --list 1025`, "", /1 to 1024/],
  [2, `decode ${LOG} --format rtcm`, "", /Choose from/],
  [2, `report ${LOG} -o nowhere/page.html`, "", /can't write/],
  [2, "simulate -", '{\n"start": 1,}', /standard input: it is not JSON.*line 2/],
  [1, "decode -", "hello", /no CNAV message in standard input: it looks like text/],
  [
    1,
    "ut1 -",
    line(type32({ tow: 6, tEop: 259200 })) + line(type33({ tow: 12, tOt: 507904 })),
    /G24: t_EOP 259200 but t_ot 507904; --pairing loose/,
  ],
  [1, "ut1 -", line(type33({ tow: 12, prn: 18 })), /G18: no type 32 was received/],
  [1, `diff ${LOG} test-vectors/faulty-simulator.txt`, "", /line 22: CRC-24Q fails/],
])("exits %i for: cnav %s", (status, words, input, error) => {
  const result = cnav(words.split(" ").filter(Boolean), input);
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(error) });
  expect(result.stderr).not.toMatch(/^\s+at |unexpected failure/m);
});

test("validate exits 1 on an error, and writes JUnit", () => {
  const path = join(folder, "junit.xml");
  expect(cnav(["validate", "test-vectors/faulty-simulator.txt", "--junit", path])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("FAIL"),
  });
  expect(readFileSync(path, "utf8")).toContain('<failure type="eop-leap"');
});

test("several files, in any order, make one answer", () => {
  const lines = `${vector("leap-second.txt")}`.split("\n");
  const paths = [0, 1].map((part) => join(folder, `part${part}`));
  for (const [part, path] of paths.entries())
    writeFileSync(path, lines.filter((_, at) => (at >> 2) % 2 === part).join("\n"));
  for (const order of [paths, paths.toReversed()])
    expect(cnav(["ut1", ...order]).stdout).toBe(cnav(["ut1", LOG]).stdout);
});

describe("encode", () => {
  const records = jsonLines(cnav(["decode", LOG, "--json"]).stdout);
  const edited = (edit) =>
    records.map((record, at) => JSON.stringify(at === 1 ? { ...record, ...edit } : record)).join("\n");

  test("rebuilds a log byte for byte, and applies an edit whatever hex says", () => {
    expect(cnav(["encode", "-"], edited({ hex: undefined })).bytes).toEqual(vector("leap-second.txt"));
    const { bytes } = cnav(["encode", "-", "--to", "sbf"], edited({ pmX: 0.5 }));
    expect(jsonLines(cnav(["decode", "-", "--json"], bytes).stdout)[1]).toMatchObject({ type: 32, pmX: 0.5 });
  });

  test("refuses by line and field, and leaves no file behind", () => {
    const empty = scratchFolder(onTestFinished);
    const result = cnav(["encode", "-", "-o", join(empty, "out.ubx")], edited({ pmX: 3 }));
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 2: pmX is 3; expected/) });
    expect(readdirSync(empty)).toEqual([]);
  });
});

test("replay --raw writes any format, over a window", () => {
  const { bytes } = cnav(["replay", LOG, "--raw", "--to", "ubx", "--from", "1930:6", "--to", "1930:18"]);
  expect(jsonLines(cnav(["decode", "-", "--json"], bytes).stdout).map(({ week, tow }) => `${week}:${tow}`)).toEqual([
    "1930:6",
    "1930:12",
    "1930:18",
  ]);
});

test("the reason for refusing a pair is one sentence", () => {
  const log = line(type32({ tow: 6, tEop: 1600 })) + line(type33({ tow: 12, tOt: 700000 }));
  expect(cnav(["ut1", "-"], log).stderr).toMatch(/G\d\d: its type 33 has t_ot 700000, past the end of the week/);
});
