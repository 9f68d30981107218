import { type Difference, diff } from "../../diff/diff.js";
import type { FileSummary } from "../../input/summary.js";
import { formatGps } from "../../time/gps-time.js";
import { DataError } from "../../util/errors.js";
import { counted, formatCount } from "../../util/text.js";
import { say } from "../io/log.js";
import { checkReadOnce } from "../io/origin.js";
import type { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { DIFF_COLUMNS } from "../output/csv-columns.js";
import { openRows, type Rows } from "../output/rows.js";
import { type Flags, inputOptions } from "../reading.js";

/** Past so many distinct entries, those so far are printed. */
const MAX_ENTRIES = 500;

/** Differences of one kind, type and set of fields. */
interface Entry {
  readonly first: Difference;
  readonly satellites: Set<string>;
  count: number;
}

function describe(output: Output, { first, satellites, count }: Entry): string {
  const { kind, sat, signal, type, fields, whereA, whereB } = first;
  const what = {
    changed: "differs",
    "only-in-a": `missing from B (${whereA})`,
    "only-in-b": `missing from A (${whereB})`,
  }[kind];
  return [
    output.wrap(
      `${formatGps(first).padEnd(11)}  ${sat}  ${(signal ?? "-").padEnd(3)}  type ${String(type).padEnd(2)}  `,
      what,
    ),
    ...fields.map(({ name, a, b }) =>
      output.wrap("    ", `${name}: ${JSON.stringify(a)} in A, ${JSON.stringify(b)} in B`),
    ),
    count > 1
      ? output.wrap("    ", `the first of ${formatCount(count)} like it, from ${[...satellites].sort().join(" ")}`)
      : "",
  ].join("");
}

function foldedRows(output: Output): Rows<Difference> {
  const entries = new Map<string, Entry>();
  const flush = (): void => {
    for (const entry of entries.values()) output.write(describe(output, entry));
    entries.clear();
  };
  const add = (first: Difference): void => {
    const key = [first.kind, first.type, ...first.fields.map(({ name }) => name)].join();
    const entry = entries.get(key) ?? { first, satellites: new Set(), count: 0 };
    entry.satellites.add(first.sat);
    entry.count++;
    if (entries.set(key, entry).size > MAX_ENTRIES) flush();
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
  const rows = openRows(output, flags, DIFF_COLUMNS, foldedRows(output));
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
  if (flags.json || flags.csv) say(`cnav: ${verdict}`);
  else output.write(`${verdict}\n`);
}
