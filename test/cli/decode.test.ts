import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { cnav, jsonLines, read, scratchFolder } from "../support/product.js";
import { line, message, random, type32 } from "../support/wire.js";

const LEAP = "test-vectors/leap-second.txt";
const folder = scratchFolder(afterAll);
const decoded = (words, input) => jsonLines(cnav(["decode", ...words.split(" "), "--json"], input).stdout);

describe("cached lines of repeated messages", () => {
  const next = random(14);
  const pick = (items) => items[Math.floor(next() * items.length)];
  const bodies = Array.from({ length: 3 }, () =>
    Array.from({ length: 14 }, (_, at) => [39 + 17 * at, 17, Math.floor(next() * 2 ** 17)]),
  );
  const types = [0, 10, 11, 12, 15, 30, 32, 33, 34, 35, 36, 37, 40, 60, 61, 63];
  const sources = [{}, { signal: 2 }, { prn: 25 }, { prn: 195, signal: 26 }];
  const log = Array.from({ length: 1500 }, (_, at) => {
    const source = pick(sources);
    const header = { prn: source.prn === 195 ? 3 : 24, type: pick(types), tow: 12 * at, alert: Number(next() < 0.1) };
    return line(message(header, ...pick(bodies)), source);
  }).join("");
  const { messages } = read(log);

  test("are the library's records, in JSON", () => {
    expect(messages).toHaveLength(1500);
    expect(decoded("-", log).map((each) => JSON.stringify(each))).toEqual(messages.map((each) => JSON.stringify(each)));
  });

  test("have the library's values, in CSV", () => {
    const keys = ["tow", "type", "alert", "prn", "af0", "m0", "deltaUt1", "reserved", "hex"];
    const [heading, ...rows] = cnav(["decode", "-", "--csv"], log)
      .stdout.trimEnd()
      .split("\n")
      .map((row) => row.replace(/"[^"]*"/g, "").split(","));
    expect(rows.map((row) => keys.map((key) => row[heading.indexOf(key)]))).toEqual(
      messages.map((each) => keys.map((key) => `${each[key] ?? ""}`)),
    );
  });

  test("are read back as they would be one by one, and damage in a repeat is found", () => {
    const lines = cnav(["decode", "-", "--json"], log).stdout.split("\n");
    lines[1400] = lines[1400].replace(/.(?="}$)/, (digit) => (digit === "0" ? "1" : "0"));
    const [quick, spaced] = [lines, lines.map((each) => each.replace("{", "{ "))].map((each) => read(each.join("\n")));
    expect(quick.messages).toEqual(spaced.messages);
    expect([quick.messages.length, quick.rejected]).toEqual([1499, 1]);
  });
});

test("--from and --to include both ends, in GPS time or in UTC", () => {
  for (const window of ["--from 1930:12 --to 1930:24", "--from 2016-12-31T23:59:55Z --to 2017-01-01T00:00:06Z"])
    expect(decoded(`${LEAP} ${window}`).map(({ tow }) => tow)).toEqual([12, 18, 24]);
  expect(cnav(["decode", LEAP, "--from", "1931:0"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no message lies in the window"),
  });
});

describe("on four type 32s, two of them repeats", () => {
  const log = [0.25, 0.25, 0.5, 0.5].map((ut1, at) => line(type32({ tow: 86400 + 6 * at, ut1 }))).join("");

  test("--changes skips the repeats, and --fields gives the keys named", () => {
    expect(decoded("- --changes --fields tow,deltaUt1", log)).toEqual([
      { tow: 86400, deltaUt1: 0.25 },
      { tow: 86412, deltaUt1: 0.5 },
    ]);
    expect(cnav(["decode", "-", "--fields", "deltaUT1"], log).status).toBe(2);
  });

  test("-o takes the format from the name, and CSV has a calendar time", () => {
    const path = join(folder, "eop.csv");
    const { status, stdout } = cnav(["decode", "-", "--changes", "--fields", "gpsTime,deltaUt1", "-o", path], log);
    expect([status, stdout]).toEqual([0, ""]);
    expect(readFileSync(path, "utf8")).toBe("gpsTime,deltaUt1\n2026-01-05T00:00:00,0.25\n2026-01-05T00:00:12,0.5\n");
  });
});

test.each([
  [12, "t_oa 2400:8192, for PRN 7 9", [39, 13, 2400], [52, 8, 2], [60, 6, 7], [91, 6, 9]],
  [31, "t_oa 2400:8192, for PRN 7", [128, 13, 2400], [141, 8, 2], [149, 6, 7]],
  [13, "t_OD 600 s, clock of PRN 5", [50, 11, 2], [62, 8, 5]],
  [14, "t_OD 600 s, orbit of PRN 5", [50, 11, 2], [62, 8, 5], [155, 8, 255]],
  [34, "clock of PRN 5, orbit of none", [151, 8, 5], [185, 8, 255]],
  [35, "from Galileo 1.86 ns", [157, 3, 1], [160, 16, 64]],
  [37, "for PRN 7, a 26564 km", [149, 6, 7], [191, 17, 5154 * 16]],
])("the table shows what type %i says", (type, summary, ...fields) => {
  expect(cnav(["decode", "-"], line(message({ type, tow: 6 }, ...fields))).stdout).toContain(summary);
});
