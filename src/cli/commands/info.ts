import { inspect } from "../../input/api.js";
import { hasBits, requireMessages } from "../../input/read-files.js";
import { formatSpan } from "../../input/span.js";
import { type FileSummary, recordsIn } from "../../input/summary.js";
import { kindOf } from "../../messages/catalogue.js";
import { counted, grouped, printable } from "../../text.js";
import { carry, formatIso } from "../../time/calendar.js";
import { toSeconds } from "../../time/gps-time.js";
import { openSources } from "../io/files.js";
import { colours, wrapped } from "../io/terminal.js";
import { INFO_COLUMNS } from "../output/csv-columns.js";
import { openRows, textRows } from "../output/rows.js";
import { describeRejection, describeSkipped, type Flags, inputOptions } from "../reading.js";

const LABEL_WIDTH = 14;

function timeLines(summary: FileSummary): string[] {
  const { first, last } = summary;
  if (!first || !last) return [];
  if (first.week === null || last.week === null)
    return [`${formatSpan(summary)}; the week is unknown, and --week gives it`];
  const [from, to] = [toSeconds({ ...first, week: first.week }), toSeconds({ ...last, week: last.week })];
  const [start, end] = [from, to].map((seconds) => formatIso(carry(0, seconds), 0).replace("T", " "));
  return [`${formatSpan(summary)} (${grouped(to - from)} s)`, `${start} to ${end}`];
}

function typeLines({ types, satellites }: FileSummary): string[] {
  const system = satellites.some((sat) => sat.startsWith("J")) ? "qzss" : "gps";
  return Object.entries(types).map(
    ([type, count]) =>
      `${type} (${/\d/.test(type) ? kindOf(Number(type), system).name : "RINEX records"}): ${grouped(count)}`,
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

function describe(summary: FileSummary): string {
  const { file, format, gzip, messages, rejected, rejections, satellites, signals, conventions } = summary;
  const listed = rejections.reduce((sum, { count }) => sum + count, 0);
  const facts: [string, string[]][] = [
    [
      "format",
      [`${[format ?? "not recognised", ...(summary.otherFormats ?? [])].join(", then ")}${gzip ? ", gzipped" : ""}`],
    ],
    [recordsIn(summary) > 0 && !hasBits(summary) ? "records" : "messages", [grouped(messages)]],
    ["GPS time", timeLines(summary)],
    ["satellites", [satellites.join(" ")]],
    ["signals", [signals.join(" ")]],
    ["types", typeLines(summary)],
    ["UT1 field", [conventions.join(" and ")]],
    ["symbols", symbolLines(summary)],
    [
      "rejected",
      [
        grouped(rejected),
        ...rejections.map((each) => `${each.unit} ${each.at}: ${describeRejection(each)}`),
        rejected > listed ? `and ${grouped(rejected - listed)} more` : "",
      ],
    ],
    ["passed over", describeSkipped(summary)],
  ];
  const lines = facts.flatMap(([label, texts]) =>
    texts.filter(Boolean).map((text, at) => wrapped(`  ${at === 0 ? label : ""}`.padEnd(LABEL_WIDTH + 1), text)),
  );
  return `${colours.bold(printable(file))}\n${lines.join("")}`;
}

export async function run(paths: string[], flags: Flags): Promise<void> {
  const sources = openSources(paths, { interruptible: true });
  const rows = openRows(flags, INFO_COLUMNS, textRows(describe));
  const options = inputOptions(flags, paths.length);
  const forPeople = !flags.json && !flags.csv;
  const summaries = await inspect(sources, {
    ...options,
    // The table has all of this itself.
    onRejection: forPeople ? undefined : options.onRejection,
    onFile(summary: FileSummary): void {
      rows.add(summary);
      rows.flush();
      if (!forPeople || summary.problem) options.onFile?.(summary);
    },
  });
  requireMessages(summaries);
}
