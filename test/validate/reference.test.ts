import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writeCrc } from "../../src/bits/crc24q.js";
import { encodeMessage, exportRinex, readOrbits, validate } from "../../src/index.js";
import { clock, ephemeris1, ephemeris2 } from "../../src/messages/tables.js";
import { asFields, asLog, asRinex, ephemeris, T_OE } from "../support/ephemerides.js";
import { broadcast } from "../support/product.js";

const SETS = [10, 18, 23].map(ephemeris);
const FIELDS = SETS.map(asFields);
const INPUTS = {
  2: asRinex(SETS, 2),
  3: asRinex(SETS, 3),
  4: asRinex(SETS, 4),
  cnav: asRinex(SETS, 4, { cnav: true }),
};
const TABLES = { ...clock, ...ephemeris1, ...ephemeris2 };

async function against(log, data, more = {}) {
  const result = await validate(log, { against: { name: "brdc.nav", data }, ...more });
  return { ...result, found: result.findings.filter(({ rule }) => rule === "reference") };
}

/** The value that a field has after the raw value has wrapped to the field's width. */
function wrapToField(name, value) {
  const { scale, width, signed } = TABLES[name];
  return Number(BigInt[signed ? "asIntN" : "asUintN"](width, BigInt(Math.round(value / scale)))) * scale;
}

test.each(Object.keys(INPUTS))("a correct broadcast agrees with RINEX %s", async (version) => {
  const { ok, reference } = await against(asLog(FIELDS), INPUTS[version], { strict: true });
  expect([ok, reference.compared, reference.notCompared]).toEqual([true, 3, 0]);
  expect(reference.largestPosition).toBeLessThan(0.1);
});

const MISTAKES = {
  "π times": (value) => value * Math.PI,
  "1/π times": (value) => value / Math.PI,
  minus: (value) => -value,
  "4 times": (value) => value * 4,
  "1/16 times": (value) => value / 16,
  "sign and magnitude": (value, { width, scale }) => (value < 0 ? -(2 ** (width - 1)) * scale - value : value),
};
/** In the fields' units: changes that move a satellite or its clock well past 10 m and 15 ns. */
// biome-ignore format: a table
const DETECTABLE_CHANGES = {
  deltaA: 101, e: 3e-5, m0: 0.004, omega: 0.004, omega0: 1e-6, i0: 2e-6, deltaN0: 2e-10, deltaOmegaDot: 4e-10, i0Dot: 8e-10,
  crs: 120, crc: 120, cus: 5e-6, cuc: 5e-6, cis: 3e-6, cic: 3e-6, af0: 2e-8, af1: 1e-11,
};

test("each common mistake is detected and diagnosed in any field that it changes enough", async () => {
  const choices = [Object.keys(DETECTABLE_CHANGES), Object.keys(MISTAKES), Object.keys(INPUTS)].map((all) =>
    fc.constantFrom(...all),
  );
  await fc.assert(
    fc.asyncProperty(...choices, async (name, words, version) => {
      const wrong = FIELDS.map((fields) => ({
        ...fields,
        [name]: wrapToField(name, MISTAKES[words](fields[name], TABLES[name])),
      }));
      const minChange = version === "cnav" ? 2 * TABLES[name].scale : DETECTABLE_CHANGES[name];
      fc.pre(wrong.every((fields, at) => Math.abs(fields[name] - FIELDS[at][name]) > minChange));
      const { found } = await against(asLog(wrong), INPUTS[version]);
      expect(found.map(({ sat, fields }) => [sat, fields])).toEqual(["G10", "G18", "G23"].map((sat) => [sat, [name]]));
      // A value that is small compared with its limit does not determine the factor.
      if (version === "cnav" || Math.abs(FIELDS[0][name]) > 4 * minChange) expect(found[0].diagnosis).toContain(words);
    }),
    { numRuns: 300 },
  );
});

