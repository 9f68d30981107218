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
});

test.each([
  [60, "ut1", "GPS time, UT1-GPS, xp, yp, sat, status", /^UTC +UT1 +UT1-UTC +bound$/m],
  [80, "ut1", "GPS time, UT1-GPS, xp, yp", /^UTC +UT1 +UT1-UTC +sat +bound +status$/m],
  [100, "ut1", "GPS time, UT1-GPS", /^UTC +UT1 +UT1-UTC +xp +yp +sat +bound +status$/m],
  [60, "orbit --frame gcrs", "vx, vy, vz, clock, bound, status", /^GPS time +sat +x +y +z$/m],
  [
    60,
    "point --at 1930:0 --site -31,149,1165 --ra 101 --dec -16",
    "hour angle, dec, status, sat",
    /azimuth +elevation/,
  ],
  [60, "info", "last received", /health/],
  [80, "decode --type 32 --explain", "raw, scale", /value and meaning/],
])("in %i columns, %s keeps its results and names the rest once", (width, words, hidden, heading) => {
  const args = [...words.split(" "), LOG];
  const shown = runOnTerminal(width, args);
  expect(shown).toMatch(heading);
  expect(shown.replaceAll("\n", " ").split(`Not shown: ${hidden}. To see all columns`)).toHaveLength(2);
  expect(shown.split("\n").filter(({ length }) => length > width)).toEqual([]);
  expect(cnav(args).stdout).not.toContain("Not shown");
});

test("a table that fits has no note", () => {
  expect(runOnTerminal(140, ["ut1", LOG])).toMatch(/^GPS time +UTC +UT1 +UT1-UTC +UT1-GPS/);
});

describe("info explains what only looks like a fault", () => {
  const info = (sat, l5Health, tOp) => {
    const type10 = message({ prn: 3, type: 10, tow: 6000 }, [39, 13, 2400], [54, 1, l5Health], [55, 11, tOp / 300]);
    return cnav(["info", "-"], line(type10, sat === "J03" ? { prn: 195, signal: 26 } : {})).stdout;
  };

  test("L5 is unhealthy on GPS", () => {
    expect(info("G03", 1, 2400)).toMatch(/L5 bad +1\.0 h.*"L5 bad" is normal for GPS/s);
    for (const text of [info("G03", 0, 2400), info("J03", 1, 2400)]) expect(text).not.toContain("normal");
  });

  test("t_op lies ahead on QZSS", () => {
    expect(info("J03", 0, 7200)).toMatch(/good +- +no.*QZSS has no upload age/s);
  });
});
