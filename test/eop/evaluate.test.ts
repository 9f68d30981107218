import { describe, expect, test } from "vitest";
import { buildVector, VECTORS } from "../../scripts/vectors.js";
import { earthFixedToIntermediate, readEop } from "../../src/index.js";
import { expectRow } from "../support/expected.js";
import { jsonLines, vector } from "../support/product.js";

describe("the test vectors", () => {
  test.each(["constellation.ubx", "leap-second.txt", "leap-second.ubx", "negative-leap-second.txt", "two-systems.txt"])(
    "%s gives its expected values",
    async (name) => {
      const tracker = await readEop(vector(name));
      for (const row of jsonLines(vector(name.replace(/\.\w+$/, ".expected.jsonl")))) {
        const result = tracker.at(row, row.sat);
        expectRow(result, row);
        earthFixedToIntermediate(result)
          .flat()
          .forEach((value, at) => {
            expect(Math.abs(value - row.matrix.flat()[at])).toBeLessThan(1e-10);
          });
        expect(tracker.at(row.utc, row.sat).tow).toBeCloseTo(row.tow, 6);
      }
    },
  );

  test.each(Object.keys(VECTORS))("%s is what its scenario gives", (name) => {
    expect(buildVector(name).equals(vector(name))).toBe(true);
  });
});
