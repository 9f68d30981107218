import { exportEphemerisLines } from "../../export/ephemerides.js";
import { exportRinexChunks } from "../../export/rinex.js";
import { UsageError } from "../../util/errors.js";
import type { TableFormat } from "../export-format.js";
import { waitForReaders } from "../io/follower.js";
import { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { type OrientationFlags, OrientationInput } from "../orientation-input.js";
import { inputOptions } from "../reading.js";

interface ExportFlags extends OrientationFlags {
  to: TableFormat | "rinex" | "csv";
  output?: string;
}

export async function run(paths: string[], flags: ExportFlags): Promise<void> {
  const { to: format, output: path } = flags;
  if (format === "rinex" || format === "csv") {
    if (flags.follow || flags.state)
      throw new UsageError("--follow and --state are for --to finals and --to leap-seconds");
    const output = new Output(path, paths);
    const sources = openSources(paths, { interruptible: true });
    const chunksOf = format === "csv" ? exportEphemerisLines : exportRinexChunks;
    await output.writeEach(await chunksOf(sources, inputOptions(flags, paths.length)));
    return output.finish();
  }
  const input = new OrientationInput(paths, flags, [{ format, path }], format === "finals");
  if (!flags.follow) return input.read();
  for await (const _ of input.follow()) await waitForReaders();
}
