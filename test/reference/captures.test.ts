import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { encodeMessage, exportRinex, IersTable, readEop, series, validate } from "../../src/index.js";
import { expectRow } from "../support/expected.js";
import { cnav, jsonLines, read } from "../support/product.js";
import { describeReference, LIVE, reference, referencePath } from "../support/reference.js";

const COUNTS = [
  [LIVE[0], "hex", 5231, 0],
  [LIVE[1], "hex", 3475, 0],
  [LIVE[2], "hex", 6376, 0],
  [LIVE[3], "hex", 4160, 0],
  ["captures/2026-04-18-gps.ubx", "ubx", 4806, 0],
  ["captures/2023-09-19-gps-qzss.ubx", "ubx", 36, 0],
  ["captures/spirent-2023-01-08.ubx", "ubx", 1169, 0],
  ["captures/2025-05-23-mixed.sbf", "sbf", 1, 0],
  // Three CNAV records have a line feed turned into CR LF: two of log 1530, and one of log 1066.
  ["captures/novatel-qzss.bin", "novatel", 12, 3],
  ["captures/novatel-manual.asc", "novatel", 4, 0],
  ["captures/spirent-l5-prn25.bin", "records", 26, 0],
];
const table = () => new IersTable(`${reference("captures/finals2000A.excerpt")}`);
const errorsOf = async (name, options) =>
  (await validate(reference(name), options)).findings
    .filter(({ severity }) => severity === "error")
    .map(({ rule }) => rule);

/** The numbers of each CNAV ephemeris, by satellite, epoch and t_op. */
function ephemerides(text) {
  const records = text.split(/^> /m).filter((record) => /^EPH ... CNAV/.test(record));
  return new Map(
    records.map((record) => {
      const lines = record.trimEnd().split("\n").slice(1);
      const cells = lines.flatMap((line) => line.padEnd(80).slice(4).match(/.{19}/g));
      return [`${lines[0].slice(0, 23)} ${Number(cells[12])}`, cells.slice(1).map(Number)];
    }),
  );
}

describeReference("a real log whose line feeds became CR LF", () => {
  test("gets a warning, and undoing the conversion recovers its three lost messages", () => {
    const log = reference("captures/novatel-qzss.bin");
    expect(read(log).warnings.join()).toContain("each LF has become CR LF");
    const { hexes, rejected, warnings } = read(Buffer.from(log.toString("latin1").replaceAll("\r\n", "\n"), "latin1"));
    expect([hexes.length, rejected, warnings]).toEqual([15, 0, []]);
  });
});

describeReference("GPSTk's messages through the leap second of 2016", () => {
  test.each([
    ["G32", "1929:518400", 86382.5921964802],
    ["G32", "1930:16", 86398.5912595337],
    ["G32", "1930:17", 86399.5912595198],
    ["G32", "1930:18", 0.5912595058],
    ["G15", "1930:82800", 82782.5902221216],
  ])("%s at %s gives GPSTk's own UT1 to 1 ns", async (sat, time, secondOfDay) => {
    const tracker = await readEop(reference("captures/2016-12-31-leap-second.txt"));
    expect(Math.abs(tracker.at(time, sat).ut1SecondOfDay - secondOfDay)).toBeLessThan(1e-9);
  });
});

describeReference("live signal against its own ephemerides", () => {
  const ephemerides = () => `${reference("captures/2025-08-21-ephemerides.rnx")}`;
  const isContentFinding = ({ rule }) => ["reference", "coding", "implausible"].includes(rule);

  test.each([true, false])("agrees, with CNAV records: %s", async (withCnav) => {
    const against = withCnav ? ephemerides() : ephemerides().replace(/> EPH [GJ]\d\d CNAV\n(.*\n){9}/g, "");
    const result = await validate(
      LIVE.slice(2).map((name) => ({ name, data: reference(name) })),
      { against },
    );
    expect([result.findings.filter(isContentFinding), result.reference.compared]).toEqual([[], 14]);
  });

  const dumps = ["l2c-telemetry", "l2c-tracking", "l5-telemetry", "l5-tracking"].map(
    (name) => `sdr/gnss-sdr-${name}.dat`,
  );
  const others = [
    "captures/2026-04-18-gps.ubx",
    "captures/2023-09-19-gps-qzss.ubx",
    "sdr/dsp-tools-l5i.txt.gz",
    "sdr/dsp-tools-l2cm.txt.gz",
  ];
  test.each([...LIVE, ...dumps, ...others])("%s is neither miscoded nor implausible", async (name) => {
    expect((await validate(reference(name))).findings.filter(isContentFinding)).toEqual([]);
  });
});

