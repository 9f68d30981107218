import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { exportEphemerides } from "../../src/index.js";
import { asFields, asLog, asRinex, ephemeris, T_OE } from "../support/ephemerides.js";
import { cnav, csvRecords, scratchFolder, vector } from "../support/product.js";

const SETS = [11, 24].map(ephemeris);
const LOG = asLog(SETS.map(asFields));
const folder = scratchFolder(afterAll);
const files = (...texts) => texts.map((data, index) => ({ name: `${index}`, data }));
const rowsOf = async (input, options = {}) => csvRecords(await exportEphemerides(input, options));

test.each([
  ["RINEX 2", asRinex(SETS, 2), "LNAV", 1e-11],
  ["RINEX 3", asRinex(SETS, 3), "LNAV", 1e-11],
  ["RINEX 4", asRinex(SETS, 4, { cnav: true }), "CNAV", 1e-11],
  ["messages", LOG, "CNAV", 1e-3],
])("%s gives metres and radians, with the reference values added", async (_, input, message, tolerance) => {
  const rows = await rowsOf(input);
  expect(rows).toHaveLength(2);
  for (const [index, { prn, sqrtA, af2, ...values }] of SETS.entries()) {
    const row = rows[index];
    expect(row).toMatchObject({ sat: `G${prn}`, toe: "2025-08-21T08:00:00", week: "2380", tow: "374400", message });
    expect(row).toMatchObject(
      message === "LNAV" ? { top: "", l5Health: "", uraEd: "", ura: "2" } : { top: "2025-08-20T11:20:00", ura: "" },
    );
    expect(Number(row.a)).toBeCloseTo(sqrtA ** 2, 2);
    for (const [key, value] of Object.entries(values))
      expect(Math.abs(row[key] / value - 1), key).toBeLessThan(/^ci/.test(key) ? 20 * tolerance : tolerance);
  }
});

test("copies make one row, and a set that disagrees keeps its own, in any order of files", async () => {
  const later = asRinex(SETS, 3).replaceAll("3.690000000000D+05", "3.700000000000D+05");
  const texts = [asRinex(SETS, 2), later, asRinex([{ ...SETS[0], m0: 1 }], 3), LOG, LOG];
  const rows = await rowsOf(files(...texts));
  expect(rows.map(({ sat, message }) => `${sat} ${message}`).join()).toBe(
    "G11 LNAV,G11 LNAV,G11 CNAV,G24 LNAV,G24 CNAV",
  );
  expect(rows[3].sent).toBe("2025-08-21T06:30:00");
  expect(await rowsOf(files(...texts.reverse()))).toEqual(rows);
});

test("a data set may be split between files", async () => {
  const lines = LOG.split(/^/m);
  expect(await rowsOf(files(lines.slice(2).join(""), lines.slice(0, 2).join("")))).toEqual(await rowsOf(LOG));
});

test("a delay that is not available is empty", async () => {
  const [row] = await rowsOf(asLog([{ ...asFields(SETS[0]), tGd: -4096 * 2 ** -35, iscL2C: 2 ** -30 }]));
  expect(row).toMatchObject({ tGd: "", iscL2C: `${2 ** -30}`, tow: `${T_OE}` });
});

test("sat selects from messages and from RINEX", async () => {
  expect((await rowsOf(files(LOG, asRinex(SETS, 3)), { sat: "G24" })).map(({ sat }) => sat)).toEqual(["G24", "G24"]);
});

test("input with no complete data set is refused", async () => {
  await expect(exportEphemerides(LOG.split(/^/m)[0])).rejects.toMatchObject({ reasons: [{ kind: "no-data-set" }] });
});

test("the command chooses the table by the file's name", async () => {
  const path = join(folder, "sets.CSV");
  expect(cnav(["export", "test-vectors/two-systems.txt", "-o", path])).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(path, "utf8")).toBe(await exportEphemerides(vector("two-systems.txt")));
});
