import { expect, test } from "vitest";
import { readOrbits } from "../../src/index.js";
import { cnav, jsonLines } from "../support/product.js";
import { describeReference, LIVE, reference, referencePath } from "../support/reference.js";
import { expectDirection, largestDifference } from "../support/sky.js";

/** The legacy message's own algorithm (IS-GPS-200 Table 20-IV), from a RINEX record's numbers. */
function legacyPosition(
  [, , , , crs, dn, m0, cuc, e, cus, rootA, toe, cic, node0, cis, i0, crc, omega, nodeRate, iRate],
  tow,
) {
  const { sin, cos } = Math;
  const mean = m0 + (Math.sqrt(3.986005e14) / rootA ** 3 + dn) * (tow - toe);
  const anomaly = Array(30)
    .fill(0)
    .reduce((guess) => mean + e * sin(guess), mean);
  const phi = omega + 2 * Math.atan(Math.sqrt((1 + e) / (1 - e)) * Math.tan(anomaly / 2));
  const harmonic = (s, c) => s * sin(2 * phi) + c * cos(2 * phi);
  const [u, r, i] = [
    phi + harmonic(cus, cuc),
    rootA ** 2 * (1 - e * cos(anomaly)) + harmonic(crs, crc),
    i0 + iRate * (tow - toe) + harmonic(cis, cic),
  ];
  const node = node0 + nodeRate * (tow - toe) - 7.2921151467e-5 * tow;
  return [
    cos(u) * cos(node) - sin(u) * cos(i) * sin(node),
    cos(u) * sin(node) + sin(u) * cos(i) * cos(node),
    sin(u) * sin(i),
  ].map((part) => r * part);
}

describeReference("pointing", () => {
  test("the commands match every row of the reference vectors", () => {
    const rows = jsonLines(reference("vectors/pointing.jsonl"));
    expect(rows.length).toBeGreaterThan(40);
    for (const { args, want } of rows) {
      const row = JSON.parse(cnav([...args, "--json"], "", referencePath("")).stdout);
      const position = row.frame === "itrs" ? 1e-3 : 0.05;
      const limits = {
        matrix: 1e-9,
        x: position,
        y: position,
        z: position,
        vx: 1e-3,
        vy: 1e-3,
        vz: 1e-3,
        clock: 1e-12,
        range: 1e-3,
      };
      expectDirection(row, want, 0.005);
      for (const key of Object.keys(limits).filter((each) => each in want))
        expect(largestDifference([row[key]].flat(), [want[key]].flat()), `${key} of ${args}`).toBeLessThan(limits[key]);
    }
  });

  test("CNAV positions are within 1 m of the legacy ephemerides'", async () => {
    const tracker = await readOrbits(LIVE.slice(2).map((name) => ({ name, data: reference(name) })));
    const records = `${reference("captures/2025-08-21-ephemerides.rnx")}`
      .split("> EPH ")
      .filter((text) => /^[GJ]\d\d LNAV/.test(text));
    const numbersOf = (text) => text.match(/-?\d\.\d{12}E[+-]\d\d/g).map(Number);
    // Each satellite's last record is used, because G12 had a new upload in that hour, which moved it by 2 m.
    const last = new Map(
      records.sort((a, b) => numbersOf(a)[27] - numbersOf(b)[27]).map((text) => [text.slice(0, 3), numbersOf(text)]),
    );
    const distances = [370800, 372600, 374400].flatMap((tow) =>
      tracker
        .at({ week: 2380, tow })
        .map((state) =>
          Math.hypot(...legacyPosition(last.get(state.sat), tow).map((value, axis) => value - state["xyz"[axis]])),
        ),
    );
    expect(distances.length).toBe(3 * 14);
    expect(Math.max(...distances)).toBeLessThan(1);
  });
});