describe.each(["2", "cnav"])("against RINEX %s", (version) => {
  const diagnoses = async (log) => [
    ...new Set((await against(log, INPUTS[version])).found.map(({ diagnosis }) => diagnosis)),
  ];
  const edited = (edit) => asLog(FIELDS.map((fields) => ({ ...fields, ...edit(fields) })));

  test.each([
    [({ crs, crc }) => ({ crs: crc, crc: crs }), /crs has the value of crc in brdc.nav: the two are swapped/],
    [({ deltaA }) => ({ deltaA: wrapToField("deltaA", deltaA + 26559710) }), /deltaA is the full value/],
    [({ deltaOmegaDot }) => ({ deltaOmegaDot: deltaOmegaDot - 2.6e-9 }), /deltaOmegaDot is the full value/],
    [() => ({ af0: 0 }), /af0 is zero/],
  ])("names mistake %#", async (edit, words) => {
    expect(await diagnoses(edited(edit))).toEqual([expect.stringMatching(words)]);
  });

  test.each([
    [1, "1 bit too late"],
    [-2, "2 bits too early"],
  ])("names fields that are shifted by %i", async (shift, words) => {
    const alter = (bytes, type) => {
      if (type !== 11) return bytes;
      const bits = [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");
      const moved = bits.slice(0, 82) + (shift > 0 ? "0".repeat(shift) + bits.slice(82) : bits.slice(82 - shift));
      const altered = Uint8Array.from(moved.slice(0, 276).padEnd(304, "0").match(/.{8}/g), (byte) =>
        Number.parseInt(byte, 2),
      );
      writeCrc(altered);
      return altered;
    };
    expect(await diagnoses(asLog(FIELDS, { alter }))).toEqual([expect.stringContaining(`from i0 on are ${words}`)]);
  });
});

test("a finding gives the bits that were expected", async () => {
  const { found } = await against(asLog([{ ...FIELDS[0], e: 0.25 }]), INPUTS.cnav);
  expect(found[0].expected).toContain(
    `bits ${Math.round(SETS[0].e * 2 ** 34)
      .toString(2)
      .padStart(33, "0")}`,
  );
});

test("an error along the track is given in seconds", async () => {
  // The record's t_oe is 16 s from the one that is sent, and its elements were not propagated.
  const input = INPUTS[3].replaceAll("08 00 00", "08 00 16").replaceAll("3.744000000000D+05", "3.744160000000D+05");
  const early = await against(asLog([FIELDS[0]]), input);
  expect(early.found.flatMap(({ fields }) => fields)).toContain("m0");
  const rounded = INPUTS[3].replaceAll("08 00 00", "07 59 44").replaceAll("3.744000000000D+05", "3.743840000000D+05");
  const { found } = await against(asLog([FIELDS[0]]), rounded);
  expect(found).toMatchObject([{ kind: "outcome", diagnosis: expect.stringContaining("16 s behind") }]);
});

test("a damaged record is counted with its line, and the rest are used", async () => {
  const { findings, reference } = await against(asLog(FIELDS), INPUTS[2].replace(/5\.1537\d+D/, "5.15x"));
  expect([findings.map(({ rule, where }) => `${rule} ${where}`), reference]).toMatchObject([
    ["damage brdc.nav, line 3"],
    { compared: 2, notCompared: 1 },
  ]);
});

test("it is an error if nothing was compared", async () => {
  const { found } = await against(asLog(FIELDS), asRinex([ephemeris(5)], 3));
  expect(found.map(({ kind }) => kind)).toEqual(["nothing-compared"]);
});

test("the header's ionosphere, UTC and leap seconds are compared", async () => {
  const log = broadcast({ start: "2380:370800" });
  const own = {
    name: "own.rnx",
    data: (await exportRinex(log)).replace(/> (ION|STO).*?(?=> EPH|$)/gs, "").replace(/.*LEAP SECONDS.*\n/, ""),
  };
  const kinds = async (...header) => {
    const { findings } = await validate(log, { against: [own, { name: "b", data: asRinex([], 2, { header }) }] });
    return findings.map(({ kind, fields }) => `${kind} ${fields}`);
  };
  const header = (alpha, a0, count) => [
    [`    ${alpha}  0.0000D+00  0.0000D+00  0.0000D+00`, "ION ALPHA"],
    ["    0.0000D+00  0.0000D+00  0.0000D+00  0.0000D+00", "ION BETA"],
    [`    ${a0} 0.000000000000D+00   405504     2380`, "DELTA-UTC: A0,A1,T,W"],
    [`    ${count}`, "LEAP SECONDS"],
  ];
  expect(await kinds(...header("0.0000D+00", "0.500000000000D-08", 18))).toEqual([]);
  expect(await kinds(...header("0.1211D-07", "0.500000000000D-07", 17))).toEqual([
    "ionosphere alpha0",
    "utc a0,a1,a2",
    "leap-count deltaTLs",
  ]);
});

test.each(Object.keys(INPUTS))(
  "orbit gives the messages' positions from RINEX %s, also at a time in UTC",
  async (version) => {
    const [sent] = (await readOrbits(asLog(FIELDS))).at({ week: 2380, tow: T_OE + 618 });
    const [read] = (await readOrbits(INPUTS[version])).at("2025-08-21T08:10:00Z");
    expect(Math.hypot(read.x - sent.x, read.y - sent.y, read.z - sent.z)).toBeLessThan(0.1);
    expect(read.clock).toBeCloseTo(sent.clock, 10);
  },
);

test("once a newer upload is on air, data sets from older uploads are ignored", async () => {
  const upload = { ...FIELDS[0], tOp: 373200, tOe: T_OE - 3000, tOc: T_OE - 3000, uraEd: 15 };
  const orbits = await readOrbits(asLog([FIELDS[0]]) + asLog([upload], { start: T_OE - 600 }));
  const kindsAt = (tow) => orbits.at({ week: 2380, tow })[0].notices?.map(({ kind }) => kind);
  expect([kindsAt(T_OE - 700), kindsAt(T_OE)]).toEqual([undefined, ["unhealthy"]]);
});

describe("without --against", () => {
  const kinds = async (log) => (await validate(log)).findings.map(({ rule, kind }) => `${rule} ${kind}`);
  test.each([
    [{ i0: 0.98 }, "implausible inclination"],
    [{ deltaOmegaDot: 2.6e-9 }, "implausible node-rate"],
    [{ uraNed0: -16 }, "alert accuracy"],
  ])("%o is %s", async (edit, kind) => {
    expect(await kinds(asLog([{ ...FIELDS[0], ...edit }]))).toEqual([kind]);
  });

  test("two satellites can't have the same position", async () => {
    expect(await kinds(asLog([FIELDS[0], { ...FIELDS[0], sat: "G11" }]))).toEqual(["implausible same-place"]);
  });

  test("data can't change without a new t_oe, or differ between signals", async () => {
    const changed = [{ ...FIELDS[0], af0: FIELDS[0].af0 + 1e-9 }];
    expect(await kinds(asLog([FIELDS[0]]) + asLog(changed, { start: T_OE - 1782 }))).toEqual(["data-set changed"]);
    expect(await kinds(asLog([FIELDS[0]]) + asLog(changed, { signal: 3 }))).toEqual(["data-set signals-differ"]);
  });

  test("all zeros are an alarm", async () => {
    const alter = (bytes) => {
      bytes.fill(0, 5)[4] &= 0xfc;
      writeCrc(bytes);
      return bytes;
    };
    expect(await kinds(asLog([FIELDS[0]], { alter }))).toContain("alert alarm");
  });

  const extra = (fields) =>
    asLog([FIELDS[0]]) +
    asLog([FIELDS[0]], {
      start: T_OE - 1782,
      alter: (bytes, type) => (type === 30 ? encodeMessage({ ...FIELDS[0], tow: T_OE - 1770, ...fields }) : bytes),
    });
  const almanac = (wnA, turn) => {
    const { omega0, omega, m0 } = FIELDS[0];
    const phi0 = ((omega + m0 + turn + 5) % 2) - 1;
    const packet = { prn: 0, deltaA: 0, omega0, phi0, l1Health: 0, l2Health: 0, l5Health: 0 };
    return { type: 31, wnA, tOa: 372736, almanacs: [{ ...packet, prn: 10 }, packet, packet, packet] };
  };
  test.each([
    [almanac(2380, -0.08), []],
    [almanac(2380, 0.5), ["orbit-jump reduced-almanac"]],
    [almanac(2380 % 256, -0.08), ["week WN_a"]],
    [{ type: 35, tGgto: 0, wnGgto: 2380 % 1024, gnssId: 1, a0: 0, a1: 0, a2: 0 }, ["week WN_GGTO"]],
  ])("almanacs and offsets are checked: %#", async (fields, expected) => {
    expect(await kinds(extra(fields))).toEqual(expected);
  });
});
