// Comparisons with RINEX beyond the orbit and clock. The RINEX is written here, without src.
import { describe, expect, test } from "vitest";
import { encodeMessage, validate } from "../../src/index.js";
import { asEarlierRinex, asFields, asLog, asRinex, ephemeris, T_OE } from "../support/ephemerides.js";

const SETS = [10, 18].map(ephemeris);
const [G10, G18] = SETS.map(asFields);
const LEGACY = asRinex(SETS, 4);
const CNAV = asRinex(SETS, 4, { cnav: true });
const EARLIER = asEarlierRinex(SETS);

const cells = (...values) =>
  values
    .map((value) =>
      value
        .toExponential(12)
        .replace(/e(.)(\d)$/, "e$10$2")
        .padStart(19),
    )
    .join("");

function line(fields, index = 0) {
  const message = { ...G10, tow: T_OE - 1782 + 6 * index, ...fields };
  const prn = Number(message.sat.slice(1)) + (message.sat[0] === "J" ? 192 : 0);
  return `2380\t${message.tow}\t${prn}\t4\t38\t${Buffer.from(encodeMessage(message)).toString("hex")}\n`;
}

const withMessages = (...messages) => asLog([G10]) + messages.map(line).join("");
const check = (log, data) => validate(log, { against: { name: "brdc.rnx", data } });
const findingsOf = async (log, data) => (await check(log, data)).findings.filter(({ rule }) => rule === "reference");
const wrongFields = async (log, data) => (await findingsOf(log, data)).flatMap(({ fields }) => fields);

describe("a data set", () => {
  test.each([
    [{ tOp: 360000 }, []],
    [{ tOp: 360000, iscL5I5: 1e-9 }, ["iscL5I5"]],
    [{ uraEd: 1 }, ["uraEd"]],
    [{ l2Health: 1, l5Health: 1 }, ["l2Health", "l5Health"]],
    [{ integrityFlag: 1 }, ["integrityFlag"]],
    [{ wnOp: 3 }, ["wnOp"]],
  ])("with %o against a CNAV record is wrong in %j", async (edit, fields) => {
    const withFlags = CNAV.replaceAll("2.380000000000D+03\n", `2.380000000000D+03${cells(0)}\n`);
    expect(await wrongFields(asLog([{ ...G10, ...edit }]), withFlags)).toEqual(fields);
  });

  test.each([
    [{ crs: G10.crs + 0.02, l2Health: 1, iscL2C: 1e-9 }, [], []],
    [{ crs: G10.crs + 0.05 }, ["crs"], []],
    [{ tGd: 1e-9 }, ["tGd"], ["tGd"]],
    [{ l1Health: 1 }, ["l1Health"], ["l1Health"]],
  ])(
    "with %o is wrong in %j against a legacy record of its t_oe, and in %j against another",
    async (edit, same, other) => {
      const log = asLog([{ ...G10, ...edit }]);
      expect([await wrongFields(log, LEGACY), await wrongFields(log, EARLIER)]).toEqual([same, other]);
    },
  );

  test("may have the delays of any version of its record", async () => {
    const lines = asRinex([SETS[0]], 4, { cnav: true }).split("\n").slice(2);
    lines[8] = `    ${cells(2 ** -30, 0, 0, 0)}`;
    for (const iscL1Ca of [0, 2 ** -30])
      expect(await wrongFields(asLog([{ ...G10, iscL1Ca }]), CNAV + lines.join("\n"))).toEqual([]);
  });

  test.each([CNAV, EARLIER])("of another satellite gives only that finding: %#", async (input) => {
    expect(await findingsOf(asLog([{ ...G18, sat: "G10" }]), input)).toMatchObject([
      { kind: "other-satellite", sat: "G10", fields: [], diagnosis: "G10 sends G18's data" },
    ]);
  });

  test("has its clock block compared in every type", async () => {
    const log = withMessages({ type: 36, text: "", page: 0, af2: 1e-17 });
    expect(await findingsOf(log, CNAV)).toMatchObject([{ fields: ["af2"], found: expect.stringContaining("type 36") }]);
  });
});

