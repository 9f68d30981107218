import { type Difference, diff } from "../../diff/diff.js";
import type { FileSummary } from "../../input/summary.js";
import { formatGps } from "../../time/gps-time.js";
import { DataError } from "../../util/errors.js";
import { counted, formatCount } from "../../util/text.js";
import { log } from "../io/log.js";
import { checkReadOnce } from "../io/origin.js";
import type { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { DIFF_COLUMNS } from "../output/csv-columns.js";
import { openRows, type Rows } from "../output/rows.js";
import { type Flags, inputOptions } from "../reading.js";

/** With more groups than this, the groups so far are printed, so that memory stays flat. */
const MAX_GROUPS = 500;

/** Differences that share a kind, a message type and a set of fields. */
interface Group {
  readonly first: Difference;
  readonly satellites: Set<string>;
  count: number;
}

function describe(output: Output, { first, satellites, count }: Group): string {
  const { kind, sat, signal, type, fields, whereA, whereB } = first;
  const what = {
    changed: "differs",
    "only-in-a": `missing from B (${whereA})`,
    "only-in-b": `missing from A (${whereB})`,
  }[kind];
  const prefix = `${formatGps(first).padEnd(11)}  ${sat}  ${(signal ?? "-").padEnd(3)}  type ${`${type}`.padEnd(2)}  `;
  const details = fields.map(({ name, a, b }) => `${name}: ${JSON.stringify(a)} in A, ${JSON.stringify(b)} in B`);
  if (count > 1) details.push(`the first of ${formatCount(count)} like it, from ${[...satellites].sort().join(" ")}`);
  return output.wrap(prefix, what) + details.map((detail) => output.wrap("    ", detail)).join("");
}

function groupedRows(output: Output): Rows<Difference> {
  const groups = new Map<string, Group>();
  const flush = (): void => {
    for (const group of groups.values()) output.write(describe(output, group));
    groups.clear();
  };
  const add = (first: Difference): void => {
    const key = [first.kind, first.type, ...first.fields.map(({ name }) => name)].join();
    const group = groups.get(key) ?? { first, satellites: new Set(), count: 0 };
    group.satellites.add(first.sat);
    group.count++;
    if (groups.set(key, group).size > MAX_GROUPS) flush();
  };
  return { add, flush };
}

export async function run(
  paths: string[],
  flags: Flags & { ignore?: string[]; overlap?: boolean },
  output: Output,
): Promise<void> {
  checkReadOnce(paths);
  const [a, b] = paths.map((path) => openSources([path]));
  const rows = openRows(output, flags, DIFF_COLUMNS, groupedRows(output));
  const counts = { changed: 0, "only-in-a": 0, "only-in-b": 0 };
  let messages = 0;
  const onFile = (summary: FileSummary): void => {
    messages += summary.messages;
  };
  let outside = 0;
  const { ignore, overlap } = flags;
  const onOutside = (): void => void outside++;
  for await (const difference of diff(a, b, { ...inputOptions(flags, 1, onFile), ignore, overlap, onOutside })) {
    process.exitCode = 1;
    counts[difference.kind]++;
    rows.add(difference);
  }
  rows.flush();
  const { changed, "only-in-a": onlyA, "only-in-b": onlyB } = counts;
  const same = (messages - outside - onlyA - onlyB) / 2 - changed;
  const missing = `${formatCount(onlyA)} only in A, ${formatCount(onlyB)} only in B${overlap ? `, ${formatCount(outside)} outside the overlap` : ""}`;
  const verdict = `${counted(same, "message")} the same, ${formatCount(changed)} changed, ${missing}`;
  if (overlap && same + changed === 0)
    throw new DataError("the two have no satellite, signal and time in common, so nothing was compared");
  if (flags.json || flags.csv) log(`cnav: ${verdict}`);
  else output.write(`${verdict}\n`);
}
