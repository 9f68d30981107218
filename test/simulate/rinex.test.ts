import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { DataError, readNavigation, simulate, validate } from "../../src/index.js";
import { asRinex, ephemeris, T_OE } from "../support/ephemerides.js";
import { bytesOf, cnav, read, scratchFolder, vector } from "../support/product.js";

const SETS = [3, 8].map(ephemeris);
const RINEX = asRinex(SETS, 3);
const EOP = { ut1MinusUtc: -0.4, xp: 0.2 };
const folder = scratchFolder(afterAll);
const generate = async (scenario, rinex = RINEX, options = {}) =>
  bytesOf([...simulate(scenario, { navigation: await readNavigation(rinex), ...options })]);

test.each([2, 3, 4])("RINEX %i gives ten minutes of every satellite, and one warning", async (version) => {
  const [against, warnings] = [asRinex(SETS, version), []];
  const log = await generate({}, against, { onWarning: (text, kind) => warnings.push([kind, text]) });
  const { messages } = read(log);
  expect(messages).toHaveLength(200);
  expect(messages[0]).toMatchObject({ sat: "G03", week: 2380, tow: T_OE + 6, type: 10, tOe: T_OE, tOp: T_OE - 5400 });
  expect(messages[0].e).toBeCloseTo(SETS[0].e, 9);
  expect(new Set(messages.flatMap(({ prnA }) => prnA ?? []))).toEqual(new Set([3, 8]));
  expect(warnings).toEqual([["missing-records", expect.stringMatching(/EOP.*UTC.*ionosphere.*CNAV/)]]);
  expect((await validate(log, { against, strict: true })).findings).toEqual([]);
});

test("a lone legacy record covers its four hours with valid data sets", async () => {
  const log = await generate({ start: `2380:${T_OE - 7200}`, duration: 14400, signal: "L2C", eop: EOP });
  expect((await validate(log, { against: RINEX, strict: true })).findings).toEqual([]);
});

test.each([
  [{ satellites: ["G09"] }, /no ephemeris of G09; it has G03 G08/],
  [{ start: "2381:0" }, /covers no satellite from 2381:0 to 2381:600; .* 2380:367200 to 2380:381600/],
  [{ start: "2020-01-01T00:00:00Z" }, /2380:381600 \(2025-08-21T05:59:42Z to 2025-08-21T09:59:42Z\)/],
  [{ satellites: ["G03"], start: `2380:${T_OE}`, duration: 9000 }, /no data set of G03 for 2380:381600/],
])("%j is not covered", async (scenario, message) => {
  await expect(generate(scenario)).rejects.toThrow(message);
});

test("an input with no ephemeris is refused", async () => {
  for (const input of [asRinex([], 4), vector("leap-second.ubx"), ""])
    await expect(readNavigation(input)).rejects.toThrow(DataError);
});

test.each(["crc", "week", "data-set", "eop-epoch", "eop-jump", "interval", "no-utc", "orbit-jump"])(
  "the fault %s goes on top",
  async (rule) => {
    const { findings } = await validate(await generate({ eop: EOP, faults: [{ rule }] }));
    expect(findings.map((finding) => finding.rule)).toContain(rule);
  },
);

test("a leap second goes on top", async () => {
  const log = await generate({ eop: EOP, leap: { date: "2025-08-31" } });
  expect(read(log).messages.find(({ type }) => type === 33)).toMatchObject({
    deltaTLs: 18,
    deltaTLsf: 19,
    wnLsf: 2382,
    dn: 1,
  });
  expect((await validate(log, { strict: true })).findings).toEqual([]);
});

test("the command takes gzipped RINEX, a pipe, or a scenario that names the file", async () => {
  writeFileSync(join(folder, "sky.rnx.gz"), gzipSync(RINEX));
  writeFileSync(join(folder, "sky.json"), '{ "navigation": "sky.rnx.gz" }');
  const expected = `${await generate({ satellites: ["G08"], duration: 60 })}`;
  for (const path of [join(folder, "sky.rnx.gz"), join(folder, "sky.json"), "-"])
    expect(`${cnav(["simulate", path, "--sat", "G08", "--duration", "60"], RINEX).stdout}`).toBe(expected);
});
