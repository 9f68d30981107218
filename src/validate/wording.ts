import { groupsOf } from "../fold.js";
import { counted, grouped } from "../text.js";
import { formatGps, WEEK } from "../time/gps-time.js";
import type { Finding, Validation } from "./findings.js";

/** "G03 at 1930:18, log.txt, line 12, 3 times". */
export function circumstances({ sat, week, tow, where, count }: Finding): string {
  const who = [sat, tow === null ? null : `at ${formatGps({ week, tow })}`].filter(Boolean).join(" ");
  return [who, where, count > 1 ? `${grouped(count)} times` : ""].filter(Boolean).join(", ");
}

/** One fault, on however many satellites. The rest of it is that of the earliest finding. */
export interface FoldedFinding extends Finding {
  readonly satellites: string[];
}

export function folded(findings: readonly Finding[]): FoldedFinding[] {
  const seconds = ({ week, tow }: Finding): number => (week ?? 0) * WEEK + (tow ?? 0);
  return groupsOf(findings, ({ severity, rule, kind, sat }) => `${severity} ${rule} ${kind} ${sat === null}`).map(
    (group) => ({
      ...group.reduce((a, b) => (seconds(b) < seconds(a) ? b : a)),
      count: group.reduce((sum, { count }) => sum + count, 0),
      satellites: group.flatMap(({ sat }) => sat ?? []).sort(),
    }),
  );
}

/** As `circumstances`, after a list of the satellites if there are several. */
export function foldedCircumstances(fault: FoldedFinding): string {
  const { satellites, count } = fault;
  return satellites.length < 2
    ? circumstances(fault)
    : `${satellites.join(" ")}, ${grouped(count)} times; first on ${circumstances({ ...fault, count: 1 })}`;
}

/** "FAIL: 1 error, 2 warnings", counting a fault on several satellites once. */
export function verdictOf({ ok, findings, expected, missing = [] }: Validation): string {
  const faults = folded(findings);
  const errors = faults.filter(({ severity }) => severity === "error").length;
  const expectation =
    missing.length > 0
      ? `expected ${missing.join(", ")} not found; `
      : expected
        ? `${expected.join(", ")} found as expected; `
        : "";
  return `${ok ? "PASS" : "FAIL"}: ${expectation}${counted(errors, "error")}, ${counted(faults.length - errors, "warning")}`;
}
