import { expect, test } from "vitest";
import { leapSecondTable } from "../../src/export/leap-seconds.js";
import { exportFinals, exportLeapSeconds, readEop, readLeapSeconds } from "../../src/index.js";
import { cnav } from "../support/product.js";
import { DAY, NOON, threeWeeks, upload, WEEK } from "../support/uploads.js";

/** 2028-01-01, MJD 61771, is the Saturday of week 2503; so a leap second before it ends day 6. */
const LEAP = { seconds: 2503 * WEEK + 6 * DAY, wnLsf: 2503, dn: 6 };
const sent = (sat, days, ls, lsf, { seconds, ...date } = LEAP) =>
  upload({ sat, receivedAt: seconds + days * DAY, ls, lsf, ...date });
const lastRows = (table, count = 1) =>
  table
    .trimEnd()
    .split("\n")
    .slice(-count)
    .map((row) => row.trim().split(/ +/).join(" "));
const ROW_2017 = "57754.0 1 1 2017 37";

test("with no new leap second the export matches the IERS's list, and can be read back", async () => {
  const table = await exportLeapSeconds(upload({ receivedAt: NOON }));
  expect(lastRows(table, 28).filter((_, at) => at === 0 || at === 27)).toEqual(["41317.0 1 1 1972 10", ROW_2017]);
  expect(table).toContain("#  File expires on 7 January 2036\n");
  expect(readLeapSeconds(table).leaps.at(-1)).toMatchObject({ before: 17, after: 18 });
});

test.each([1, -1])(
  "a leap second of %i is listed once announced, and when only its date is still sent",
  async (step) => {
    const row = `61771.0 1 1 2028 ${37 + step}`;
    const [before, after] = [
      await exportLeapSeconds(sent("G01", -100, 18, 18 + step)),
      await exportLeapSeconds(sent("G01", 400, 18 + step, 18 + step)),
    ];
    expect([lastRows(before, 2), lastRows(after, 2)]).toEqual([
      [ROW_2017, row],
      [ROW_2017, row],
    ]);
    // Ten years after the upload, which was in the last hour of 2029-02-03.
    expect(after).toContain("expires on 3 February 2039");
  },
);

test("an announcement that is outvoted is left out, with a warning; one from a single satellite is unconfirmed", async () => {
  const [kinds, lone] = [[], sent("G03", -20, 18, 19)];
  const table = await exportLeapSeconds(sent("G01", -20, 18, 18) + sent("G02", -20, 18, 18) + lone, {
    onWarning: (_text, _file, kind) => kinds.push(kind),
  });
  expect([lastRows(table), kinds]).toEqual([[ROW_2017], ["leap-disputed"]]);
  await expect(exportLeapSeconds(lone, { confirmed: true })).rejects.toThrow(/unconfirmed/);
});

test("leap seconds of unknown date are refused, unless the follower's own list has them", async () => {
  const next = { seconds: LEAP.seconds + 366 * DAY, wnLsf: 2556, dn: 1 };
  const { store } = await readEop(sent("G01", 30, 20, 20, next));
  expect(() => leapSecondTable(store, {})).toThrow(/dates of the missing leap seconds are unknown/);
  const existing = await exportLeapSeconds(sent("G01", -10, 18, 19));
  expect(lastRows(leapSecondTable(store, {}, existing), 2)).toEqual(["61771.0 1 1 2028 38", "62137.0 1 1 2029 39"]);
});

test("a simulator's leap second overrides the built-in list", async () => {
  expect(lastRows(await exportLeapSeconds(threeWeeks(-1, ["G01", "G02"]).join("")))).toEqual(["57754.0 1 1 2017 35"]);
});

test("a type 33 alone is enough, and a tracker serves as the input", async () => {
  const log = sent("G01", -10, 18, 19);
  expect(cnav(["export", "-", "--to", "leap-seconds"], log.split(/(?<=\n)/)[2]).stdout).toBe(
    await exportLeapSeconds(await readEop(log)),
  );
  expect(await exportFinals(await readEop(log))).toBe(await exportFinals(log));
});

test("exporting again from an exported list gives the same list", async () => {
  const log = sent("G01", -10, 18, 19);
  const [first, { store }] = [await exportLeapSeconds(log), await readEop(log)];
  expect([
    leapSecondTable(store, {}, first),
    await exportLeapSeconds(log, { leapSeconds: readLeapSeconds(first) }),
  ]).toEqual([first, first]);
});

test("a false leap second is left out when only its announcement and much later messages remain", async () => {
  const log =
    sent("G03", -20, 18, 19) + ["G01", "G02"].map((sat) => sent(sat, 100, 18, 18, { seconds: LEAP.seconds })).join("");
  const warnings = [];
  const table = await exportLeapSeconds(log, { confirmed: true, onWarning: (text) => warnings.push(text) });
  expect([lastRows(table), warnings]).toEqual([[ROW_2017], [expect.stringContaining("2027-12-31 is left out")]]);
});

test.each([
  [["G01"], Number.POSITIVE_INFINITY],
  [["G01", "G02"], LEAP.seconds / DAY + 30],
])("future-dated data from %j doesn't remove a past leap second", async (sats, today) => {
  const existing = await exportLeapSeconds(sent("G01", -10, 18, 19));
  const { store } = await readEop(sats.map((sat) => sent(sat, 7000, 18, 18, { seconds: LEAP.seconds })).join(""));
  expect(() => leapSecondTable(store, {}, existing, today)).toThrow(/would remove the leap second of 2027-12-31/);
});
