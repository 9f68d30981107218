import { expect, test } from "vitest";
import { readNavigation, readOrbits, simulate, validate } from "../../src/index.js";
import { bytesOf, read } from "../support/product.js";
import { describeReference, reference } from "../support/reference.js";

const RINEX = "captures/2025-08-21-ephemerides.rnx";
/** The file has no ionosphere, flags or reserved bits. The rest describe the log, not the data. */
const NOT_IN_RINEX =
  /^(alpha\d|beta\d|integrityFlag|l2cPhasing|reserved|hex|tow|towCount|gpsTime|file|line|byte|location|weekSource|signal)$/;
const generate = async (rinex, scenario) =>
  bytesOf([...simulate(scenario, { navigation: await readNavigation(rinex), to: "ubx" })]);

describeReference("a broadcast from RINEX", () => {
  test.each(["gps", "qzss"])("types 10, 11 and 30 equal the live %s capture's", async (system) => {
    const keyOf = ({ sat, type, tOe, tOc }) => `${sat} ${type} ${tOe ?? tOc}`;
    const live = read(reference(`captures/2025-08-21-${system}-cnav.txt`)).messages.filter(({ type }) =>
      [10, 11, 30].includes(type),
    );
    const satellites = [...new Set(live.map(({ sat }) => sat))];
    const { messages } = read(await generate(reference(RINEX), { start: "2380:370800", duration: 3600, satellites }));
    const generated = new Map(messages.map((message) => [keyOf(message), message]));
    // QZSS changes its delays without a new t_oe, and the file has only those that were sent first.
    const isInFile = ({ type, tow }) => system === "gps" || type !== 30 || tow < 370860;
    const differences = live.filter(isInFile).flatMap((message) =>
      Object.keys(message)
        .filter((key) => !NOT_IN_RINEX.test(key) && generated.get(keyOf(message))?.[key] !== message[key])
        .map((key) => `${keyOf(message)} ${key}`),
    );
    expect(live.length).toBeGreaterThan(1000);
    expect([...new Set(differences)]).toEqual([]);
  });

  test("from legacy records alone, positions are within 0.1 m of those records", async () => {
    const [header, ...records] = `${reference(RINEX)}`.split(/^(?=>)/m);
    const legacy = records.filter((record) => /^> EPH [GJ].. LNAV/.test(record));
    const sent = await readOrbits(await generate(header + legacy.join(""), { start: "2380:371400" }));
    const time = { week: 2380, tow: 371700 };
    expect(sent.satellites.length).toBeGreaterThan(20);
    for (const { sat, x, y, z } of sent.at(time)) {
      // The record on air is the satellite's last in the file.
      const [expected] = (await readOrbits(header + legacy.findLast((record) => record.includes(sat)))).at(time);
      expect(Math.hypot(x - expected.x, y - expected.y, z - expected.z), sat).toBeLessThan(0.1);
    }
  });

  test("a day from a merged file passes validate --strict against it", async () => {
    const against = reference("captures/BRD400DLR_S_20260680000_01D_MN.rnx.gz");
    const log = await generate(against, { duration: 86400, signal: "L2C", satellites: ["G01", "G08", "G13", "J07"] });
    expect((await validate(log, { against, strict: true })).findings).toEqual([]);
  });
});
