import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { simulate, toJunit, validate } from "../../src/index.js";
import { broadcast, cnav, read } from "../support/product.js";
import { bitsOf, flipped, line, message, messageSequence, packed, type10, type32, type33 } from "../support/wire.js";

const rulesOf = async (input, options) =>
  (await validate(input, options)).findings.map(({ severity, rule }) => `${severity} ${rule}`);
const logged = (...hexes) => hexes.map((hex) => line(hex)).join("");
const edited = (edit, changes) =>
  read(broadcast(changes))
    .messages.map(({ hex, ...fields }, at) => `${JSON.stringify({ ...fields, ...edit(fields, at) })}\n`)
    .join("");

test.each([
  ["error tow", "a count out of range", message({ type: 0, tow: 604800 })],
  [
    "error tow",
    "an odd step on L2C",
    messageSequence(2)
      .map((hex) => line(hex, { signal: 3 }))
      .join(""),
  ],
  ["error tow", "L2C's step on L5", logged(...messageSequence(20, { step: 12 }))],
  [
    "error tow",
    "a TOW count that doesn't advance",
    logged(message({ type: 0, tow: 6 }), message({ type: 15, tow: 6 })),
  ],
  ["error tow", "a count that runs backwards", messageSequence(2).reverse().join("\n")],
  ["error week", "a WN that doesn't roll over", [604794, 0, 6].map((tow) => type10({ tow })).join("\n")],
  ["error week", "a WN that isn't the container's", logged(type10({ tow: 6, wn: 352 }))],
  ["error range", "a time past the week", logged(type32({ tow: 6, tEop: 604800 }))],
  ["error range", "a leap of two seconds", logged(type33({ tow: 6, lsf: 20 }))],
  ["error range", "a UT1 field of neither convention", logged(type32({ tow: 6, ut1: 4 }))],
  ["error range", "empty UTC parameters", type33({ tow: 6, wnOt: 0, tOt: 0 })],
  ["error data-set", "a clock with another t_op", edited(({ type, tOp }) => (type === 32 ? { tOp: tOp + 300 } : {}))],
  [
    "error eop-jump",
    "two satellites' poles apart",
    edited(({ sat, type }) => (sat === "G05" && type === 32 ? { pmY: 0.36 } : {}), { satellites: ["G24", "G05"] }),
  ],
  ["warning eop-epoch", "QZSS's own epochs", broadcast({ satellites: ["J03"], faults: [{ rule: "eop-epoch" }] })],
  [
    "warning eop-leap",
    "an old ΔUT1 just after a leap second",
    logged(type32({ tow: 6, ut1: -0.5 }), type33({ tow: 12, wnLsf: 2399, dn: 4 })),
  ],
  ["warning duplicate", "a message sent twice", logged(...messageSequence(1), ...messageSequence(1))],
  ["warning damage", "a broken line", `${logged(...messageSequence(1))}2400 606 24 4 38 8b60\n`],
  [
    "warning leap-count",
    "satellites that disagree on leap seconds",
    logged(type33({ tow: 6 }), type33({ tow: 6, prn: 5, ls: 17 })),
  ],
  [
    "warning utc-offset",
    "an A1 that is far too large",
    logged(type33({ tow: 6, a1: 2 ** -40, wnOt: 2401, tOt: 600000 })),
  ],
  ["warning eop-age", "EOP for next week", logged(type32({ tow: 6 }), type33({ tow: 12, wnOt: 2401 }))],
  ["warning wn-op", "a wrong WN_op", edited(() => ({ wnOp: 1 }))],
  ["error range", "an eccentric GPS orbit", logged(type10({ tow: 6 }, [206, 33, Math.ceil(0.0301 * 2 ** 34)]))],
  ["error range", "an almanac's √A", logged(message({ type: 37, tow: 6 }, [149, 6, 5], [191, 17, 2529 * 16]))],
  [
    "error range",
    "an almanac's node moving east",
    logged(message({ type: 37, tow: 6 }, [149, 6, 5], [180, 11, 1], [191, 17, 5153 * 16])),
  ],
  ["warning data-set", "a data set outside its fit interval", logged(type10({ tow: 6000 }))],
  [
    "warning data-set",
    "a data set sent for over two hours",
    edited(() => ({ tOe: 9000, tOc: 9000 }), { duration: 7500 }),
  ],
  ["warning wn-op", "a t_op in the future", edited(() => ({ tOp: 7200 }))],
  [
    "warning interval",
    "QZSS without type 30",
    edited(({ type }) => (type === 30 ? { type: 61 } : {}), { satellites: ["J03"] }),
  ],
  [
    "warning interval",
    "a type 35 that stops",
    edited((_, at) =>
      at === 7 ? { type: 35, reserved: undefined, tGgto: 0, wnGgto: 0, gnssId: 1, a0: 0, a1: 0, a2: 0 } : {},
    ),
  ],
  [
    "warning default-message",
    "QZSS's type 0 without the alert flag",
    line(message({ type: 0, tow: 6, prn: 3 }, [39, 238, `0b${"10".repeat(119)}`]), { prn: 195, signal: 26 }),
  ],
  ["warning orbit-jump", "a clock that steps", edited((_, at) => (at >= 40 ? { af0: 1.1e-7 } : {}))],
  ["error no-messages", "no messages", "nothing here"],
])("%s: %s", async (finding, _, input) => {
  expect(await rulesOf(input)).toContain(finding);
});

