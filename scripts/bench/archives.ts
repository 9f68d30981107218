// Compares reading a .tar.gz with reading the same logs gzipped one by one.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { peakMegabytes } from "./memory.js";
import {
  cnav,
  medianTimes,
  printHeading,
  printRow,
  scratch,
  simulated,
  TEN_SATELLITES,
  wallTime,
} from "./workbench.js";

export async function benchArchives(): Promise<void> {
  const log = simulated("ubx", 100_000, { satellites: TEN_SATELLITES });
  const gzipped = gzipSync(log);
  mkdirSync(scratch("logs"));
  printHeading("info --json", "a .tar.gz", "each gzipped", "cost", "peak memory");
  for (const count of [10, 100]) {
    const names = Array.from({ length: count }, (_, at) => `logs/${at}.ubx`);
    for (const name of names) {
      writeFileSync(scratch(name), log);
      writeFileSync(scratch(`${name}.gz`), gzipped);
    }
    execFileSync("tar", ["czf", "logs.tar.gz", ...names], { cwd: scratch("") });
    const args = ["info", "--json", scratch("logs.tar.gz")];
    const [archiveSeconds, separateSeconds] = medianTimes(
      [wallTime(cnav(...args)), wallTime(cnav("info", "--json", ...names.map((name) => scratch(`${name}.gz`))))],
      3,
    );
    const size = `${count} logs, ${Math.round((count * log.length) / 1e6)} MB`;
    printRow(
      size,
      `${archiveSeconds.toFixed(2)} s`,
      `${separateSeconds.toFixed(2)} s`,
      (archiveSeconds / separateSeconds).toFixed(2),
      await peakMegabytes(args),
    );
  }
}