describe("type 32", () => {
  const EOP = {
    type: 32,
    tEop: 432000,
    pmX: 0.22,
    pmXDot: 5e-4,
    pmY: 0.4,
    pmYDot: -1e-3,
    deltaUt1: 0.08,
    deltaUt1Dot: 1e-3,
  };
  const input = `${CNAV}> EOP G05 CNVX
    2025 08 22 00 00 00${cells(0.22, 5e-4, 0)}
${" ".repeat(23)}${cells(0.4, -1e-3, 0)}
    ${cells(360000, 0.08, 1e-3, 0)}\n`;

  test.each([
    [{ pmX: 0, pmY: 0 }, "pmX, pmY are zero: the values in brdc.rnx have not been filled in"],
    [{ deltaUt1: -0.08 }, "deltaUt1 is minus the value in brdc.rnx: the sign is reversed"],
    [{ pmX: 0.4, pmY: 0.22 }, "pmX has the value of pmY in brdc.rnx: the two are swapped"],
    [{ pmX: 0, deltaUt1: -0.08 }, undefined],
  ])("with %o has the diagnosis %s", async (edit, diagnosis) => {
    const findings = await findingsOf(withMessages({ ...EOP, ...edit }), input);
    expect(findings.map((finding) => finding.diagnosis)).toEqual([diagnosis]);
  });

  test.each([300000, 400000])("quotes the record on air, not one of the same epoch sent at %i", async (sent) => {
    const other = input.slice(CNAV.length).replace(cells(0.22), cells(0.23)).replace(cells(360000), cells(sent));
    const findings = await findingsOf(withMessages({ ...EOP, pmX: 0 }), CNAV + other + input.slice(CNAV.length));
    expect(findings).toMatchObject([{ expected: expect.stringContaining("pmX 0.22 ") }]);
  });

  test.each([
    [{}, []],
    [{ deltaUt1: 0.08 - 18, convention: "ut1-gps" }, []],
    [{ deltaUt1: 0.081 - 18, convention: "ut1-gps" }, ["deltaUt1"]],
    [{ pmX: 0.22001, deltaUt1Dot: 0 }, ["pmX", "deltaUt1Dot"]],
    [{ tEop: 345600, deltaUt1: 0.085, pmX: 0.25 }, []],
    [{ tEop: 345600, deltaUt1: 0.095, pmY: 0.46 }, ["pmY", "deltaUt1"]],
  ])("with %o is wrong in %j", async (edit, fields) => {
    expect(await wrongFields(withMessages({ ...EOP, ...edit }), input)).toEqual(fields);
  });

  test("is listed if it was not compared, with the reason", async () => {
    const skipped = async (log, data) =>
      (await check(log, data)).reference.skipped.filter(({ kind }) => kind === "eop");
    expect(await skipped(withMessages(EOP), input)).toEqual([]);
    expect(await skipped(withMessages(), input)).toEqual([{ kind: "eop", types: [32], reason: "the log has none" }]);
    expect(await skipped(withMessages(EOP), CNAV)).toMatchObject([
      { reason: expect.stringContaining("no GPS EOP record") },
    ]);
  });
});

describe("type 33", () => {
  const UTC = {
    type: 33,
    a0: 1e-9,
    a1: 0,
    a2: 0,
    tOt: 432000,
    wnOt: 2380,
    deltaTLs: 18,
    wnLsf: 2399,
    dn: 4,
    deltaTLsf: 19,
  };
  const input = (week) =>
    `${asRinex(SETS, 4, { cnav: true, header: [[`    18    19${week.padStart(6)}     4`, "LEAP SECONDS"]] })}> STO G05 CNVX
    2025 08 22 00 00 00 GPUT
    ${cells(360000, 1e-9, 0, 0)}\n`;

  test("is diagnosed against the CNAV record, not a later legacy one", async () => {
    const legacy = `> STO G05 LNAV\n    2025 08 22 00 00 00 GPUT\n    ${cells(366000, 2 ** -29, 0, 0)}\n`;
    expect(await findingsOf(withMessages({ ...UTC, a0: -1e-9 }), input("2399") + legacy)).toMatchObject([
      { diagnosis: "a0 is minus the value in brdc.rnx: the sign is reversed" },
    ]);
  });

  test.each([
    [{}, []],
    [{ a0: 2e-9 }, ["a0"]],
    [{ wnLsf: 2399 % 256 }, ["wnLsf"]],
    [{ wnLsf: 2400, dn: 5 }, ["wnLsf", "dn"]],
    [{ deltaTLsf: 18 }, ["deltaTLsf"]],
  ])("with %o is wrong in %j, whether or not the header's week is truncated", async (edit, fields) => {
    for (const week of ["2399", "95"])
      expect(await wrongFields(withMessages({ ...UTC, ...edit }), input(week))).toEqual(fields);
  });
});

test("QZSS's two ionospheres are compared apart", async () => {
  const record = (alpha0, code) =>
    `> ION J03 CNVX\n    2025 08 21 07 00 00${cells(alpha0, 0, 0)}\n    ${cells(0, 0, 0, 0)}\n    ${cells(0, code)}\n`;
  const input = CNAV + record(1e-8, 0) + record(2e-8, 1);
  const kinds = async (wide, japan) => {
    const log = withMessages({ sat: "J03", type: 30, alpha0: wide }, { sat: "J03", type: 61, alpha0: japan });
    return (await findingsOf(log, input)).map(({ kind, fields }) => `${kind} ${fields}`);
  };
  expect(await kinds(1e-8, 2e-8)).toEqual([]);
  expect(await kinds(2e-8, 1e-8)).toEqual(["ionosphere alpha0", "japan-ionosphere alpha0"]);
});

describe("a midi almanac", () => {
  const { sqrtA, omegaDot } = SETS[1];
  const tOa = 372736;
  const almanac = {
    ...G18,
    ...{ sat: "G10", af0: G10.af0, af1: G10.af1, type: 37, prnA: 18, wnA: 2380, tOa, sqrtA, deltaI: G18.i0 - 0.3 },
    ...{ omegaDot: omegaDot / Math.PI, almanacAf0: G18.af0, almanacAf1: 0 },
    m0: G18.m0 + (Math.sqrt(3.986005e14 / sqrtA ** 6) * (tOa - T_OE)) / Math.PI,
  };

  test.each([
    [{}, []],
    [{ omega0: -G18.omega0 }, ["omega0"]],
    [{ almanacAf0: 0 }, ["almanacAf0"]],
    [{ prnA: 5 }, []],
  ])("with %o is wrong in %j", async (edit, fields) => {
    expect(await wrongFields(withMessages({ ...almanac, ...edit }), LEGACY)).toEqual(fields);
  });
});
