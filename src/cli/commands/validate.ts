import type { FileSummary } from "../../input/summary.js";
import { asciiJson } from "../../util/text.js";
import type { Finding, Validation } from "../../validate/findings.js";
import { toJunit } from "../../validate/junit.js";
import { formatSkipped } from "../../validate/reference/coverage.js";
import { validate } from "../../validate/validator.js";
import {
  formatComparison,
  formatGroupedContext,
  formatInputCounts,
  formatVerdict,
  type GroupedFinding,
  groupFindings,
} from "../../validate/wording.js";
import { outputFormatHint } from "../hints.js";
import { log } from "../io/log.js";
import { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { VALIDATE_COLUMNS } from "../output/csv-columns.js";
import { csvRows } from "../output/rows.js";
import { type Flags, inputOptions, loadIers } from "../reading.js";

interface ValidateFlags extends Flags {
  against?: string[];
  junit?: string;
  iers?: string;
  strict?: boolean;
  ignore?: string[];
  expect?: string[];
  verbose?: boolean;
}

function describe(output: Output, finding: GroupedFinding): string {
  const { severity, rule, found, expected, diagnosis } = finding;
  const heading = output.wrap(`${severity} ${rule}: `, formatGroupedContext(finding));
  const paint = severity === "error" ? output.colours.red : output.colours.yellow;
  return (
    heading.replace(severity, paint) +
    (diagnosis ? output.wrap("  ", diagnosis) : "") +
    output.wrap("  found     ", found) +
    output.wrap("  expected  ", expected)
  );
}

function coverage(output: Output, { checked, unchecked }: Validation, verbose = false): string {
  const names = unchecked.map(({ rule }) => rule).join(", ");
  if (!verbose) return unchecked.length > 0 ? output.wrap("Not checked: ", `${names} (--verbose says why)`) : "";
  return [
    checked.length > 0 ? output.wrap("Checked:      ", checked.join(", ")) : "",
    ...unchecked.map(({ rule, reason }, at) =>
      output.wrap(at === 0 ? "Not checked:  " : " ".repeat(14), `${rule}: ${reason}`),
    ),
  ].join("");
}

export async function run(paths: string[], flags: ValidateFlags, output: Output): Promise<void> {
  const sources = openSources(paths, { interruptible: true });
  const iers = await loadIers(flags.iers);
  const junit =
    flags.junit === undefined ? null : new Output(flags.junit, [...paths, ...(flags.against ?? []), flags.iers]);
  let hint: string | null = null;
  const onFile = ({ problemKind = "" }: FileSummary): void => {
    hint ??= outputFormatHint(flags.format, [{ kind: problemKind, message: "" }]);
  };
  // Rejections are reported as findings, so they are not also logged.
  const options = { ...inputOptions(flags, paths.length, onFile), onRejection: undefined };
  const { strict, ignore, expect } = flags;
  const against = flags.against && openSources(flags.against);
  const validation = await validate(sources, { ...options, iers, against, strict, ignore, expect });
  if (hint) log(`cnav: ${hint}`);
  if (!validation.ok) process.exitCode = 1;
  junit?.finish(toJunit(validation));
  if (flags.junit === "-" && output.path === undefined) return;
  if (flags.json) return output.write(`${asciiJson(validation)}\n`);
  const { ok, findings, reference } = validation;
  if (flags.csv) {
    const rows = csvRows<Finding>(output, VALIDATE_COLUMNS);
    for (const finding of findings) rows.add(finding);
    return rows.flush();
  }
  for (const group of groupFindings(findings)) output.write(`${describe(output, group)}\n`);
  if (reference) output.write(output.wrap("", formatComparison(reference)));
  for (const skipped of reference?.skipped ?? []) output.write(output.wrap("Not compared: ", formatSkipped(skipped)));
  output.write(coverage(output, validation, flags.verbose));
  const verdict = output.wrap("", `${formatVerdict(validation)} in ${formatInputCounts(validation)}`);
  output.write(verdict.replace(/\w+/, ok ? output.colours.green : output.colours.red));
}
