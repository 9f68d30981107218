import fc from "fast-check";
import { expect, test } from "vitest";
import { validate } from "../../src/index.js";
import { FAULT_NAMES } from "../../src/simulate/faults.js";
import { broadcast } from "../support/product.js";
import { asFiles, DAY, NEW_YEAR, upload } from "../support/uploads.js";

const SATELLITES = ["G05", "G10", "G24", "G31"];
const AROUND_LEAP = {
  start: "2016-12-31T23:53:00Z",
  duration: 900,
  satellites: SATELLITES,
  leapSeconds: 17,
  leap: { date: "2016-12-31" },
  eop: { ut1MinusUtc: -0.4, xp: 0.1 },
  uploads: [{ at: -3000 }, { at: 745 }],
};
/** Without a table, `iers` shows as a jump from the other satellites. */
const RULES = FAULT_NAMES.filter((rule) => rule !== "iers");
const faults = fc.record({ rule: fc.constantFrom(...RULES), sat: fc.constantFrom(...SATELLITES) });
const comparable = ({ ok, findings }) => [
  ok,
  findings
    .map(({ severity, rule, sat, count, week, tow, message }) =>
      [severity, rule, sat, count, week, tow, message].join(),
    )
    .sort(),
];

test.each(RULES)(
  "a %s fault injected on one of several satellites is reported for that satellite only",
  async (rule) => {
    for (const [index, sat] of SATELLITES.entries()) {
      const { findings } = await validate(
        broadcast({ ...AROUND_LEAP, faults: [{ rule, sat }] }, ["hex", "ubx"][index % 2]),
      );
      expect([...new Set(findings.map((each) => each.sat ?? sat))], JSON.stringify(findings)).toEqual([sat]);
      expect(findings.map((each) => each.rule)).toContain(rule);
    }
  },
);

test("the verdict doesn't depend on the order of files, or on where a log is cut", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(faults, { maxLength: 2 }),
      fc.array(fc.tuple(fc.oneof(fc.nat(599), fc.integer({ min: 36, max: 72 })), fc.nat()), {
        minLength: 1,
        maxLength: 6,
      }),
      async (injected, cuts) => {
        const lines = `${broadcast({ ...AROUND_LEAP, faults: injected })}`.split(/(?<=\n)/);
        const starts = [[0, 5], ...cuts].sort(([a], [b]) => a - b);
        const pieces = starts.map(([start, rank], at) => ({
          rank,
          text: lines.slice(start, starts[at + 1]?.[0]).join(""),
        }));
        // A file with no good message has a warning of its own.
        const files = asFiles(
          pieces
            .sort((a, b) => a.rank - b.rank)
            .map(({ text }) => text)
            .filter(Boolean),
        );
        const [cut, whole] = [await validate(files), await validate(lines.join(""))];
        cut.findings.splice(0, Number.POSITIVE_INFINITY, ...cut.findings.filter(({ rule }) => rule !== "no-messages"));
        // The one exception is that a gap between two files is not reported.
        const gapsIn = ({ findings }) =>
          findings.reduce((sum, { rule, count }) => sum + (rule === "gap" ? count : 0), 0);
        const others = ({ ok, findings }) =>
          comparable({ ok, findings: findings.filter(({ rule }) => rule !== "gap") });
        expect(others(cut)).toEqual(others(whole));
        expect(gapsIn(cut)).toBeLessThanOrEqual(gapsIn(whole));
        expect(gapsIn(cut)).toBeGreaterThanOrEqual(gapsIn(whole) - 2 * injected.length);
      },
    ),
    { numRuns: 150 },
  );
});

test("two receivers' logs of the same period give no findings", async () => {
  expect((await validate(asFiles([broadcast(), broadcast({}, "ubx")]))).findings).toEqual([]);
});

test.each([
  ["only one satellite announces it", { G01: 18, G02: 17, G03: 17 }, ["G01"]],
  ["one satellite omits it", { G01: 18, G02: 18, G03: 17 }, ["G03"]],
  ["there is no majority", { G01: 18, G02: 17 }, [null]],
  ["the announcement reaches the satellites one at a time", { G01: 17, G02: 17, G03: 18 }, []],
])("a leap second where %s", async (_, counts, blamed) => {
  const log = Object.entries(counts).map(([sat, lsf], at) =>
    upload({ sat, receivedAt: NEW_YEAR - 60 * DAY + 7200 * at, ls: 17, lsf }),
  );
  expect(
    (await validate(log.join(""))).findings.filter(({ rule }) => rule === "leap-disputed").map(({ sat }) => sat),
  ).toEqual(blamed);
});
