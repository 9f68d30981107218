import { formatGps, WEEK } from "../time/gps-time.js";
import { groupBy } from "../util/collections.js";
import { counted, formatCount } from "../util/text.js";
import type { Finding, Validation } from "./findings.js";
import type { ReferenceFigures } from "./reference/reference.js";

export type ContextKey = "sat" | "week" | "tow" | "where" | "count" | "files";

function formatOccurrences(count: number, files: readonly string[] = []): string {
  return `${formatCount(count)} times${files.length > 1 ? ` in ${formatCount(files.length)} files` : ""}`;
}

/** Says where and when a finding occurred: "G03 at 1930:18, log.txt, line 12, 3 times". */
export function formatContext({ sat, week, tow, where, count, files }: Pick<Finding, ContextKey>): string {
  const satelliteAndTime = [sat, tow === null ? null : `at ${formatGps({ week, tow })}`].filter(Boolean).join(" ");
  return [satelliteAndTime, where, count > 1 ? formatOccurrences(count, files) : ""].filter(Boolean).join(", ");
}

/** One fault on one or more satellites. `count` and `files` cover them all; the other fields are from the earliest finding. */
export interface GroupedFinding extends Finding {
  readonly satellites: string[];
}

export function groupFindings(findings: readonly Finding[]): GroupedFinding[] {
  const seconds = ({ week, tow }: Finding): number => (week ?? 0) * WEEK + (tow ?? 0);
  return groupBy(findings, ({ severity, rule, kind, sat }) => `${severity} ${rule} ${kind} ${sat === null}`).map(
    (group) => ({
      ...group.reduce((a, b) => (seconds(b) < seconds(a) ? b : a)),
      count: group.reduce((sum, { count }) => sum + count, 0),
      files: [...new Set(group.flatMap(({ file, files }) => files ?? file))],
      satellites: group.flatMap(({ sat }) => sat ?? []).sort(),
    }),
  );
}

/** Like `formatContext`, but starts with a list of the satellites if there are several. */
export function formatGroupedContext(fault: GroupedFinding): string {
  const { satellites, count, files } = fault;
  return satellites.length < 2
    ? formatContext(fault)
    : `${satellites.join(" ")}, ${formatOccurrences(count, files)}; first on ${formatContext({ ...fault, count: 1 })}`;
}

/** "FAIL: 1 error, 2 warnings", counting a fault on several satellites once. */
export function formatVerdict({ ok, findings, expected, missing = [] }: Validation): string {
  const faults = groupFindings(findings);
  const errors = faults.filter(({ severity }) => severity === "error").length;
  let expectation = expected ? `${expected.join(", ")} found as expected; ` : "";
  if (missing.length > 0) expectation = `expected ${missing.join(", ")} not found; `;
  return `${ok ? "PASS" : "FAIL"}: ${expectation}${counted(errors, "error")}, ${counted(faults.length - errors, "warning")}`;
}

/** "1,200 messages", "40 RINEX records", or both. */
export function formatInputCounts({ messages, records = 0 }: Validation): string {
  const amounts = [counted(messages - records, "message"), counted(records, "RINEX record")];
  return records === 0 ? amounts[0] : amounts.slice(messages === records ? 1 : 0).join(" and ");
}

export function formatComparison({ compared, notCompared, largestPosition, largestClock }: ReferenceFigures): string {
  const rest = notCompared > 0 ? `, and ${formatCount(notCompared)} had no record near them` : "";
  const metres = (value: number): string => (value < 1000 ? value.toFixed(2) : formatCount(Math.round(value)));
  const largest =
    largestPosition === null || largestClock === null
      ? ""
      : `; the largest differences are ${metres(largestPosition)} m and ${(largestClock * 1e9).toFixed(1)} ns`;
  return `Compared ${counted(compared, "data set")}${rest}${largest}.`;
}
