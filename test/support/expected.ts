import { expect } from "vitest";

const TOLERANCES = {
  ut1MinusGps: 1e-9,
  ut1MinusUtc: 1e-9,
  ut1SecondOfDay: 1e-9,
  xp: 1e-9,
  yp: 1e-9,
  era: 1e-10,
  gmst: 1e-10,
};

/** Checks a result against a row of an expected.jsonl file. */
export function expectRow(result, row) {
  for (const [key, tolerance] of Object.entries(TOLERANCES).filter(([key]) => key in row)) {
    expect(Math.abs(result[key] - row[key]), `${key} of ${row.sat} at ${row.week}:${row.tow}`).toBeLessThan(tolerance);
  }
  for (const key of ["sat", "utc", "convention", "pairing"].filter((each) => each in row))
    expect(result[key]).toBe(row[key]);
}
