import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { duration } from "../../src/cli/flags.js";
import { readMessages } from "../../src/index.js";
import { observerAt } from "../../src/pointing/site.js";
import { listOf } from "../../src/util/arguments.js";
import { cnav, jsonLines, scratchFolder } from "../support/product.js";
import { line, message } from "../support/wire.js";

const LEAP = "test-vectors/leap-second.txt";
const folder = scratchFolder(afterAll);
const at = (name) => join(folder, name);
const run = (words, ...more) => cnav([...words.split(" "), ...more]);
const EVERY_TYPE = Array.from({ length: 64 }, (_, type) => line(message({ type, tow: 6 * (type + 1) }))).join("");

describe("wildcards", () => {
  mkdirSync(at("logs"));
  for (const name of ["a(1).txt", "b.txt", ".hidden.txt"]) copyFileSync(LEAP, at(`logs/${name}`));

  test("match folders and files, in order, without hidden files", () => {
    const files = jsonLines(cnav([at("l?gs/*.txt"), "--json"]).stdout).map(({ file }) => file);
    expect(files).toEqual([at("logs/a(1).txt"), at("logs/b.txt")]);
    expect(run("diff", at("logs/*.txt")).status).toBe(0);
  });

  test("are refused if they match nothing, too much, or the output", () => {
    expect(run("ut1", at("*.sbf")).stderr).toContain("no file matches");
    expect(run(`ut1 ${LEAP} --iers`, at("logs/*")).stderr).toContain("matches 2 files");
    expect(run("ut1", at("logs/*"), "-o", at("logs/b.txt")).stderr).toContain("is an input");
  });
});

describe("lists and names", () => {
  test.each([
    [["32 33"], [32, 33]],
    [
      ["32,", "33", "text"],
      [15, 32, 33, 36],
    ],
    [["EOP, ephemeris"], [10, 11, 32]],
    [["almanac,utc"], [12, 31, 33, 37]],
    [["clock"], [30, 31, 32, 33, 34, 35, 36, 37, 61]],
  ])("--type %j", (words, types) => {
    const { stdout } = cnav(["decode", "-", "--type", ...words, "--json"], EVERY_TYPE);
    expect(jsonLines(stdout).map(({ type }) => type)).toEqual(types);
  });

  test("work in the library", async () => {
    const types = [];
    for await (const { type } of readMessages(new TextEncoder().encode(EVERY_TYPE), { type: ["eop", 10] }))
      types.push(type);
    expect(types).toEqual([10, 32]);
    expect(listOf("G 3, G24 J03")).toEqual(["G 3", "G24", "J03"]);
  });

  test.each(["-31.5 149 1165", "-31.5, 149 1165 m", "31.5 S 149 E 1165", "-31 30, 149 0, 1165"])(
    "the site %s",
    (site) => {
      expect(observerAt(site)).toEqual(observerAt({ latitude: -31.5, longitude: 149, height: 1165 }));
    },
  );

  test("a site with decimal commas and spaces is refused", () => {
    expect(() => observerAt("35,68 139,77 40")).toThrow("as a site");
  });
});

test("durations", () => {
  expect(["90", "1e3", "0,5s", "2m", "1.1h", "2d"].map(duration)).toEqual([90, 1000, 0.5, 120, 3960, 172800]);
  for (const text of ["d", "2w", "1M", "5ms", "-1h", "0m", "1h30m"]) expect(() => duration(text)).toThrow("Expected");
});

describe("-o", () => {
  const point = "point --at 1930:0 --site 1,2,3 --ra 1 --dec 2";
  test.each(["info", "ut1", point, "validate", "replay", `diff ${LEAP}`])(
    "on %s takes its format from the name",
    (words) => {
      run(`${words} ${LEAP} -o`, at("out.csv"));
      expect(readFileSync(at("out.csv"), "utf8")).toBe(run(`${words} ${LEAP} --csv`).stdout);
    },
  );

  test("is written when following ends", () => {
    const log = readFileSync(LEAP, "utf8");
    cnav(["ut1", "-", "--follow", "-o", at("rows.jsonl")], log);
    expect(jsonLines(readFileSync(at("rows.jsonl"), "utf8"))[0]).toHaveProperty("ut1MinusUtc");
  });

  test.each(["ut1 --state", "ut1 --export", "validate --junit"])("never shares a file with %s", (words) => {
    if (!existsSync(at("link"))) symlinkSync(folder, at("link"), "junction");
    const { status, stderr } = run(words, at("x.all"), LEAP, "-o", at("link/x.all"));
    expect([status, existsSync(at("x.all"))]).toEqual([2, false]);
    expect(stderr).toContain("both name");
  });

  test("warns of a workbook's name", () => {
    expect(run(`ut1 ${LEAP} -o`, at("x.xlsx")).stderr).toContain("name it .csv");
  });
});

describe("hints", () => {
  test.each([
    [`decode ${LEAP} --format csv`, "use --csv"],
    ["ut1 test-vectors/leap-second.ubx --format csv", "use --csv"],
    [`validate ${LEAP} --format csv`, "use --csv"],
    [`info ${LEAP} --format json`, "use --json"],
    [`decode ${LEAP} --prn 3`, "use --sat"],
    [`eop ${LEAP}`, "cnav ut1"],
    [`decode ${LEAP} --fields xp`, "pmX"],
    ["absent.ubx", "neither a command nor a file"],
  ])("%s", (words, hint) => {
    expect(run(words).stderr).toContain(hint);
  });

  test("--format csv still reads CSV", () => {
    run(`decode ${LEAP} -o`, at("real.csv"));
    const { status, stderr } = run("ut1 --format csv", at("real.csv"));
    expect(status).toBe(0);
    expect(stderr).not.toContain("--csv");
  });
});

test.each([
  ["export --csv", "use --to csv"],
  ["decode --baudrate 9600", "use --baud,"],
  ["info --speed=9600", "use --baud,"],
])("%s names the flag to use", (words, hint) => {
  const { status, stderr } = run(words, LEAP);
  expect(stderr).toContain(hint);
  expect(status).toBe(2);
});
