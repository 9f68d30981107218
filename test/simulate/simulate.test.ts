import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { OUTPUT_FORMATS } from "../../src/formats/all.js";
import { exportRinex, IersTable, MessageWriter, readEop, simulate, validate } from "../../src/index.js";
import { FAULT_NAMES } from "../../src/simulate/faults.js";
import { broadcast, bytesOf, ORDINARY, read } from "../support/product.js";
import { bitsOf, f32, messageSequence, packed, symbolsOf } from "../support/wire.js";

const between = (min, max) => fc.nat(1000).map((part) => min + ((max - min) * part) / 1000);
/** Each date, with the start of the next day in seconds since the GPS epoch, ignoring leap seconds. */
const LEAP_DAYS = [
  ["2016-12-31", 1930 * 604800],
  ["2032-06-30", 2738 * 604800 + 4 * 86400],
];

const scenarios = fc
  .record({
    day: fc.constantFrom(...LEAP_DAYS),
    offset: fc.oneof(fc.integer({ min: -900, max: 100 }), fc.integer({ min: -1e6, max: 1e6 })),
    step: fc.constantFrom(0, 1, -1),
    size: between(0.2, 0.8),
    leapSeconds: fc.integer({ min: 10, max: 39 }),
    duration: fc.integer({ min: 200, max: 900 }),
    satellites: fc.constantFrom(["G01"], ["G32", "G07"], ["J03"]),
    signal: fc.constantFrom("L5", "L2C"),
    convention: fc.constantFrom("ut1-utc", "ut1-gps"),
    eop: fc.record({
      ut1Rate: between(-0.003, 0.003),
      xp: between(-0.5, 0.5),
      xpRate: between(-0.005, 0.005),
      yp: between(-0.5, 0.5),
    }),
    utc: fc.record({ a0: between(-1e-8, 1e-8), a1: between(-1e-14, 1e-14) }),
    uploads: fc.subarray([{ at: -40000 }, { at: 150 }]),
  })
  .map(({ day: [date, midnight], offset, step, size, eop, ...rest }) => {
    const start = midnight + offset;
    const passed = offset >= rest.leapSeconds + step ? step : 0;
    const before = step < 0 ? size : -size;
    return {
      start,
      ut1MinusGps: before - rest.leapSeconds,
      // Only the announcement distinguishes a negative leap second from a positive one.
      unannounced: step < 0 && offset > -300,
      scenario: {
        ...rest,
        start: `${Math.floor(start / 604800)}:${start % 604800}`,
        eop: { ...eop, ut1MinusUtc: before + passed },
        ...(step !== 0 && { leap: { date, step } }),
      },
    };
  });

test("any valid scenario, in any format, passes validation and decodes to its own UT1", async () => {
  await fc.assert(
    fc.asyncProperty(
      scenarios,
      fc.constantFrom(...OUTPUT_FORMATS),
      async ({ scenario, start, ut1MinusGps, unannounced }, to) => {
        const data = bytesOf([...simulate(scenario, { to })]);
        const options = { system: scenario.satellites[0] === "J03" ? "qzss" : "gps" };
        const { findings, messages } = await validate(data, options);
        // These scenarios use false leap second counts, which the `leap-count` rule reports.
        const isExpected = ({ rule, severity, kind }) =>
          kind === "list" || (unannounced && rule === "eop-leap" && severity === "warning");
        expect(findings.filter((finding) => !isExpected(finding))).toEqual([]);
        expect(messages).toBe(
          Math.floor(scenario.duration / (scenario.signal === "L5" ? 6 : 12)) * scenario.satellites.length,
        );
        const tracker = await readEop(data, options);
        for (const elapsed of [0, scenario.duration]) {
          const result = tracker.at({ week: Math.floor((start + elapsed) / 604800), tow: (start + elapsed) % 604800 });
          expect(Math.abs(result.ut1MinusGps - ut1MinusGps - (scenario.eop.ut1Rate * elapsed) / 86400)).toBeLessThan(
            2e-7,
          );
          expect(Math.abs(result.xp - scenario.eop.xp - (scenario.eop.xpRate * elapsed) / 86400)).toBeLessThan(2e-6);
          expect(result).toMatchObject({
            // QZSS pairs a new type 32 at once, with the type 33 that it has.
            pairing: scenario.satellites.every((sat) => sat.startsWith("J")) ? expect.any(String) : "upload",
            convention: scenario.convention,
          });
        }
      },
    ),
    { numRuns: 200 },
  );
});

test("a long scenario gets routine uploads", async () => {
  const data = broadcast({ duration: 3 * 86400, signal: "L2C" }, "records");
  expect((await validate(data)).findings).toEqual([]);
  expect((await readEop(data)).pairs()).toHaveLength(3);
});

