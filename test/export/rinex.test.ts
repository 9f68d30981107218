import { describe, expect, test } from "vitest";
import { exportRinex, readEop } from "../../src/index.js";
import { expectRow } from "../support/expected.js";
import { broadcast, jsonLines, vector } from "../support/product.js";

describe("writing RINEX", () => {
  test.each(["leap-second", "negative-leap-second", "two-systems"])(
    "%s reads back to its expected values, with or without the header comments",
    async (name) => {
      const text = await exportRinex(vector(`${name}.txt`));
      for (const saved of [text, text.replace(/.*COMMENT.*\n/g, ""), await exportRinex(text)]) {
        const tracker = await readEop(saved);
        for (const row of jsonLines(vector(`${name}.expected.jsonl`))) expectRow(tracker.at(row, row.sat), row);
      }
    },
  );

  test("counts a transmission time from its epoch's week", async () => {
    expect(await exportRinex(vector("leap-second.txt"))).toContain("    -5.520000000000E+02");
  });

  test("is refused if the input has no data for the LEAP SECONDS line", async () => {
    const withoutUtc = broadcast({ faults: [{ rule: "no-utc" }] });
    await expect(exportRinex(withoutUtc)).rejects.toMatchObject({ reasons: [{ kind: "no-leap-count" }] });
  });

  test("has each record once, in exact columns", async () => {
    const text = await exportRinex([1, 2].map((copy) => ({ name: `${copy}`, data: vector("two-systems.txt") })));
    expect(text.match(/^>.*/gm).join("; ")).toBe(
      "> EOP G03 CNVX; > EOP J03 CNVX; > EPH G03 CNAV; > EPH J03 CNAV; > ION G03 CNVX; > ION J03 CNVX WIDE; > STO G03 CNVX; > STO J03 CNVX",
    );
    for (const line of text
      .trimEnd()
      .split("\n")
      .filter((each) => !each.startsWith(">")))
      expect(line).toHaveLength(80);
    expect(text).toMatch(
      /> EOP G03 CNVX\n {4}2026 12 28 06 00 00 1\.06\d{10}E-01-1\.\d{12}E-03 0\.0{12}E\+00\n {24}3\.41/,
    );
    expect(text).toMatch(/ QZUT {34}UTC\(NICT\) {9}\n/);
  });
});
