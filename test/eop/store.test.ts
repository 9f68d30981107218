import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exportRinex, readEop } from "../../src/index.js";
import { asFiles, DAY, HOUR, NEW_YEAR, threeWeeks, timeAt, upload } from "../support/uploads.js";

const SATS = ["G01", "G07", "G24", "J03"];
const TIMES = Array.from({ length: 70 }, (_, index) => timeAt(NEW_YEAR + 17.5 + (index - 30) * 7 * HOUR));
async function resultsOf(input) {
  const tracker = await readEop(input);
  return TIMES.map((time) => tracker.at(time));
}

describe.each([1, -1])("three weeks around a leap second of %i s", (step) => {
  const uploads = threeWeeks(step, SATS);
  const truth = -17 - 0.375 * step;

  test.each([[SATS], [["J03"]]])("%j give the right UT1 throughout", async (sats) => {
    for (const { ut1MinusGps, ut1MinusUtc, week, notices = [] } of await resultsOf(threeWeeks(step, sats).join(""))) {
      expect(Math.abs(ut1MinusGps - truth)).toBeLessThan(1e-3);
      expect(notices.filter(({ kind }) => kind !== "stale")).toEqual([]);
      if (week < 1930) expect(Math.round(ut1MinusUtc - ut1MinusGps)).toBe(17);
    }
  });

  test("the order of files, and splitting or joining them, don't change the results", async () => {
    const lines = uploads.join("").split(/(?<=\n)/);
    const expected = await resultsOf(lines.join(""));
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: lines.length - 1 }), { minLength: 1, maxLength: 12 });
    const files = cuts.chain((at) => {
      const parts = [0, ...at.sort((a, b) => a - b)].map((from, index, all) =>
        lines.slice(from, all[index + 1]).join(""),
      );
      return fc.shuffledSubarray(parts, { minLength: parts.length });
    });
    await fc.assert(
      fc.asyncProperty(files, fc.boolean(), async (parts, join) => {
        expect(await resultsOf(join ? parts.join("") : asFiles(parts))).toEqual(expected);
      }),
      { numRuns: 15 },
    );
  });

  test("export to RINEX and back doesn't change UT1", async () => {
    await fc.assert(
      fc.asyncProperty(fc.subarray(uploads, { minLength: 20 }), async (some) => {
        const ut1Of = (results) => results.map(({ ut1, utc, sat, age }) => [ut1, utc, sat, age]);
        expect(ut1Of(await resultsOf(await exportRinex(some.join(""))))).toEqual(ut1Of(await resultsOf(some.join(""))));
      }),
      { numRuns: 15 },
    );
  });

  test("no single satellite's wrong week, UT1 or leap second changes the result without a notice", async () => {
    const expected = await resultsOf(uploads.join(""));
    const faults = [
      () => ({ weekOff: 1 }),
      () => ({ weekOff: -1 }),
      ({ ut1 }) => ({ ut1: ut1 + 2 ** -5 }),
      ({ ut1 }) => ({ ut1: ut1 - 1 }),
      ({ ls, lsf }) => ({ ls: ls + 1, lsf: lsf + 1 }),
      ({ ls }) => ({ lsf: ls }),
      () => ({ dn: 4 }),
      ({ ls }) => ({ lsf: ls - step }),
    ];
    const [sat, fault, day] = [fc.constantFrom(...SATS), fc.constantFrom(...faults), fc.integer({ min: -10, max: 8 })];
    await fc.assert(
      fc.asyncProperty(sat, fault, day, async (faultySat, alter, from) => {
        const injectFault = (fields) =>
          fields.sat === faultySat && fields.receivedAt > NEW_YEAR + from * DAY ? alter(fields) : {};
        const results = await resultsOf(threeWeeks(step, SATS, injectFault).join(""));
        const moved = (result, index) =>
          ["ut1MinusGps", "ut1MinusUtc"].some((key) => Math.abs(result[key] - expected[index][key]) > 0.01);
        expect(results.filter((result, index) => moved(result, index) && !result.notices)).toEqual([]);
      }),
      { numRuns: 60 },
    );
  });
});

test("two leap seconds survive export and reading back", async () => {
  const july = NEW_YEAR + 181 * DAY;
  const log = [
    { receivedAt: NEW_YEAR - HOUR, ls: 17, lsf: 18, ut1: -0.375 },
    { receivedAt: july - HOUR, ls: 18, lsf: 19, wnLsf: 1955, dn: 6, ut1: -0.25 },
  ].map(upload);
  const tracker = await readEop(await exportRinex(log.join("")));
  const seconds = [NEW_YEAR, NEW_YEAR + 60, july, july + 60];
  expect(seconds.map((each) => tracker.at(timeAt(each)).ut1MinusUtc)).toEqual([-0.375, 0.625, -0.25, 0.75]);
});