const ROWS = [
  "161230 57752.00 -0.4060000",
  "161231 57753.00 -0.4070000",
  "17 1 1 57754.00  0.5920000",
  "17 1 2 57755.00  0.5910000",
  "17 1 3 57756.00  0.5900000",
];
const iers = new IersTable(
  ROWS.map((row) => `${row.slice(0, 16)}I  0.080000 0.000010  0.260000 0.000010  I${row.slice(16)} 0.0000100`).join(
    "\n",
  ),
);
const LEAP = {
  start: "2016-12-31T23:50:00Z",
  duration: 1500,
  leapSeconds: 17,
  leap: { date: "2016-12-31" },
  eop: { finals: "table" },
  uploads: [{ at: 1000 }],
};

test("EOP can come from a finals table, through its leap second", async () => {
  const data = bytesOf([...simulate(LEAP, { iers })]);
  expect((await validate(data, { iers })).findings).toEqual([]);
  expect((await readEop(data)).at("2017-01-01T00:00:00Z").ut1MinusUtc).toBeCloseTo(0.592, 6);
  expect(() => simulate({ ...LEAP, leap: undefined }, { iers })).toThrow(/key leap: it disagrees with the table/);
});

test.each(FAULT_NAMES)("an injected %s fault is detected, with a container or without", async (rule) => {
  for (const [to, convention] of [
    ["hex", "ut1-utc"],
    ["ubx", "ut1-gps"],
    ["bits", "ut1-utc"],
    ["i8", "ut1-gps"],
  ]) {
    const { findings } = await validate(simulate({ ...LEAP, convention, faults: [{ rule }] }, { to, iers }), { iers });
    expect(
      findings.map((finding) => finding.rule),
      to,
    ).toContain(rule);
  }
});

test.each([
  [{ duration: "long" }, /key duration: expected a number/],
  [{ leapSeconds: undefined }, /key leapSeconds: it is missing/],
  [{ eop: { ut1MinusUTC: 0.1 } }, /key eop.ut1MinusUTC: there is no such key/],
  [{ eop: {} }, /key eop: give either/],
  [{ satellites: ["G01", "E05"] }, /key satellites\[1\]/],
  [{ start: "2026-01-01" }, /key start: .*no time of day/],
  [{ leap: { date: "2026-01-04" } }, /key leap.date: expected the last day/],
  [{ leap: { date: "2025-12-31", step: -1 }, eop: { ut1MinusUtc: 0.3 } }, /key leap: a step of -1 needs/],
  [{ uploads: [{ at: 310 }, { at: 320 }] }, /key uploads\[1\].at/],
  [{ faults: [{ rule: "crc", at: 470 }] }, /key faults\[0\].at/],
  [{ faults: [{ rule: "eop-leap" }] }, /key faults\[0\].rule: .*needs a leap second/],
])("an invalid scenario is refused, naming the key: %j", (changes, error) => {
  expect(() => simulate({ ...ORDINARY, ...changes })).toThrow(error);
});

test("noise is seeded, and has the requested Eb/N0", () => {
  const [a, b, c] = [1, 1, 2].map((seed) => broadcast({ noise: { ebN0: 4, seed } }, "f32"));
  expect([a.equals(b), a.equals(c)]).toEqual([true, false]);
  expect(Math.abs(read(a).symbols.ebN0 - 4)).toBeLessThan(0.2);
  expect(
    read([...simulate({ ...ORDINARY, noise: { ebN0: 7 } }, { to: "cf32", prompts: true })], { prompts: true }).hexes,
  ).toEqual(read(broadcast()).hexes);
});

test("the writer's bits and symbols are those of an independent encoder", () => {
  const hexes = messageSequence(3);
  const written = (format) => {
    const writer = new MessageWriter(format);
    return bytesOf(
      read(hexes.join("\n")).messages.map((message) => writer.write(message)),
      writer.end(),
    );
  };
  expect(written("bits")).toEqual(packed(hexes.map(bitsOf).join("")));
  expect(written("f32")).toEqual(f32(symbolsOf(hexes)));
});

test.each([
  ...readdirSync("scenarios").map((name) => [
    name,
    { ...JSON.parse(readFileSync(`scenarios/${name}`, "utf8")), faults: [] },
  ]),
  ...["L5", "L2C"].map((signal) => [
    `many uploads on ${signal}`,
    {
      ...ORDINARY,
      signal,
      duration: 9000,
      satellites: ["G01", "J03"],
      uploads: Array.from({ length: 20 }, (_, at) => ({ at: 400 * (at + 1) })),
    },
  ]),
])("%s, with no fault, passes strictly against its own export", async (_, scenario) => {
  const iers = scenario.eop.finals && new IersTable(readFileSync(`scenarios/${scenario.eop.finals}`, "utf8"));
  const log = Buffer.concat([...simulate(scenario, { iers })]);
  const { findings, reference } = await validate(log, { strict: true, against: await exportRinex(log) });
  expect([findings, reference.notCompared]).toEqual([[], 0]);
});
