import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { cnav, jsonLines, scratchFolder } from "../support/product.js";
import { runOnTerminal } from "../support/running.js";
import { line, message } from "../support/wire.js";

const LOG = "test-vectors/leap-second.txt";
const folder = scratchFolder(afterAll);

test("JSON has the documented keys", () => {
  const keys = (...words) => Object.keys(jsonLines(cnav([...words, LOG, "--json"]).stdout)[0]);
  const ut1 = "week tow utc ut1 ut1SecondOfDay ut1MinusGps ut1MinusUtc xp yp era gmst sat pairing convention";
  const trust = ["age", "ut1Bound", "poleBound", "agreeing", "status", "ut1Protection", "poleProtection"];
  expect(keys("ut1")).toEqual([...ut1.split(" "), ...trust]);
  expect(keys("replay", "--from", "1930:60")).toEqual(["event", ...ut1.split(" "), ...trust]);
  const header = "sat signal type week tow alert hex reserved tOp tOc af0 af1 af2";
  for (const [words, expected] of [
    ["decode --type 32", `${header} tEop pmX pmXDot pmY pmYDot deltaUt1 deltaUt1Dot convention`],
    ["decode --type 33", `${header} a0 a1 a2 deltaTLs tOt wnOt wnLsf dn deltaTLsf`],
    ["info", "format messages rejected satellites types first last"],
    ["validate", "ok messages findings"],
  ]) {
    expect(keys(...words.split(" "))).toEqual(expect.arrayContaining(expected.split(" ")));
  }
});

test("CSV has a header, and one row per record", () => {
  const [header, row] = cnav(["ut1", LOG, "--at", "1930:17.5", "--csv"]).stdout.split("\n");
  expect(header).toMatch(/^week,tow,utc,ut1,/);
  expect(row).toMatch(/^1930,17.5,2016-12-31T23:59:60.500Z,2017-01-01T00:00:00.0913\d\d,0.0913\d+,-17.4086\d+,-0.4086/);
});

test.each([
  "info",
  "decode",
  "decode --explain",
  "ut1",
  "ut1 --step 0.25 --from 1929:604799 --to 1930:1",
  "replay",
  "validate",
])("%s fits 100 columns, apart from a bound and a status, with no colour", (words) => {
  const { stdout, status, stderr } = cnav([...words.split(" "), LOG]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(
    stdout
      .split("\n")
      .filter((each) => each.replace(/ +\S+ +(status|unconfirmed)$| +ms$/, "").length > 100 || each.includes("\x1b")),
  ).toEqual([]);
});

test("broadcast text and file names stay text", () => {
  const text = BigInt(`0x${Buffer.from('=1+\x1b[2J\x9b,"\n'.padEnd(29), "latin1").toString("hex")}`);
  const path = join(folder, "\x1b[31mred");
  writeFileSync(path, `${line(message({ type: 15, tow: 6 }, [39, 232, text]))}broken\n`);
  for (const words of ["decode", "decode --json", "decode --csv", "decode --explain", "info", "validate"]) {
    const { stdout, stderr } = cnav([...words.split(" "), path]);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
  }
  expect(cnav(["decode", path, "--csv", "--type", "15"]).stdout).toContain(`,"'=1+\\u001b`);
});

describe("on a terminal of 80 columns", () => {
  const FAULTY = "test-vectors/faulty-simulator.txt";
  const numbersIn = (text) => text.match(/\d+\.\d+/g) ?? [];

  test.each([
    `ut1 ${LOG}`,
    `decode ${LOG}`,
    `decode ${LOG} --changes --explain`,
    `validate ${FAULTY}`,
    `info ${LOG}`,
    `orbit ${LOG}`,
    `point ${LOG} --at 1930:0 --site -31,149,1165 --ra 101 --dec -16`,
    "--help",
    "point --help",
  ])("%s fits, and cuts no number", (words) => {
    const shown = runOnTerminal(80, words.split(" "));
    const piped = new Set(numbersIn(cnav(words.split(" ")).stdout));
    expect(shown.length).toBeGreaterThan(100);
    expect(shown.split("\n").filter(({ length }) => length > 80)).toEqual([]);
    expect(numbersIn(shown).filter((number) => !piped.has(number))).toEqual([]);
  });

  test("ut1 drops columns that a pipe keeps", () => {
    expect(runOnTerminal(80, ["ut1", LOG])).toMatch(/^UTC +UT1-UTC +xp +yp +sat +bound +status\n/);
    expect(cnav(["ut1", LOG]).stdout).toContain("UT1-GPS");
  });
});
