import { DataError, UsageError } from "../../errors.js";
import { finalsTable } from "../../export/finals.js";
import { rinexInPieces } from "../../export/rinex.js";
import type { WarningKind } from "../../warning-kinds.js";
import { Destination } from "../io/destination.js";
import { openSources } from "../io/files.js";
import { type OrientationFlags, OrientationInput } from "../orientation-input.js";
import { inputOptions } from "../reading.js";

interface ExportFlags extends OrientationFlags {
  to: "rinex" | "finals";
}

/** Each warning is given once, however often the table that it is about is renewed. */
async function keepCurrent(input: OrientationInput, destination: Destination): Promise<void> {
  let told = new Set<string>();
  for await (const _ of input.follow()) {
    const before = told;
    told = new Set();
    let isConfirmed = true;
    const onWarning = (text: string, file: string, kind: WarningKind): void => {
      isConfirmed &&= kind !== "not-confirmed";
      told.add(text);
      if (!before.has(text)) input.options.onWarning?.(text, file, kind);
    };
    try {
      const table = finalsTable(input.store, { ...input.options, onWarning });
      if (isConfirmed) destination.finish(table, { durably: true });
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      onWarning(`the table is not renewed: ${error.message}`, "", "not-renewed");
    }
  }
}

export async function run(paths: string[], flags: ExportFlags): Promise<void> {
  const destination = new Destination(flags.output, paths);
  if (flags.to === "rinex") {
    if (flags.follow || flags.state) throw new UsageError("--follow and --state are for --to finals");
    const sources = openSources(paths, { interruptible: true });
    for (const piece of await rinexInPieces(sources, inputOptions(flags, paths.length))) destination.add(piece);
    return destination.finish();
  }
  const input = new OrientationInput(paths, flags);
  if (flags.follow) {
    if (!destination.isFile) throw new UsageError("--follow keeps a file current; name it with -o FILE");
    return keepCurrent(input, destination);
  }
  await input.read();
  destination.finish(finalsTable(input.store, input.options));
}
