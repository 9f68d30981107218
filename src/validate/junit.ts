import { escapeMarkup } from "../util/text.js";
import type { Finding, Validation } from "./findings.js";
import { circumstances } from "./wording.js";

/** JUnit XML with a test case for each rule. Warnings fail only a strict validation. */
export function toJunit({ findings, checked, unchecked, strict, expected = [], missing = [] }: Validation): string {
  const text = (some: Finding[]): string =>
    some.map((each) => escapeMarkup(`${circumstances(each)}: ${each.message}`)).join("\n");
  const cases = [...new Set([...findings.map(({ rule }) => rule), ...checked, ...missing])].map((rule) => {
    const own = findings.filter((finding) => finding.rule === rule);
    if (missing.includes(rule))
      return {
        rule,
        failed: true,
        body: `<failure type="${rule}" message="a finding was expected, and there is none"/>`,
      };
    const failing = own.filter(({ severity }) => !expected.includes(rule) && (strict || severity === "error"));
    const others = own.filter((finding) => !failing.includes(finding));
    const failure =
      failing.length > 0
        ? `<failure type="${rule}" message="${escapeMarkup(failing[0].message)}">${text(failing)}</failure>`
        : "";
    return {
      rule,
      failed: failing.length > 0,
      body: failure + (others.length > 0 ? `<system-out>${text(others)}</system-out>` : ""),
    };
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
