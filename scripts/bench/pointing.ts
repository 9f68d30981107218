import { spawnSync } from "node:child_process";
import { cnav, medianTimes, printHeading, printRow, run, wallTime } from "./workbench.js";

const ROWS = 100_000;
const PYTHON = "/usr/bin/python3";

export function benchPointing(): void {
  if (spawnSync(PYTHON, ["-c", "import erfa"]).status !== 0) {
    console.log("skipped: pointing, which needs python3-erfa");
    return;
  }
  const where = ["--site=-31.27,149.06,1165", "--ra=101.2872", "--dec=-16.7161"];
  const when = ["--from=1930:0", `--to=1930:${ROWS - 1}`, "--step=1"];
  const [ours, theirs] = medianTimes(
    [
      wallTime(cnav("point", "test-vectors/leap-second.txt", ...where, ...when, "--csv")),
      () => Number(run([PYTHON, "scripts/bench/atco13.py", `${ROWS}`]).output),
    ],
    3,
  );
  printHeading("task", "cnav", "ERFA's atco13", "ratio");
  printRow("point --csv, 100,000 rows", `${ours.toFixed(2)} s`, `${theirs.toFixed(2)} s`, (theirs / ours).toFixed(1));
}
