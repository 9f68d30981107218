import { report } from "../../report/report.js";
import { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { type Flags, inputOptions, loadIers } from "../reading.js";

export async function run(paths: string[], flags: Flags & { output: string; iers?: string }): Promise<void> {
  const sources = openSources(paths, { interruptible: true });
  const iers = await loadIers(flags.iers);
  const output = new Output(flags.output, [...paths, flags.iers]);
  const options = { ...inputOptions(flags, paths.length), iers };
  output.finish(await report(paths.length > 0 ? sources : undefined, options));
}
