import { report } from "../../report/report.js";
import { Destination } from "../io/destination.js";
import { openSources } from "../io/sources.js";
import { type Flags, inputOptions, loadIers } from "../reading.js";

export async function run(paths: string[], flags: Flags & { output: string; iers?: string }): Promise<void> {
  const sources = openSources(paths, { interruptible: true });
  const iers = await loadIers(flags.iers);
  const destination = new Destination(flags.output, [...paths, flags.iers]);
  destination.finish(
    await report(paths.length > 0 ? sources : undefined, { ...inputOptions(flags, paths.length), iers }),
  );
}
