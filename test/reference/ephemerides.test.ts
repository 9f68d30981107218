import { expect, test } from "vitest";
import { exportEphemerides } from "../../src/index.js";
import { csvRecords } from "../support/product.js";
import { describeReference, reference } from "../support/reference.js";

/** The cells of a CNAV record, in the order of RINEX 4.02. A dash is a cell that is not compared. */
const CELLS = `- af0 af1 af2 aDot crs deltaN0 m0 cuc e cus sqrtA - cic omega0 cis i0 crc omega omegaDot
  i0Dot deltaN0Dot uraNed0 uraNed1 uraEd health tGd uraNed2 iscL1Ca iscL2C iscL5I5 iscL5Q5`.split(/\s+/);

describeReference("the table of ephemerides", () => {
  test("from live messages equals another program's RINEX", async () => {
    const logs = ["qzss", "gps"].map((name) => ({ name, data: reference(`captures/2025-08-21-${name}-cnav.txt`) }));
    const rows = csvRecords(await exportEphemerides(logs));
    const records = `${reference("captures/2025-08-21-ephemerides.rnx")}`.match(/(?<=> EPH [GJ]\d\d CNAV *\n)[^>]+/g);
    let compared = 0;
    for (const record of records) {
      const cells = record.split("\n").flatMap((line) => [4, 23, 42, 61].map((at) => line.slice(at, at + 19)));
      const toe = cells[0].replace(/(.+) (.+) (.+) (.+) (.+) (.+)/, "$1-$2-$3T$4:$5:$6");
      const row = rows.find((each) => each.sat === record.slice(0, 3) && each.toe === toe);
      if (!row) continue;
      compared++;
      const values = {
        ...row,
        sqrtA: Math.sqrt(row.a),
        health: 4 * row.l1Health + 2 * row.l2Health + 1 * row.l5Health,
      };
      for (const [index, key] of CELLS.entries()) {
        if (key === "-") continue;
        const expected = Number(cells[index]);
        expect(
          Math.abs(values[key] - expected),
          `${row.sat} ${toe} ${key} ${values[key]} ${expected}`,
        ).toBeLessThanOrEqual(1e-11 * Math.abs(expected));
      }
    }
    // The RINEX has 8 more records, of data sets that these logs don't hold whole.
    expect(compared).toBe(22);
  });
});
