// The text at the top of the page: the verdict, its findings, and the list of files.

import { describeSkipped, type FileSummary, isCompanionFile, recordsIn } from "../input/summary.js";
import { calendarTime } from "../time/calendar.js";
import type { MessageTime } from "../time/gps-time.js";
import { groupBy } from "../util/collections.js";
import { counted, formatCount, printable } from "../util/text.js";
import type { Validation } from "../validate/findings.js";
import { formatSkipped } from "../validate/reference/coverage.js";
import type { Severity } from "../validate/rules/rule.js";
import {
  formatGroupedContext,
  formatInputCounts,
  formatVerdict,
  type GroupedFinding,
  groupFindings,
} from "../validate/wording.js";
import { carriesFault, faultyFields } from "./faulty-fields.js";
import { type MessageList, rowOfFinding, rowWithType } from "./message-list.js";

export interface ShownFinding
  extends Pick<GroupedFinding, "severity" | "rule" | "satellites" | "found" | "expected" | "diagnosis"> {
  readonly circumstances: string;
  /** Where it first occurs, such as "line 22". */
  readonly where: string;
  /** Whether it is about damaged input, which is not in the list of messages. */
  readonly isDamage: boolean;
  /** The row of its message in the list, or -1. For damage it is the row of the next valid message. */
  readonly row: number;
  /** The names of the fields at fault. */
  readonly fields: readonly string[];
}

export interface ShownVerdict extends Pick<Validation, "checked" | "unchecked"> {
  readonly level: "ok" | Severity;
  readonly headline: string;
  readonly count: string;
  readonly findings: ShownFinding[];
  /** With `against`: each kind of data that was not compared, and why. */
  readonly notCompared: string[];
}

export interface ShownFile {
  readonly name: string;
  readonly facts: string;
  readonly warnings: string[];
}

function withoutFolders(file: string): string {
  return file.replace(/^(?:[a-z]:)?(?:[^<>\\/]*[\\/])+/i, "");
}

/** File names without their folders. Files with the same name keep their parent folder. */
function shortNames(files: readonly FileSummary[]): string[] {
  const names = files.map(({ file }) => withoutFolders(file));
  const duplicates = new Set(groupBy(names, (name) => name).flatMap((same) => same[1] ?? []));
  return names.map((name, at) =>
    printable(duplicates.has(name) ? files[at].file.split(/[\\/]/).slice(-2).join("/") : name),
  );
}

export function shownFiles(files: readonly FileSummary[]): ShownFile[] {
  const names = shortNames(files);
  const when = (time: MessageTime | null): string => (time && calendarTime(time)?.replace("T", " ").slice(0, -3)) ?? "";
  return files.map(({ format, messages, rejected, first, last, skipped, warnings, problem }, at) => {
    const facts = [
      format ?? (isCompanionFile(files[at]) ? "not a log, so it is skipped" : "not recognised"),
      counted(messages, recordsIn(files[at]) > 0 ? "record" : "message"),
      rejected > 0 && `${formatCount(rejected)} rejected`,
      when(first) && `${when(first)} to ${when(last)} GPS time`,
      Object.keys(skipped).length > 0 && `skipped ${describeSkipped(files[at]).join("; ")}`,
    ];
    return {
      name: names[at],
      facts: facts.filter(Boolean).join(" · "),
      warnings: [...(problem && !isCompanionFile(files[at]) ? [`no CNAV message: ${problem}`] : []), ...warnings],
    };
  });
}

/** Gaps are normal in a log and the satellite table shows them, so they are kept only if they can fail the run. */
function withoutGaps(validation: Validation): Validation {
  if (validation.strict || validation.expected?.includes("gap")) return validation;
  return { ...validation, findings: validation.findings.filter(({ rule }) => rule !== "gap") };
}

export function shownVerdict(full: Validation, files: readonly FileSummary[], list: MessageList): ShownVerdict {
  const validation = withoutGaps(full);
  const { ok, checked, unchecked } = validation;
  const names = shortNames(files);
  const findings = groupFindings(validation.findings).map((fault): ShownFinding => {
    const { severity, rule, satellites, found, expected, diagnosis, unit, at } = fault;
    const file = files.findIndex((each) => each.file === fault.file);
    // An archive, or a file to check against, is not in the list of files.
    const name = file < 0 ? printable(withoutFolders(fault.file)) : files.length > 1 && names[file];
    const where = `${name ? `${name}, ` : ""}${unit} ${at}`;
    const isDamage = rule === "crc" || rule === "damage";
    const fields = faultyFields(fault);
    const located = rowOfFinding(list, file, fault, isDamage);
    const row = rowWithType(list, located, (type, system) => carriesFault(type, system, fault));
    const circumstances = formatGroupedContext({ ...fault, where });
    return { severity, rule, satellites, found, expected, diagnosis, circumstances, where, isDamage, row, fields };
  });
  const [level, headline] = !ok
    ? (["error", "This broadcast has faults"] as const)
    : findings.length > 0
      ? (["warning", "No errors, but some warnings"] as const)
      : (["ok", "No fault was found"] as const);
  return {
    level,
    headline,
    count: `${formatVerdict(validation)} in ${formatInputCounts(validation)}`,
    findings,
    checked,
    unchecked,
    notCompared: validation.reference?.skipped?.map(formatSkipped) ?? [],
  };
}
