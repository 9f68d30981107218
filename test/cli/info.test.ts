import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { cnav, scratchFolder } from "../support/product.js";
import { line, message } from "../support/wire.js";

const folder = scratchFolder(afterAll);

test("the table of satellites has no findings, and counts the same losses for files in any order", () => {
  // One message in ten is missing inside a file. The time between the files is no loss.
  const paths = [
    [6, 12, 18],
    [60, 66, 78],
    [120, 126, 132],
  ].map((tows, at) => {
    const path = join(folder, `${at}.txt`);
    writeFileSync(path, tows.map((tow) => line(message({ prn: 24, type: 0, tow }), { week: 2400 })).join(""));
    return path;
  });
  for (const order of [paths, paths.toReversed(), [paths[1], paths[2], paths[0]]]) {
    const { stdout } = cnav(["info", ...order]);
    expect(stdout.split("\n").filter((text) => paths.includes(text))).toEqual(order);
    expect(stdout).toMatch(/^G24 .* 9 +10\.0% +2400:132 /m);
    expect(stdout).not.toContain("findings");
  }
});

test("--sat warns only of a satellite that none of the files holds", () => {
  const paths = [24, 25].map((prn) => {
    const path = join(folder, `prn-${prn}.txt`);
    writeFileSync(path, line(message({ prn, type: 0, tow: 6 }), { week: 2400 }));
    return path;
  });
  expect(cnav(["info", ...paths, "--sat", "G25"]).stderr).not.toContain("there is nothing from G25");
  const { stderr } = cnav(["info", ...paths, "--sat", "G25,G26"]);
  expect(stderr).toMatch(/there is nothing from G26/);
  expect(stderr).not.toMatch(/there is nothing from G25/);
});