describeReference("other people's recordings", () => {
  test.each(COUNTS)("%s is %s with %i messages, and survives decode and encode", (name, format, count, rejected) => {
    const result = read(reference(name));
    expect([result.format, result.messages.length, result.rejected]).toEqual([format, count, rejected]);
    const rebuilt = result.messages.map(({ hex, ...fields }) =>
      Buffer.from(encodeMessage(JSON.parse(JSON.stringify(fields))))
        .toString("hex")
        .slice(0, 75),
    );
    expect(rebuilt).toEqual(result.hexes);
  });

  test.each(LIVE)("%s comes back byte for byte through the commands", (name) => {
    expect(
      cnav(["encode", "-"], cnav(["decode", referencePath(name), "--json"]).bytes).bytes.equals(reference(name)),
    ).toBe(true);
  });

  test("the results match every row of every expected file, directly and through exported RINEX", async () => {
    const names = ["captures", "vectors"].flatMap((folder) =>
      readdirSync(referencePath(folder))
        .filter((name) => name.endsWith(".expected.jsonl"))
        .map((name) => `${folder}/${name}`),
    );
    expect(names).toHaveLength(6);
    for (const name of names) {
      const log = reference(name.replace(".expected.jsonl", ".txt"));
      const [direct, exported] = [await readEop(log), await readEop(await exportRinex(log))];
      for (const { pairing, ...row } of jsonLines(reference(name))) {
        expectRow(direct.at(row, row.sat), { ...row, ...(pairing && { pairing }) });
        expectRow(exported.at(row, row.sat), row);
        expect(exported.at(row).ut1MinusGps).toBeCloseTo(direct.at(row).ut1MinusGps, 9);
      }
    }
  });

  test("the command gives UT1 from an hour of live signal", () => {
    const [row] = jsonLines(reference("captures/2025-08-21-gps-cnav.expected.jsonl"));
    expectRow(
      JSON.parse(
        cnav(["ut1", referencePath(LIVE[2]), "--sat", row.sat, "--at", `${row.week}:${row.tow}`, "--json"]).stdout,
      ),
      row,
    );
  });

  test("types 10, 11 and 30, as exported, agree with cssrlib's RINEX", async () => {
    const ours = ephemerides(await exportRinex(LIVE.slice(2).map((name) => ({ name, data: reference(name) }))));
    const theirs = ephemerides(`${reference("captures/2025-08-21-ephemerides.rnx")}`);
    // One for each satellite in the captures; the file also has sets that were sent before their hour.
    expect(ours.size).toBe(14);
    // The transmission time is left out: it depends on which repeat of the message a program picks.
    const TRANSMISSION = 31;
    for (const [key, values] of ours) {
      theirs.get(key).forEach((value, at) => {
        if (at !== TRANSMISSION)
          expect(Math.abs(values[at] - value), `${key}, number ${at}`).toBeLessThanOrEqual(2e-12 * Math.abs(value));
      });
    }
  });

  test("the simulator's dump agrees with its own listing", () => {
    const of = (wanted) =>
      read(reference("captures/spirent-l5-prn25.bin")).messages.find(({ type }) => type === wanted);
    const listed = ["0.10612583160400391", "0.4459381103515625", "-0.25315952301025391", "-0.00046199560165405273"].map(
      Number,
    );
    expect([of(32).pmX, of(32).pmY, of(32).deltaUt1, of(32).deltaUt1Dot]).toEqual(listed);
    expect([of(32).tEop, of(33).tOt, of(15).text]).toEqual([259200, 507904, "Spirent Communications L2C te"]);
  });

  test.each(["captures/2026-04-18-gps.ubx", "captures/BRD400DLR_S_20260680000_01D_MN.rnx.gz"])(
    "%s gives UT1 within 1 ms of the IERS",
    async (name) => {
      const [tracker, iers] = [await readEop(reference(name)), table()];
      expect(tracker.pairs().length).toBeGreaterThan(1);
      for (const pair of tracker.pairs())
        expect(Math.abs(iers.difference(tracker.evaluate(pair, pair.complete)).ut1MinusIers)).toBeLessThan(1e-3);
    },
  );

  test.each([...LIVE, "captures/2026-04-18-gps.ubx", "captures/BRD400DLR_S_20260680000_01D_MN.rnx.gz"])(
    "the bounds of %s cover the IERS's values for 30 days",
    async (name) => {
      const [tracker, iers] = [await readEop(reference(name)), table()];
      for (const pair of tracker.pairs()) {
        for (const days of [0, 1, 3, 7, 30]) {
          const seconds = pair.complete.tow + 86400 * days;
          const result = tracker.evaluate(pair, {
            week: pair.complete.week + Math.floor(seconds / 604800),
            tow: seconds % 604800,
          });
          const { ut1MinusIers, xpMinusIers, ypMinusIers } = iers.difference(result);
          expect(Math.abs(ut1MinusIers)).toBeLessThan(result.ut1Bound);
          expect(Math.max(Math.abs(xpMinusIers), Math.abs(ypMinusIers))).toBeLessThan(result.poleBound);
        }
      }
    },
  );

  test.each([...LIVE, "captures/2026-04-18-gps.ubx", "captures/BRD400DLR_S_20260680000_01D_MN.rnx.gz"])(
    "cnav ut1 on %s is confirmed with no notice, and the IERS's values lie within its protection level",
    (name) => {
      const rows = jsonLines(
        cnav(["ut1", referencePath(name), "--iers", referencePath("captures/finals2000A.excerpt"), "--json"]).stdout,
      );
      expect(new Set(rows.map(({ sat }) => sat)).size).toBeGreaterThan(1);
      for (const row of rows) {
        expect([row.status, row.notices]).toEqual(["confirmed", undefined]);
        expect(Math.abs(row.ut1MinusIers)).toBeLessThan(row.ut1Protection);
        expect(Math.max(Math.abs(row.xpMinusIers), Math.abs(row.ypMinusIers))).toBeLessThan(row.poleProtection);
      }
    },
  );

  test("the IERS table is read as the reference program reads it", () => {
    for (const row of jsonLines(reference("vectors/leap-2016.expected.jsonl"))) {
      const { ut1MinusUtc, xp } = table().at(row.utc);
      expect(ut1MinusUtc - row.ut1MinusUtc + row.ut1MinusGps).toBeCloseTo(row.iers.ut1MinusGps, 6);
      expect(xp).toBeCloseTo(row.iers.xp, 5);
    }
  });

  test("the unusual captures are identified correctly", async () => {
    expect(read(reference("captures/spirent-2023-01-08.ubx")).conventions).toEqual(["ut1-gps"]);
    expect(read(reference("captures/2025-08-21-gps-lnav.txt")).problem).toMatch(/legacy/);
    expect((await readEop(reference("captures/2023-09-19-gps-qzss.ubx"))).pairs()).toEqual([]);
  });

  test.each([...LIVE, "captures/2026-04-18-gps.ubx", "vectors/leap-2016.txt", "vectors/leap-2016-ut1-gps.txt"])(
    "%s validates with no error",
    async (name) => {
      expect(await errorsOf(name, { iers: table() })).toEqual([]);
    },
  );

  test.each([...LIVE, "captures/2026-04-18-gps.ubx"])("%s has no warning but gaps and QZSS's epochs", async (name) => {
    const { findings } = await validate(reference(name));
    expect(findings.filter(({ rule }) => rule !== "gap" && rule !== "eop-epoch")).toEqual([]);
  });

  test.each(["spirent-l5-prn25.bin", "spirent-2023-01-08.ubx"])("%s fails eop-epoch", async (name) => {
    expect(await errorsOf(`captures/${name}`)).toContain("eop-epoch");
  });

  test.each(["crc", "data-set", "eop-epoch", "eop-jump", "eop-leap", "prn", "range", "tow"])(
    "faults/%s.txt fails that rule",
    async (rule) => {
      expect(await errorsOf(`vectors/faults/${rule}.txt`)).toContain(rule);
    },
  );

  test.each([
    ["as it is", () => reference("vectors/leap-2016.txt")],
    ["without its time columns", () => `${reference("vectors/leap-2016.txt")}`.replace(/^\S+\t\s*\S+\t/gm, "")],
    ["as bare hex", () => `${reference("vectors/leap-2016.txt")}`.replace(/.*\t/g, "")],
    ["as SBF", () => reference("vectors/leap-2016.sbf")],
  ])("leap-2016 %s never steps by 0.1 ms, and matches its expected rows", async (_, load) => {
    const tracker = await readEop(load());
    const values = [...series(tracker, "1929:601200", "1930:3600", 0.5)].map(({ ut1MinusGps }) => ut1MinusGps);
    expect(Math.max(...values.slice(1).map((value, at) => Math.abs(value - values[at])))).toBeLessThan(1e-4);
    for (const row of jsonLines(reference("vectors/leap-2016.expected.jsonl")))
      expectRow(tracker.at(row, row.sat), row);
  });
});
