// The top of the page, in words: the verdict, its findings, and the files that they are in.

import { describeSkipped, type FileSummary, isAside, recordsIn } from "../input/summary.js";
import { calendarTime } from "../time/calendar.js";
import type { MessageTime } from "../time/gps-time.js";
import { groupBy } from "../util/collections.js";
import { counted, formatCount, printable } from "../util/text.js";
import type { Validation } from "../validate/findings.js";
import type { Severity } from "../validate/rules/rule.js";
import { amountIn, type GroupedFinding, groupedCircumstances, groupFindings, verdictOf } from "../validate/wording.js";
import { type MessageList, rowOfFinding } from "./message-list.js";

export interface ShownFinding
  extends Pick<GroupedFinding, "severity" | "rule" | "satellites" | "found" | "expected" | "diagnosis"> {
  readonly circumstances: string;
  /** The row of its message in the list, or -1. */
  readonly row: number;
}

export interface ShownVerdict extends Pick<Validation, "checked" | "unchecked"> {
  readonly mood: "sound" | Severity;
  readonly headline: string;
  readonly count: string;
  readonly findings: ShownFinding[];
}

export interface ShownFile {
  readonly name: string;
  readonly facts: string;
  readonly warnings: string[];
}

/** Names without their folders, or with just enough of those to tell them apart. */
function shortNames(files: readonly FileSummary[]): string[] {
  const names = files.map(({ file }) => file.replace(/^(?:[a-z]:)?(?:[^<>\\/]*[\\/])+/i, ""));
  const shared = new Set(groupBy(names, (name) => name).flatMap((same) => same[1] ?? []));
  return names.map((name, at) =>
    printable(shared.has(name) ? files[at].file.split(/[\\/]/).slice(-2).join("/") : name),
  );
}

export function shownFiles(files: readonly FileSummary[]): ShownFile[] {
  const names = shortNames(files);
  const when = (time: MessageTime | null): string => (time && calendarTime(time)?.replace("T", " ").slice(0, -3)) ?? "";
  return files.map(({ format, messages, rejected, first, last, skipped, warnings, problem }, at) => {
    const facts = [
      format ?? (isAside(files[at]) ? "no log, so it is passed over" : "not recognised"),
      counted(messages, recordsIn(files[at]) > 0 ? "record" : "message"),
      rejected > 0 && `${formatCount(rejected)} rejected`,
      when(first) && `${when(first)} to ${when(last)} GPS time`,
      Object.keys(skipped).length > 0 && `passed over ${describeSkipped(files[at]).join("; ")}`,
    ];
    return {
      name: names[at],
      facts: facts.filter(Boolean).join(" · "),
      warnings: [...(problem && !isAside(files[at]) ? [`no CNAV message: ${problem}`] : []), ...warnings],
    };
  });
}

/** Gaps are normal in a receiver's log, and the table of satellites has them; so they count only where they can fail. */
function withoutGaps(validation: Validation): Validation {
  if (validation.strict || validation.expected?.includes("gap")) return validation;
  return { ...validation, findings: validation.findings.filter(({ rule }) => rule !== "gap") };
}

export function shownVerdict(whole: Validation, files: readonly FileSummary[], list: MessageList): ShownVerdict {
  const validation = withoutGaps(whole);
  const { ok, checked, unchecked } = validation;
  const names = shortNames(files);
  const findings = groupFindings(validation.findings).map((fault): ShownFinding => {
    const { severity, rule, satellites, found, expected, diagnosis, unit, at } = fault;
    const file = files.findIndex((each) => each.file === fault.file);
    const where = `${files.length > 1 && file >= 0 ? `${names[file]}, ` : ""}${unit} ${at}`;
    const row = rowOfFinding(list, file, fault);
    return {
      severity,
      rule,
      satellites,
      found,
      expected,
      diagnosis,
      circumstances: groupedCircumstances({ ...fault, where }),
      row,
    };
  });
  const [mood, headline] = !ok
    ? (["error", "This broadcast has faults"] as const)
    : findings.length > 0
      ? (["warning", "No errors, but some warnings"] as const)
      : (["sound", "No fault was found"] as const);
  return { mood, headline, count: `${verdictOf(validation)} in ${amountIn(validation)}`, findings, checked, unchecked };
}
