import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { validate } from "../../src/index.js";
import { CLOCK_FIELDS, ORBIT_FIELDS } from "../../src/messages/data-sets.js";
import { clock, ephemeris1, ephemeris2 } from "../../src/messages/tables.js";
import { asEarlierRinex, asFields, asLog, asRinex, ephemeris } from "../support/ephemerides.js";
import { broadcast, read } from "../support/product.js";

const TABLES = { ...clock, ...ephemeris1, ...ephemeris2 };
const NAMES = [...ORBIT_FIELDS, ...CLOCK_FIELDS];
const SETS = [10, 18, 23].map(ephemeris);
const FIELDS = SETS.map(asFields);

describe.each([
  ["legacy", asRinex(SETS, 3)],
  ["CNAV", asRinex(SETS, 4, { cnav: true })],
])("against %s records", (_, data) => {
  async function diagnoses(sets) {
    const { findings } = await validate(asLog(sets), { against: { name: "brdc.nav", data } });
    expect(findings.map(({ rule }) => rule)).toContain("reference");
    return findings.flatMap(({ fields, diagnosis }) => (fields?.length && diagnosis) || []);
  }
  const fractions = fc.array(fc.noBias(fc.integer({ min: -1e9, max: 1e9 })), { minLength: 32, maxLength: 32 });
  const unrelated = {
    "random bits": (name, fraction) => {
      const { width, scale, signed } = TABLES[name];
      return Math.trunc((signed ? fraction : Math.abs(fraction)) * (2 ** (width - 1) - 1)) * scale;
    },
    "another satellite's values, at any epoch": (name, fraction) => FIELDS[1][name] * (name === "e" ? 1 : fraction),
    "its own values, drifted as at another epoch": (name, fraction) => FIELDS[0][name] * (0.6 + 0.4 * fraction),
  };

  test.each(Object.keys(unrelated))("there is no diagnosis for %s", async (kind) => {
    await fc.assert(
      fc.asyncProperty(fractions, async (random) => {
        const values = NAMES.map((name, at) => [name, unrelated[kind](name, random[at] / 1e9)]);
        expect(await diagnoses([{ ...FIELDS[0], ...Object.fromEntries(values) }])).toEqual([]);
      }),
      { numRuns: 40, seed: 1 },
    );
  });

  test("a mistake must give the exact bits on every satellite, and a swap in both fields", async () => {
    const scaled = (extra) => FIELDS.map((each, at) => ({ ...each, e: 8 * each.e + (at === 2 ? extra : 0) }));
    expect(await diagnoses(scaled(0))).toEqual(Array(3).fill(expect.stringContaining("e is 8 times")));
    expect(await diagnoses(scaled(20 * TABLES.e.scale))).toEqual([]);
    expect(await diagnoses(FIELDS.map((each) => ({ ...each, crs: each.crc, crc: 1234.5 })))).toEqual([]);
  });
});

test("a mistake is named in a separate fit of the orbit, where its input is known only within a tolerance", async () => {
  const sets = FIELDS.map((each) => {
    const refitted = Object.fromEntries(ORBIT_FIELDS.map((name) => [name, each[name] + 3 * TABLES[name].scale]));
    return { ...each, ...refitted, e: 8 * refitted.e };
  });
  const { findings } = await validate(asLog(sets), { against: { name: "a", data: asEarlierRinex(SETS) } });
  expect(findings.find(({ rule }) => rule === "reference").diagnosis).toContain("e is 8 times");
});

const edited = (edit, changes) =>
  read(broadcast(changes))
    .messages.map(({ hex, ...fields }, at) => `${JSON.stringify({ ...fields, ...edit(fields, at) })}\n`)
    .join("");

test.each(["uraEd", "uraNed0", "uraNed1", "uraNed2", "tGd", "iscL1Ca", "iscL2C", "iscL5I5", "iscL5Q5"])(
  "a change of %s under one t_oe is a warning on GPS only",
  async (name) => {
    const step = name.startsWith("ura") ? 1 : 2 ** -35;
    const edit = (fields, at) => (name in fields ? { [name]: at < 10 ? step : 2 * step } : {});
    const findingsOf = async (sat) => (await validate(edited(edit, { satellites: [sat] }))).findings;
    expect(await findingsOf("G24")).toMatchObject([
      { rule: "data-set", severity: "warning", kind: "changed", found: expect.stringContaining(`in ${name} with`) },
    ]);
    expect(await findingsOf("J03")).toEqual([]);
  },
);

test("a WN of ten bits is the only finding, whether the log's week is absent, right or truncated too", async () => {
  for (const weekOf of [() => null, (week) => week, (week) => week % 1024]) {
    const log = edited(({ type, wn, week }) => ({ week: weekOf(week), ...(type === 10 && { wn: wn % 1024 }) }));
    expect((await validate(log)).findings).toMatchObject([
      { rule: "week", severity: "error", week: 2400, found: expect.stringContaining("WN 352 in type 10") },
    ]);
  }
});

test("the reference alone shows that WN has ten bits", async () => {
  const log = read(asLog(FIELDS))
    .messages.filter(({ type }) => type !== 33)
    .map(({ hex, ...fields }) => JSON.stringify({ ...fields, week: null, ...(fields.wn && { wn: fields.wn % 1024 }) }));
  const { findings, reference } = await validate(log.join("\n"), { against: { name: "a", data: asRinex(SETS, 3) } });
  expect([findings.map(({ rule }) => rule), reference.compared]).toEqual([["week", "week", "week"], 3]);
});
