import { asciiJson } from "../../util/text.js";
import type { Finding, Validation } from "../../validate/findings.js";
import { toJunit } from "../../validate/junit.js";
import { validate } from "../../validate/validator.js";
import {
  amountIn,
  comparedIn,
  type GroupedFinding,
  groupedCircumstances,
  groupFindings,
  verdictOf,
} from "../../validate/wording.js";
import { Destination } from "../io/destination.js";
import { print } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { colours, wrapped } from "../io/terminal.js";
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

function describe(finding: GroupedFinding): string {
  const { severity, rule, found, expected, diagnosis } = finding;
  const heading = wrapped(`${severity} ${rule}: `, groupedCircumstances(finding));
  const paint = severity === "error" ? colours.red : colours.yellow;
  return (
    heading.replace(severity, paint) +
    (diagnosis ? wrapped("  ", diagnosis) : "") +
    wrapped("  found     ", found) +
    wrapped("  expected  ", expected)
  );
}

function coverage({ checked, unchecked }: Validation, verbose = false): string {
  const names = unchecked.map(({ rule }) => rule).join(", ");
  if (!verbose) return unchecked.length > 0 ? wrapped("Not checked: ", `${names} (--verbose says why)`) : "";
  return [
    checked.length > 0 ? wrapped("Checked:      ", checked.join(", ")) : "",
    ...unchecked.map(({ rule, reason }, at) =>
      wrapped(at === 0 ? "Not checked:  " : " ".repeat(14), `${rule}: ${reason}`),
    ),
  ].join("");
}

export async function run(paths: string[], flags: ValidateFlags): Promise<void> {
  const sources = openSources(paths, { interruptible: true });
  const iers = await loadIers(flags.iers);
  const junit =
    flags.junit === undefined ? null : new Destination(flags.junit, [...paths, ...(flags.against ?? []), flags.iers]);
  // Rejections become findings.
  const options = { ...inputOptions(flags, paths.length), onRejection: undefined };
  const validation = await validate(sources, {
    ...options,
    iers,
    against: flags.against && openSources(flags.against),
    strict: flags.strict,
    ignore: flags.ignore,
    expect: flags.expect,
  });
  if (!validation.ok) process.exitCode = 1;
  junit?.finish(toJunit(validation));
  if (flags.junit === "-") return;
  if (flags.json) return print(`${asciiJson(validation)}\n`);
  const { ok, findings, reference } = validation;
  if (flags.csv) {
    const rows = csvRows<Finding>(VALIDATE_COLUMNS);
    for (const finding of findings) rows.add(finding);
    return rows.flush();
  }
  print(
    groupFindings(findings)
      .map((fault) => `${describe(fault)}\n`)
      .join("") +
      (reference ? wrapped("", comparedIn(reference)) : "") +
      coverage(validation, flags.verbose),
  );
  print(
    wrapped("", `${verdictOf(validation)} in ${amountIn(validation)}`).replace(/\w+/, ok ? colours.green : colours.red),
  );
}
