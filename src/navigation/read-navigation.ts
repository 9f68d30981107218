import { checkedReadOptions, type InputOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import type { Input } from "../input/sources.js";
import type { FileSummary } from "../input/summary.js";
import { DataError } from "../util/errors.js";
import { counted, printable } from "../util/text.js";
import { Navigation } from "./navigation.js";

function whyUnusable({ messages, rejected, format, problem }: FileSummary): string {
  if (messages > 0) return "it is a log of messages, not a RINEX navigation file";
  if (format !== "rinex") return problem ?? "it is not a RINEX navigation file";
  return rejected > 0 ? `it has ${counted(rejected, "damaged record")}` : "it has no LNAV or CNAV record of either";
}

/**
 * Reads RINEX 2, 3 or 4 navigation files, for `simulate`. Throws `DataError` if they have no GPS or QZSS ephemeris.
 */
export async function readNavigation(input: Input, options: InputOptions = {}): Promise<Navigation> {
  const navigation = new Navigation();
  const summaries: FileSummary[] = [];
  for await (const items of readInput(input, { ...checkedReadOptions(options), wantsOrbits: true })) {
    for (const item of items) {
      navigation.add(item);
      if (item.kind === "end-of-file") summaries.push(item.summary);
    }
  }
  if (navigation.satellites.length > 0) return navigation;
  const reasons = summaries.map((summary) => ({
    kind: "no-data-set",
    message: `no GPS or QZSS ephemeris in ${printable(summary.file)}: ${whyUnusable(summary)}`,
  }));
  throw new DataError(reasons.length > 0 ? "" : "no input was given", { reasons });
}