test("a finding has its rule, satellite, time, location, found and expected; repeats are merged", async () => {
  const data = logged(type10({ tow: 600 }), type33({ tow: 606, dn: 9 }), type33({ tow: 612, dn: 9 }));
  expect(await validate({ name: "sim.txt", data })).toMatchObject({
    ok: false,
    messages: 3,
    findings: [
      {
        rule: "range",
        severity: "error",
        sat: "G24",
        week: 2400,
        tow: 606,
        count: 2,
        where: "sim.txt, line 2",
        found: "DN 9",
        expected: "1 to 7",
      },
    ],
  });
});

test("a bad message between good ones in a bit stream is a crc error", async () => {
  const { findings } = await validate(packed(flipped(messageSequence(4).map(bitsOf).join(""), 603)));
  expect(findings[0]).toMatchObject({ rule: "crc", unit: "bit", at: 600, count: 1 });
});

test("a gap is a gap warning, not an interval warning; it fails under strict unless ignored", async () => {
  const gapped = `${broadcast()}`.split("\n").toSpliced(10, 30).join("\n");
  expect(await rulesOf(gapped)).toEqual(["warning gap"]);
  const oks = await Promise.all(
    [{}, { strict: true }, { strict: true, ignore: ["gap"] }].map(
      async (options) => (await validate(gapped, options)).ok,
    ),
  );
  expect(oks).toEqual([true, false, true]);
  await expect(validate(gapped, { ignore: ["gaps"] })).rejects.toThrow(/choose from crc/);
});

test("a pass says what was and wasn't checked, for files in any order", async () => {
  const { findings, checked, unchecked } = await validate(
    ["2400:7200", "2400:3600"].map((start) => ({ name: start, data: broadcast({ start }) })),
  );
  expect(findings).toEqual([]);
  expect(checked).toEqual(expect.arrayContaining(["crc", "tow", "data-set", "eop-epoch"]));
  expect(unchecked.map(({ rule }) => rule)).toEqual([
    "eop-leap",
    "iers",
    "leap-date",
    "stale-leap",
    "leap-disputed",
    "default-message",
    "reference",
    "coding",
  ]);
});

