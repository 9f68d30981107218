import { report } from "../../export/report/report.js";
import { Destination } from "../destination.js";
import { openSources } from "../files.js";
import { type Flags, loadIers, telling } from "../reading.js";

export async function run(paths: string[], flags: Flags & { output: string; iers?: string }): Promise<void> {
  const sources = openSources(paths);
  const iers = await loadIers(flags.iers);
  const destination = new Destination(flags.output, [...paths, flags.iers]);
  await destination.finish(await report(sources, { ...telling(flags, paths.length), iers }));
}
