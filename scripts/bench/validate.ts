// Measures the time that --against and the search for coding mistakes add to validate.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { diagnoseCoding } from "../../src/input/diagnosis/coding.js";
import {
  ALL_SATELLITES,
  capture,
  cnav,
  medianTimes,
  printHeading,
  printRow,
  run,
  scratch,
  simulated,
  wallTime,
} from "./workbench.js";

export function benchValidate(): void {
  printHeading("task", "with the check", "without", "ratio");
  const merged = capture("BRD400DLR_S_20260680000_01D_MN.rnx.gz");
  if (merged) {
    writeFileSync(scratch("day.rnx"), gunzipSync(merged));
    // In the second log the orbits are not the real ones, so every data set is also diagnosed.
    const flags = `--start 2409:86400 --duration 86400 --sat ${ALL_SATELLITES.join()}`.split(" ");
    run(cnav("simulate", scratch("day.rnx"), ...flags, "-o", scratch("right.txt")));
    writeFileSync(
      scratch("wrong.txt"),
      simulated("hex", 32 * 14400, { start: "2409:86400", satellites: ALL_SATELLITES }),
    );
    for (const [name, log] of [
      ["validate a day generated from a merged file against it", "right.txt"],
      ["validate a day of 32 satellites against a merged file", "wrong.txt"],
    ]) {
      const args = ["validate", scratch(log)];
      const [against, alone] = medianTimes([
        wallTime(cnav(...args, "--against", scratch("day.rnx")), [0, 1]),
        wallTime(cnav(...args), [0, 1]),
      ]);
      printRow(name, `${against.toFixed(2)} s`, `${alone.toFixed(2)} s`, (against / alone).toFixed(2));
    }
  }
  const noisy = simulated("i8", 20_000, { noise: { ebN0: 3 } });
  for (const [name, bytes] of [
    ["refuse 4 MiB of noise", randomBytes(4 << 20)],
    ["validate 12 million symbols at 3 dB", noisy],
  ] as const) {
    writeFileSync(scratch("input.bin"), bytes);
    const start = performance.now();
    diagnoseCoding(bytes.subarray(0, 4 << 20), undefined, bytes !== noisy);
    const diagnosis = (performance.now() - start) / 1000;
    const [whole] = medianTimes([wallTime(cnav("validate", scratch("input.bin")), [0, 1])]);
    printRow(
      name,
      `${whole.toFixed(2)} s`,
      `${(whole - diagnosis).toFixed(2)} s`,
      (whole / (whole - diagnosis)).toFixed(2),
    );
  }
}
