import { escapeMarkup } from "../util/text.js";
import type { Requiring } from "../util/types.js";
import type { Finding, Validation } from "./findings.js";
import { type ContextKey, formatContext } from "./wording.js";

type JunitFinding = Requiring<Finding, ContextKey | "rule" | "severity" | "message">;
type JunitValidation = Requiring<Omit<Validation, "findings">, "checked" | "unchecked" | "strict"> & {
  readonly findings: readonly JunitFinding[];
};

/** JUnit XML with a test case for each rule. Warnings count as failures only with `strict`. */
export function toJunit({
  findings,
  checked,
  unchecked,
  strict,
  expected = [],
  missing = [],
}: JunitValidation): string {
  const text = (list: JunitFinding[]): string =>
    list.map((finding) => escapeMarkup(`${formatContext(finding)}: ${finding.message}`)).join("\n");
  const cases = [...new Set([...findings.map(({ rule }) => rule), ...checked, ...missing])].map((rule) => {
    if (missing.includes(rule)) {
      const body = `<failure type="${rule}" message="a finding was expected, and there is none"/>`;
      return { rule, failed: true, body };
    }
    const ofRule = findings.filter((finding) => finding.rule === rule);
    const failing = ofRule.filter(({ severity }) => !expected.includes(rule) && (strict || severity === "error"));
    const others = ofRule.filter((finding) => !failing.includes(finding));
    const failed = failing.length > 0;
    let body = "";
    if (failed)
      body += `<failure type="${rule}" message="${escapeMarkup(failing[0].message)}">${text(failing)}</failure>`;
    if (others.length > 0) body += `<system-out>${text(others)}</system-out>`;
    return { rule, failed, body };
  });
  const skipped = unchecked
    .filter(({ rule }) => !missing.includes(rule))
    .map(({ rule, reason }) => ({ rule, body: `<skipped message="${escapeMarkup(reason)}"/>` }));
  const tests = cases.length + skipped.length;
  const failures = cases.filter(({ failed }) => failed).length;
  const counts = `tests="${tests}" failures="${failures}" errors="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="cnav validate" ${counts}>`,
    `  <testsuite name="cnav validate" ${counts} skipped="${skipped.length}">`,
    ...[...cases, ...skipped].map(
      ({ rule, body }) => `    <testcase classname="cnav" name="${rule}">${body}</testcase>`,
    ),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}
