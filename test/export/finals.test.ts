import { describe, expect, test } from "vitest";
import { exportFinals, IersTable } from "../../src/index.js";
import { broadcast, bytesOf, cnav, vector } from "../support/product.js";
import { DAY, HOUR, NOON, upload } from "../support/uploads.js";
import { line, messageSequence } from "../support/wire.js";

describe("writing finals", () => {
  test("runs from the first day to a week past the last, stepping at the leap second", async () => {
    const lines = (await exportFinals(vector("leap-second.txt"))).split("\n").slice(0, -1);
    expect(lines.map((line) => line.length)).toEqual(Array(9).fill(187));
    expect([lines[0], lines[8]].map((line) => line.slice(0, 17))).toEqual(["161231 57753.00 P", "17 1 8 57761.00 P"]);
    // The scenario's -0.40871 s at 23:50, drifting by -1.04 ms a day, with the first upload's error of 0.06 ms.
    expect(Number(lines[0].slice(58, 68))).toBeCloseTo(-0.40865 + (0.00104 * 85800) / 86400, 6);
    expect(Number(lines[1].slice(58, 68))).toBeCloseTo(0.59135 - (0.00104 * 601) / 86400, 6);
  });

  test("has the bounds in its error columns, and no rows for days with no type 32", async () => {
    const silent = messageSequence(9)
      .map((hex) => line(hex, { week: 2410 }))
      .join("");
    const lines = (await exportFinals(bytesOf(broadcast(), silent))).trimEnd().split("\n");
    // The last row is 6.96 days after the upload.
    expect([lines.length, lines[7].slice(27, 36), lines[7].slice(68, 78)]).toEqual([8, " 0.019643", " 0.0110378"]);
  });

  test("a doubtful row has the protection level as its error, which never overflows its columns", async () => {
    const errorOf = async (other) => {
      const [row] = (
        await exportFinals(upload({ receivedAt: NOON }) + upload({ sat: "G02", receivedAt: NOON - 6000, ...other }))
      ).split("\n");
      return [row.length, Number(row.slice(68, 78))];
    };
    expect(await errorOf({ ut1: 0.75 })).toEqual([187, expect.closeTo(0.501, 3)]);
    expect(await errorOf({ ls: -120 })).toEqual([187, 9.999999]);
  });

  test("a confirmed row has the protection level as its error, as ut1 shows it", async () => {
    // G02's upload is 20 days old, so if G01 is the wrong one, the truth may be 0.6 + 20 × 1.5 ms from it.
    const log = upload({ receivedAt: NOON - 13 * HOUR }) + upload({ sat: "G02", receivedAt: NOON - 20.5 * DAY + HOUR });
    const row = (await exportFinals(log)).split("\n").find((each) => each.startsWith("26 1 7"));
    expect(Number(row.slice(68, 78))).toBeCloseTo(0.0306, 5);
    expect(cnav(["ut1", "-", "--at", "2026-01-07T00:00:00Z"], log).stdout).toMatch(/ 30\.6 +confirmed/);
  });

  test("writes no rows between logs that are far apart", async () => {
    const warnings = [];
    const later = broadcast({ start: "2440:3600", eop: { ut1MinusUtc: 0.3 } });
    const table = new IersTable(
      await exportFinals(bytesOf(later, broadcast()), { onWarning: (text) => warnings.push(text) }),
    );
    expect(["2026-01-04", "2026-06-01", "2026-10-11"].map((day) => table.at(`${day}T00:00:00Z`)?.ut1MinusUtc)).toEqual([
      -0.2,
      undefined,
      0.3,
    ]);
    expect(warnings).toEqual([expect.stringContaining("no rows between 2026-01-11 and 2026-10-11")]);
  });
});
