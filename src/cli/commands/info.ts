import { EopStore } from "../../eop/store.js";
import { inspect } from "../../input/api.js";
import { inOrderOfStart } from "../../input/first-times.js";
import type { InputOptions } from "../../input/options.js";
import { readInput } from "../../input/read.js";
import type { Source } from "../../input/sources.js";
import { formatSpan } from "../../input/span.js";
import { describeSkipped, type FileSummary, hasFrames, recordsIn, requireMessages } from "../../input/summary.js";
import { definitionOf } from "../../messages/catalogue.js";
import { MAX_RECORDS } from "../../messages/value-records.js";
import { SATELLITE_HEADINGS, SatelliteTable } from "../../report/satellites.js";
import { carry, formatIso } from "../../time/calendar.js";
import { toSeconds } from "../../time/gps-time.js";
import { counted, formatCount, printable } from "../../util/text.js";
import { Channels } from "../../validate/channel.js";
import { warn } from "../io/log.js";
import type { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { INFO_COLUMNS } from "../output/csv-columns.js";
import { openRows, textRows } from "../output/rows.js";
import { type Column, Table } from "../output/table.js";
import { describeRejection, type Flags, inputOptions, noteSatellites } from "../reading.js";

const LABEL_WIDTH = 14;

function timeLines(summary: FileSummary): string[] {
  const { first, last } = summary;
  if (!first || !last) return [];
  if (first.week === null || last.week === null)
    return [`${formatSpan(summary)}; the week is unknown, and --week gives it`];
  const [from, to] = [toSeconds({ ...first, week: first.week }), toSeconds({ ...last, week: last.week })];
  const [start, end] = [from, to].map((seconds) => formatIso(carry(0, seconds), 0).replace("T", " "));
  return [`${formatSpan(summary)} (${formatCount(to - from)} s)`, `${start} to ${end}`];
}

function typeLines({ types, satellites }: FileSummary): string[] {
  const system = satellites.some((sat) => sat.startsWith("J")) ? "qzss" : "gps";
  return Object.entries(types).map(
    ([type, count]) =>
      `${type} (${/\d/.test(type) ? definitionOf(Number(type), system).name : "RINEX records"}): ${formatCount(count)}`,
  );
}

function symbolLines({ symbols }: FileSummary): string[] {
  if (!symbols?.polarity) return [];
  const { polarity, flips, slips, symbolErrorRate, ebN0, listRecovered } = symbols;
  const strength = ebN0 === null ? "too little noise to estimate Eb/N0" : `Eb/N0 ${ebN0.toFixed(1)} dB`;
  return [
    `polarity ${polarity}, ${counted(flips, "flip")}, ${counted(slips, "slip")}`,
    `symbol error rate ${(100 * (symbolErrorRate ?? 0)).toFixed(2)}%, ${strength}`,
    ...(listRecovered > 0 ? [`${counted(listRecovered, "message")} recovered by list decoding`] : []),
  ];
}

function describe(output: Output, summary: FileSummary): string {
  const { file, format, gzip, messages, rejected, rejections, satellites, signals, conventions } = summary;
  const listed = rejections.reduce((sum, { count }) => sum + count, 0);
  const formats = [format ?? "not recognised", ...(summary.otherFormats ?? [])].join(", then ");
  const causes = rejections.map((each) => `${each.unit} ${each.at}: ${describeRejection(each)}`);
  const facts: [string, string[]][] = [
    ["format", [`${formats}${gzip ? ", gzipped" : ""}`]],
    [recordsIn(summary) > 0 && !hasFrames(summary) ? "records" : "messages", [formatCount(messages)]],
    ["GPS time", timeLines(summary)],
    ["satellites", [satellites.join(" ")]],
    ["signals", [signals.join(" ")]],
    ["types", typeLines(summary)],
    ["UT1 field", [conventions.join(" and ")]],
    ["symbols", symbolLines(summary)],
    [
      "rejected",
      [formatCount(rejected), ...causes, rejected > listed ? `and ${formatCount(rejected - listed)} more` : ""],
    ],
    ["skipped", describeSkipped(summary)],
  ];
  const lines = facts.flatMap(([label, texts]) =>
    texts.filter(Boolean).map((text, at) => output.wrap(`  ${at === 0 ? label : ""}`.padEnd(LABEL_WIDTH + 1), text)),
  );
  return `${output.colours.bold(printable(file))}\n${lines.join("")}`;
}

/** The order in which a narrow terminal drops columns. */
const DROP_ORDER: Readonly<Record<string, number>> = { "last received": 1, signals: 2, "upload age": 3 };
const NUMERIC_HEADINGS = ["messages", "lost", "upload age", "UT1 off (ms)"];
const COLUMNS = SATELLITE_HEADINGS.map((heading): Column => {
  // A heading's last word goes on a second line, which keeps the table narrow.
  const [title, unit] = heading.split(/ (?=\S+$)/);
  return {
    title,
    name: heading,
    unit,
    alignRight: NUMERIC_HEADINGS.includes(heading),
    dropOrder: DROP_ORDER[heading],
  };
});

/** Describes each file in the order given, and then writes one table of all their satellites. */
async function writeOverview(
  output: Output,
  sources: readonly Source[],
  options: InputOptions,
): Promise<FileSummary[]> {
  const satellites = new SatelliteTable();
  // The description lists the rejections and the counts, so they are not also logged.
  const onFile = (summary: FileSummary): void =>
    summary.problem ? options.onFile?.(summary) : noteSatellites(summary);
  const store = new EopStore(options, () =>
    warn(`UT1 in the table of satellites uses only the first ${formatCount(MAX_RECORDS)} distinct types 32 and 33`),
  );
  const channels = new Channels();
  const summaries: FileSummary[] = [];
  const quiet = { ...options, onRejection: undefined, onFile };
  // Losses are counted from one message to the next, so the files are read in time order.
  for await (const items of readInput(await inOrderOfStart(sources, quiet), quiet)) {
    for (const item of items) {
      store.add(item);
      if (item.kind === "frame") satellites.frame(item, channels.advance(item));
      else if (item.kind === "EOP" || item.kind === "STO") satellites.record(item);
      else if (item.kind === "end-of-file") {
        channels.nextFile();
        summaries.push(item.summary);
      }
    }
  }
  const order = new Map(sources.map(({ name }, at) => [name, at]));
  const orderOf = ({ file, archive }: FileSummary): number => order.get(archive ?? file) ?? 0;
  for (const summary of summaries.sort((a, b) => orderOf(a) - orderOf(b))) output.write(describe(output, summary));
  const rows = satellites.rows(store);
  if (rows.length > 0) output.write("\n");
  const table = new Table(output, COLUMNS);
  for (const row of rows) table.add(row);
  table.show();
  for (const note of satellites.notes) output.write(`\n${output.wrap("", note)}`);
  return summaries;
}

export async function run(paths: string[], flags: Flags, output: Output): Promise<void> {
  const sources = openSources(paths, { interruptible: true });
  if (!flags.json && !flags.csv)
    return requireMessages(await writeOverview(output, sources, inputOptions(flags, paths.length)));
  const rows = openRows(
    output,
    flags,
    INFO_COLUMNS,
    textRows<FileSummary>(output, (summary) => describe(output, summary)),
  );
  const show = (summary: FileSummary): void => {
    rows.add(summary);
    rows.flush();
  };
  requireMessages(await inspect(sources, inputOptions(flags, paths.length, show)));
}
