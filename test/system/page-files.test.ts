// Comparisons and downloads on the page. What is expected is what the commands give for the same files.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { exportFinals, exportRinex, report } from "../../src/index.js";
import { open } from "../support/browser.js";
import { asFields, asLog, asRinex, ephemeris } from "../support/ephemerides.js";
import { broadcast, cnav, scratchFolder, vector } from "../support/product.js";
import { zip } from "../support/programs.js";

const EMPTY = await report();
const LOG = broadcast();
/** Its UT1 is 100 ms from the log's. */
const TABLE = await exportFinals(broadcast({ eop: { ut1MinusUtc: -0.3, xp: 0.1, yp: 0.3 } }));
const SETS = [10, 18, 23].map(ephemeris);
const WRONG_ORBITS = asLog(SETS.map(asFields).map((fields) => ({ ...fields, m0: -fields.m0 })));
const DOWNLOADS = {
  "Decoded CSV": ["decode", "--csv"],
  "Ephemerides CSV": ["export", "--to=csv"],
  RINEX: ["export", "--to=rinex"],
};

const shown = (page, selector) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join("\n"), { timeout: 15_000 });
const button = (page, name) => page.getByRole("button", { name, exact: true });
const withoutDate = (text) => text.replace(/.*PGM \/ RUN BY.*/, "");

function drop(page, files) {
  const entries = Object.entries(files).map(([name, data]) => [name, Buffer.from(data).toString("base64")]);
  return page.evaluate((each) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of each)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, entries);
}

function command(words, files) {
  const folder = scratchFolder(onTestFinished);
  for (const [name, data] of Object.entries(files)) writeFileSync(join(folder, name), data);
  return cnav(words, "", folder).stdout;
}

async function download(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).click()]);
  return readFileSync(await file.path(), "utf8");
}

async function expectCommandsFiles(page, files, ...flags) {
  for (const [label, words] of Object.entries(DOWNLOADS)) {
    const expected = command([...words, ...Object.keys(files), ...flags], files);
    expect(expected.split("\n").length).toBeGreaterThan(2);
    expect(withoutDate(await download(page, label))).toBe(withoutDate(expected));
  }
}

test("the empty page is under 600 kB, and loads its sample offline", async () => {
  expect(Buffer.byteLength(EMPTY)).toBeLessThan(600_000);
  const { page, problems } = await open(EMPTY, { offline: true });
  await button(page, "Load a sample").click();
  await shown(page, "#ut1").toMatch(/(?<!un)confirmed/);
  await expectCommandsFiles(page, { "constellation.ubx": vector("constellation.ubx") });
  await button(page, "Remove constellation.ubx").click();
  await button(page, "Load a sample").waitFor();
  expect(problems).toEqual([]);
});

test.each([
  ["an IERS table", "--iers", "iers", LOG, gzipSync(TABLE)],
  ["a RINEX 3 file", "--against", "reference", WRONG_ORBITS, asRinex(SETS, 3)],
])("%s is compared with a log in any order, until it is removed", async (_, flag, rule, log, other) => {
  const { findings } = JSON.parse(command(["validate", "log", flag, "other", "--json"], { log, other }));
  const { found } = findings.find((finding) => finding.rule === rule);
  const { page, problems } = await open(EMPTY);
  for (const drops of [[{ other, log }], [{ log }, { other }], [{ other }, { log }]]) {
    for (const files of drops) await drop(page, files);
    await shown(page, ".findings").toContain(found);
    await shown(page, ".loaded").toMatch(/other (IERS table|RINEX) to compare with/);
    await button(page, "Remove other").click();
    await page.locator(".verdict").waitFor();
    await shown(page, ".findings").not.toContain(found);
    await button(page, "Remove log").click();
    await button(page, "Load a sample").waitFor();
  }
  expect(problems).toEqual([]);
});

test("a new log replaces the log and keeps the table, whose damage is reported", async () => {
  const { page } = await open(EMPTY);
  const damaged = TABLE.replace(/-0\.3(?=.*\n$)/, "-0.x");
  await drop(page, { "a.txt": LOG, "eop.zip": zip({ "README.txt": "Tables", finals: damaged }) });
  await shown(page, ".caution").toContain("In eop.zip, 1 row can't be read");
  await drop(page, { "b.txt": LOG });
  await shown(page, ".loaded b").toBe("eop.zip\nb.txt");
  await shown(page, "main").toMatch(/Against the IERS.*(100\.0|99\.9)\d* \/ (100\.0|99\.9)/);
});

test("RINEX alone opens as a log, and is compared with once there is a log", async () => {
  const { page } = await open(EMPTY);
  const files = { "day.rnx": await exportRinex(LOG) };
  await drop(page, files);
  await shown(page, "#ut1").toMatch(/-0\.(2000|1999)/);
  expect(await download(page, "Ephemerides CSV")).toBe(command(["export", "day.rnx", "--to=csv"], files));
  await button(page, "Decoded CSV").click();
  await shown(page, "#downloads [role=alert]").toContain("RINEX holds values, not messages");
  await drop(page, { "log.txt": LOG });
  await shown(page, "#comparison").toMatch(/Compared 1 data set; the largest differences are 0\.00 m/);
});

test("a written page gives the commands' files, with the options that it was written with", async () => {
  const files = {
    "a.txt": broadcast({ satellites: ["G05", "G07", "J03"] }),
    "b.ubx": broadcast({ start: "2400:14400", satellites: ["G05", "J03"] }, "ubx"),
  };
  const flags = ["--sat=G05,J03", "--convention=ut1-gps"];
  const { page, problems } = await open(command(["report", ...Object.keys(files), ...flags, "-o", "-"], files));
  await expectCommandsFiles(page, files, ...flags);
  expect(problems).toEqual([]);
});

test("a written page compares its messages, and keeps the findings on the log's damage", async () => {
  const log = broadcast({}, "ubx");
  log[log.length - 20] ^= 1;
  const { findings } = JSON.parse(command(["validate", "log", "--iers", "table", "--json"], { log, table: TABLE }));
  expect(findings.length).toBeGreaterThan(1);
  const { page } = await open(await report({ name: "log", data: log }));
  await drop(page, { table: TABLE });
  for (const { found, unit, at } of findings) {
    await shown(page, ".findings").toContain(found);
    await shown(page, ".findings").toMatch(new RegExp(`${unit} ${at}\\b`, "i"));
  }
  await shown(page, ".verdict").toContain("This broadcast has faults");
});

test("a written page that lacks messages refuses to download or compare; the dropped log gives them all", async () => {
  const log = broadcast({ duration: 6 * 15_010, satellites: ["G05", "G07"] }, "ubx");
  const { page } = await open(await report(log));
  await shown(page, "#downloads").toMatch(/This page leaves out \d+ messages/);
  for (const label of Object.keys(DOWNLOADS)) expect(await button(page, label).isDisabled()).toBe(true);
  await drop(page, { table: TABLE });
  await shown(page, ".caution").toContain("Nothing is compared: this page leaves out");
  await drop(page, { log });
  await shown(page, "main").toContain("Against the IERS");
  expect((await download(page, "Decoded CSV")) === command(["decode", "log", "--csv"], { log })).toBe(true);
});
