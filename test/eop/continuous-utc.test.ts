// From 2027-05-20, UTC has no leap seconds and UT1-UTC grows.
import { expect, test } from "vitest";
import { readIersTable } from "../../src/formats/iers-tables.js";
import {
  decodeMessage,
  exportRinex,
  pairMessages,
  readEop,
  readMessages,
  simulate,
  validate,
} from "../../src/index.js";
import { all } from "../support/product.js";
import { line, type32, type33 } from "../support/wire.js";

/** 2027-05-20 is the Thursday of week 2471. */
const [WEEK, WEDNESDAY, THURSDAY] = [2471, 3.5 * 86400, 4.5 * 86400];

/** `ut1` is the field as `ut1-utc` reads it, which is half of what `ut1-gps` reads. */
function messages(ut1, tow, ls = 18) {
  const fields = { tEop: tow, tOt: tow, tOp: tow, wnOt: WEEK, ls, lsf: ls, ut1 };
  return [type32({ ...fields, tow }), type33({ ...fields, tow: tow + 6 })];
}

function pairOf(ut1, tow, options = {}, ls = 18) {
  const [eop, utc] = messages(ut1, tow, ls).map((hex) => decodeMessage(hex, { week: WEEK }));
  return pairMessages(eop, utc, options);
}

test.each([
  [1.875, WEDNESDAY, "ut1-utc"],
  [2.5, WEDNESDAY, null],
  [-7.75, WEDNESDAY, null],
  [2.5, THURSDAY, "ut1-utc"],
  [-4.875, THURSDAY, "ut1-utc"],
  [-6.75, THURSDAY, "ut1-gps"],
  [-11.25, THURSDAY, "ut1-gps"],
  [5.5, THURSDAY, null],
  [-6, THURSDAY, null],
])("a field of %d s at second %d is %s", (ut1, tow, convention) => {
  expect(pairOf(ut1, tow).pair?.convention ?? null).toBe(convention);
});

test("where both conventions fit, the smaller UT1-UTC decides", () => {
  expect([-3, -4].map((ut1) => pairOf(ut1, THURSDAY, {}, 10).pair.convention)).toEqual(["ut1-utc", "ut1-gps"]);
});

test("decoding needs the date to allow over 2 s", () => {
  const [hex] = messages(2.5, THURSDAY);
  expect([{}, { week: WEEK }].map((context) => decodeMessage(hex, context).convention)).toEqual([null, "ut1-utc"]);
});

test("a named convention is in doubt only if the other fits, or before the date", () => {
  const misfit = (ut1, tow) => pairOf(ut1, tow, { convention: "ut1-utc" }).pair.misfit;
  expect([misfit(7.5, THURSDAY), misfit(-9, THURSDAY), misfit(7.5, WEDNESDAY)]).toEqual([false, true, true]);
});

test("past 5 s, validate needs a named convention", async () => {
  const hasRangeError = async (tow, options) => {
    const log = messages(7.5, tow).map((hex, at) => line(hex, { week: WEEK, second: tow + 6 * at }));
    return (await validate(log.join(""), options)).findings.some(({ rule }) => rule === "range");
  };
  expect(await hasRangeError(THURSDAY, {})).toBe(true);
  expect(await hasRangeError(THURSDAY, { convention: "ut1-utc" })).toBe(false);
  expect(await hasRangeError(WEDNESDAY, { convention: "ut1-utc" })).toBe(true);
});

const scenario = (ut1MinusUtc, more = {}) => ({
  start: "2700:0",
  duration: 600,
  leapSeconds: 18,
  eop: { ut1MinusUtc },
  ...more,
});

test.each(["ut1-utc", "ut1-gps"])(
  "a simulated -4.5 s in %s is decoded, valid, and kept in RINEX",
  async (convention) => {
    const log = Buffer.concat([...simulate(scenario(-4.5, { convention }), { to: "sbf" })]);
    const decoded = await all(readMessages(log, { type: [32] }));
    expect(new Set(decoded.map((message) => message.convention))).toEqual(new Set([convention]));
    expect((await validate(log)).findings).toEqual([]);
    for (const input of [log, await exportRinex(log)])
      expect((await readEop(input)).at({ week: 2700, tow: 300 }).ut1MinusUtc).toBeCloseTo(-4.5, 6);
  },
);

test("simulate has the same limits", () => {
  expect(() => simulate(scenario(5.5))).toThrow(/eop.ut1MinusUtc: .*-5 to 5/);
  expect(() => simulate(scenario(2.5, { start: "2400:0" }))).toThrow(/eop.ut1MinusUtc: .*-2 to 2/);
  const warnings = [];
  simulate(scenario(0, { eop: { ut1MinusUtc: 4.999, ut1Rate: 0.005 } }), { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringMatching(/5.009 s; past 5 s/)]);
});

test.each([
  "50 1 1 69807.00 P  0.100000 0.001000  0.300000 0.001000  P12.3456700 0.0010000",
  "2050   1   1  69807   0.100000   0.300000  12.3456700   0.0001000",
  "       2050  1  1  69807       0.1000      0.3000     12.34567",
  "MJD,x,y,UT1-UTC\n69807,0.1,0.3,12.34567",
])("an IERS table may have over 10 s, but only from that date: %s", (text) => {
  expect(readIersTable(text).rows.get(69807 - 44244)).toEqual({ second: 0, ut1MinusUtc: 12.34567, xp: 0.1, yp: 0.3 });
  expect(readIersTable(text.replace("69807", "60000")).damagedLines).toHaveLength(1);
});
