import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { all, broadcast, cnav, ORDINARY } from "./support/product.js";
import { NOON, upload } from "./support/uploads.js";
import { type32, type33 } from "./support/wire.js";

const log = broadcast();
const pairHexes = [type32({ tow: 6, prn: 3 }), type33({ tow: 12, prn: 3 })];
const ENTRIES = {
  decodeMessage: (options) => library.decodeMessage(pairHexes[0], options),
  pairMessages: (options) => library.pairMessages(...pairHexes.map((hex) => library.decodeMessage(hex)), options),
  Decoder: (options) => new library.Decoder(options).push(log),
  EopTracker: (options) => new library.EopTracker(options).pairs(),
  OrbitTracker: (options) => new library.OrbitTracker(options).satellites,
  readEop: async (options) => (await library.readEop(log, options)).at("2400:4000"),
  readOrbits: async (options) => (await library.readOrbits(log, options)).atEpochs(),
  exportRinex: (options) => library.exportRinex(log, { ...options, date: new Date(0) }),
  exportEphemerides: (options) => library.exportEphemerides(log, options),
  diff: (options) => all(library.diff(log, log, options)),
  ...Object.fromEntries(
    [library.inspect, library.validate, library.exportFinals, library.report].map((call) => [
      call.name,
      (options) => call(log, options),
    ]),
  ),
  ...Object.fromEntries(
    [library.readMessages, library.replay, library.replayMessages, library.followEop].map((call) => [
      call.name,
      (options) => all(call(log, options)),
    ]),
  ),
};

test.each(Object.entries(ENTRIES))("%s takes any letter case, and refuses other values", async (_, call) => {
  const canonical = { system: "gps", signal: "L5", convention: "ut1-utc", pairing: "loose" };
  expect(await call({ system: "GPS", signal: "l5", convention: "UT1-UTC", pairing: "Loose" })).toEqual(
    await call(canonical),
  );
  for (const invalid of [
    { system: "galileo" },
    { convention: "utc" },
    { pairing: true },
    { week: 1.5 },
    { maxAge: "1" },
  ])
    await expect((async () => call(invalid))()).rejects.toThrow(library.UsageError);
});

test("output formats and frames take any letter case too", async () => {
  expect([...library.simulate(ORDINARY, { to: "UBX" })]).toEqual([...library.simulate(ORDINARY, { to: "ubx" })]);
  const at = (await library.readEop(log)).at("2400:4000");
  expect(library.frameMatrix("ITRS", "Teme", at)[0][0]).toBeCloseTo(library.frameMatrix("itrs", "teme", at)[0][0], 15);
});

test("pairing names the weakest kind to accept", async () => {
  const loose = upload({ sat: "J03", receivedAt: NOON, utcEpoch: NOON });
  const kindsOf = async (pairing) =>
    (await library.readEop(loose + log, { pairing })).pairs().map((pair) => pair.pairing);
  expect([await kindsOf(undefined), await kindsOf("upload")]).toEqual([["upload", "loose"], ["upload"]]);
});

test.each([
  "export --to rinex --max-age 5",
  "replay --raw --confirmed",
  "info --json --pairing loose",
  "orbit --confirmed",
])("cnav %s warns that the flag is ignored", (args) => {
  expect(cnav([...args.split(" "), "-"], log)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("is ignored"),
  });
});
