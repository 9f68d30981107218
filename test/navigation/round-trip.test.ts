// What `simulate` generates from a RINEX file must pass `validate` against it, and any wrong field must be named.
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeMessage, exportRinex, readEop, readNavigation, simulate, validate } from "../../src/index.js";
import { delaysAndIonosphere, earthOrientation, ephemeris1, ephemeris2, utc } from "../../src/messages/tables.js";
import { asRinex, ephemeris, T_OE } from "../support/ephemerides.js";
import { broadcast, bytesOf, read } from "../support/product.js";
import { line } from "../support/wire.js";

const WEEK = 604800;
const END_OF_WEEK = 2404 * WEEK;
const formatTime = (seconds) => `${Math.floor(seconds / WEEK)}:${seconds % WEEK}`;
const IONOSPHERE = { alpha0: 20, alpha1: 3, alpha2: -2, alpha3: -1, beta0: 60, beta1: 2, beta2: -4, beta3: 5 };

function asLog(messages) {
  const lineOf = (fields) => {
    const prn = Number(fields.sat.slice(1));
    const columns = fields.sat.startsWith("J") ? { prn: prn + 192, signal: 26 } : { prn };
    return line(Buffer.from(encodeMessage(fields)).toString("hex").slice(0, 75), { week: fields.week, ...columns });
  };
  return messages.map(({ hex, ...fields }) => lineOf(fields)).join("");
}

/** RINEX 4 of ten hours around the end of a week, with uploads at the given offsets in seconds. */
async function skyFile(uploads) {
  const log = broadcast({
    start: formatTime(END_OF_WEEK - 5 * 3600),
    duration: 10 * 3600,
    satellites: ["G08", "G24", "J03"],
    eop: { ut1MinusUtc: -0.2, ut1Rate: -0.0004, xp: 0.1, xpRate: 0.001, yp: 0.3, ypRate: -0.002 },
    utc: { a0: 3e-9, a1: 4e-15 },
    uploads: uploads.map((at) => ({ at })),
  });
  const extras = Object.fromEntries(
    Object.entries({ ...IONOSPHERE, tGd: -300, iscL1Ca: 11, iscL2C: -22, iscL5I5: 33, iscL5Q5: -44 }).map(
      ([name, raw]) => [name, raw * delaysAndIonosphere[name].scale],
    ),
  );
  return exportRinex(asLog(read(log).messages.map((each) => (each.type === 30 ? { ...each, ...extras } : each))));
}

const SKIES = await Promise.all([[-3000], [-40000, 4 * 3600 + 700], [-900, 5 * 3600 + 1500]].map(skyFile));
const generate = async (file, scenario, to = "hex") =>
  bytesOf([...simulate(scenario, { navigation: await readNavigation(file), to })]);

test("what is generated passes --strict against its file, across cutovers, uploads and the end of a week", async () => {
  const scenarios = fc.record({
    start: fc.integer({ min: -3 * 3600, max: 3600 }).map((offset) => formatTime(END_OF_WEEK + offset)),
    duration: fc.integer({ min: 2400, max: 9000 }),
    signal: fc.constantFrom("L5", "L2C"),
    convention: fc.constantFrom("ut1-utc", "ut1-gps"),
    satellites: fc.subarray(["G08", "G24", "J03"], { minLength: 1 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(0, 1, 2), scenarios, fc.constantFrom("hex", "sbf"), async (sky, scenario, to) => {
      const result = await validate(await generate(SKIES[sky], scenario, to), { strict: true, against: SKIES[sky] });
      expect(result).toMatchObject({ findings: [], ok: true, reference: { notCompared: 0 } });
    }),
    { numRuns: 40 },
  );
});

test("a leap second on top of a real sky leaves UT1 smooth, and passes --strict", async () => {
  // GPS week 2404 starts on 2026-02-01.
  const scenario = { start: "2403:601200", duration: 7200, leap: { date: "2026-01-31" } };
  const log = await generate(SKIES[0], scenario);
  const tracker = await readEop(log);
  const [before, after] = ["2026-01-31T23:59:60Z", "2026-02-01T00:30:00Z"].map((time) => tracker.at(time));
  expect(after.ut1MinusGps).toBeCloseTo(before.ut1MinusGps, 4);
  expect(after.ut1MinusUtc - before.ut1MinusUtc).toBeCloseTo(1, 4);
  const { findings } = await validate(log);
  expect(findings).toEqual([]);
});

test.each([2, 3, 4])("what is generated from legacy records of RINEX %i passes too", async (version) => {
  const file = asRinex([10, 18, 23].map(ephemeris), version);
  const log = await generate(file, { start: `2380:${T_OE - 3600}`, duration: 3600 });
  expect(await validate(log, { strict: true, against: file })).toMatchObject({ findings: [], ok: true });
});

test.each([
  [32, { pmX: 0.5, deltaUt1: 0.2 }],
  [33, { deltaTLs: 16, deltaTLsf: 16 }],
])("when most satellites share a fault in type %i, the one that is right is not blamed", async (type, fault) => {
  const { messages } = read(await generate(SKIES[0], { start: "2403:601200" }));
  const log = asLog(messages.map((each) => (each.type === type && each.sat !== "G08" ? { ...each, ...fault } : each)));
  const { ok, findings } = await validate(log, { against: SKIES[0] });
  expect([ok, findings.filter(({ sat }) => sat === "G08")]).toEqual([false, []]);
});

const TABLES = { 10: ephemeris1, 11: ephemeris2, 30: delaysAndIonosphere, 32: earthOrientation, 33: utc };
/** The fields that a CNAV record determines, by type. The times that identify a record are left out. */
const DETERMINED = {
  10: "l1Health l2Health uraEd deltaA aDot deltaN0 deltaN0Dot m0 e omega integrityFlag l2cPhasing",
  11: "omega0 i0 deltaOmegaDot i0Dot cis cic crs crc cus cuc",
  30: `uraNed0 uraNed1 uraNed2 af0 af1 af2 tGd iscL1Ca iscL2C iscL5I5 iscL5Q5 wnOp ${Object.keys(IONOSPHERE).join(" ")}`,
  32: "pmX pmXDot pmY pmYDot deltaUt1 deltaUt1Dot",
  33: "a0 a1 a2 deltaTLs",
};
const FIELDS = Object.entries(DETERMINED).flatMap(([type, names]) => names.split(" ").map((name) => [name, type]));

test.each(FIELDS)("a change to %s of type %s is reported by name", async (name, type) => {
  const start = fc.integer({ min: -3600, max: 600 }).map((offset) => formatTime(END_OF_WEEK + offset));
  const { scale, width } = TABLES[type][name];
  await fc.assert(
    fc.asyncProperty(start, fc.integer({ min: 2, max: 7 }), async (start, steps) => {
      const { messages } = read(await generate(SKIES[1], { start, duration: 600, satellites: ["G08", "G24"] }));
      const change = (value) => (width === 1 ? 1 - value : value + steps * scale);
      // A field of the clock block is changed in every type that has one.
      const carries = (each) => each.type === Number(type) || (/^(af|uraNed)/.test(name) && name in each);
      const log = asLog(messages.map((each) => (carries(each) ? { ...each, [name]: change(each[name]) } : each)));
      const { findings } = await validate(log, { against: SKIES[1] });
      const named = findings.flatMap(({ rule, fields }) => (rule === "reference" ? fields : []));
      expect([...new Set(named)]).toEqual([name]);
    }),
    { numRuns: 2 },
  );
});