test("JUnit has a case for each rule, and a file's name stays text", async () => {
  const xml = toJunit(await validate({ name: '<a href="x">&\x01', data: broadcast({ faults: [{ rule: "crc" }] }) }));
  expect(xml).toContain('tests="30" failures="1"');
  expect(xml).toMatch(/name="crc"><failure .*&#60;a href=&#34;x&#34;&#62;&#38;\\u0001, line 11/);
  expect(xml).toMatch(/name="gap"><system-out>.*name="iers"><skipped /s);
});

test.each(readdirSync("scenarios"))("%s passes under strict once its faults are removed", async (name) => {
  const scenario = { ...JSON.parse(readFileSync(`scenarios/${name}`, "utf8")), faults: [] };
  expect((await validate(simulate(scenario), { strict: true })).findings).toEqual([]);
});

test("a day of both systems has valid orbits, and a short log needs no type 33", async () => {
  const day = await validate(broadcast({ start: "2400:580000", duration: 86400, satellites: ["G03", "J03"] }));
  expect([day.findings, day.checked.includes("orbit-jump")]).toEqual([[], true]);
  const withoutUtc = `${broadcast({ faults: [{ rule: "no-utc" }] })}`.split(/(?<=\n)/);
  expect(await Promise.all([23, 24].map((count) => rulesOf(withoutUtc.slice(0, count).join(""))))).toEqual([
    [],
    ["warning no-utc"],
  ]);
});

test("a midi almanac far from its ephemeris is its sender's fault, unless all senders agree", async () => {
  // Circles in the plane of a GPS almanac's reference, whose node drifts as the ephemeris's does.
  const ephemeris = logged(
    type10({ tow: 6 }),
    message({ type: 11, tow: 12 }, [83, 33, Math.round(0.3 * 2 ** 32)]),
    message({ type: 35, tow: 18 }),
  );
  const almanac = (prn, m0) =>
    logged(
      message(
        { prn, type: 37, tow: 24 },
        [128, 13, 2400],
        [149, 6, 24],
        [180, 11, -22],
        [191, 17, 82458],
        [240, 16, m0],
      ),
    );
  const blamed = async (...lines) =>
    (await validate(ephemeris + lines.join(""))).findings
      .filter(({ rule }) => rule === "orbit-jump")
      .map(({ sat }) => sat);
  // One bit of M0 is 2.5 km.
  expect(await blamed(almanac(11, 38), almanac(12, 41))).toEqual(["G12"]);
  expect(await blamed(almanac(11, 99), almanac(12, 99))).toEqual(["G24"]);
});

test.each([
  [["crc"], [], true],
  [["crc", "gap"], ["--strict"], true],
  [["crc"], ["--strict"], false],
  [["crc", "prn"], [], false],
  [["gap"], [], false],
])("expecting %j of a flipped bit, with %j", (rules, more, ok) => {
  const { status, stdout } = cnav(
    ["validate", "-", "--junit", "-", ...rules.flatMap((rule) => ["--expect", rule]), ...more],
    broadcast({ faults: [{ rule: "crc" }] }),
  );
  expect([status, stdout.includes("<failure")]).toEqual([Number(!ok), !ok]);
});

test("in text output, one fault on eleven satellites is one entry, and the verdict comes last", () => {
  const satellites = Array.from({ length: 11 }, (_, at) => `G${at + 11}`);
  const faulty = broadcast({ satellites, faults: satellites.map((sat) => ({ rule: "gap", sat })) });
  const { stdout } = cnav(["validate", "-"], faulty);
  expect(stdout.replace(/\s+/g, " ")).toMatch(
    new RegExp(
      `^warning gap: ${satellites.join(" ")}, 11 times; .* on L5 expected 6 s Not checked: .* PASS: 0 errors, 1 warning in 869 messages $`,
    ),
  );
  expect(JSON.parse(cnav(["validate", "-", "--json"], faulty).stdout).findings).toHaveLength(11);
  const unpaired = cnav(
    ["ut1", "-"],
    broadcast({ satellites, faults: satellites.map((sat) => ({ rule: "no-utc", sat })) }),
  );
  expect(unpaired.stderr).toContain(`G11: no type 33 was received; likewise ${satellites.slice(1).join(" ")}\n`);
});
