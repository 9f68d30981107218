// Compares a day of 32 satellites from a merged RINEX file with a plain scenario of as many messages.
import {
  ALL_SATELLITES,
  capture,
  cnav,
  medianTimes,
  printHeading,
  printRow,
  repeatedFile,
  scenario,
  wallTimeWithoutOutput,
} from "./workbench.js";

const MESSAGES = (32 * 86400) / 6;

export function benchSimulate(): void {
  const gzipped = capture("BRD400DLR_S_20260680000_01D_MN.rnx.gz");
  if (!gzipped) return;
  const plain = Buffer.from(JSON.stringify(scenario(MESSAGES, { satellites: ALL_SATELLITES })));
  const inputs = [
    [repeatedFile("day.rnx.gz", gzipped, 1), "--duration", "86400", "--sat", ALL_SATELLITES.join()],
    [repeatedFile("day.json", plain, 1)],
  ];
  const [fromRinex, fromScenario] = medianTimes(
    inputs.map((args) => wallTimeWithoutOutput(cnav("simulate", ...args).toSpliced(1, 0, "--max-old-space-size=200"))),
    3,
  );
  printHeading("simulate, in a 200 MB heap", "DLR's RINEX", "a scenario", "cost");
  printRow(
    "a day of 32 satellites",
    `${fromRinex.toFixed(2)} s`,
    `${fromScenario.toFixed(2)} s`,
    (fromRinex / fromScenario).toFixed(2),
  );
}
