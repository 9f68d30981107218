import { formatLocation, type InputLocation } from "../messages/frame.js";
import type { Subject } from "./majority.js";
import type { ReferenceFigures } from "./reference/reference.js";
import type { Describe, Extra, Reporter, Rule, Severity } from "./rules/rule.js";

/** A fault, with the place and time at which it first showed. */
export interface Finding extends InputLocation {
  readonly rule: string;
  readonly severity: Severity;
  readonly sat: string | null;
  readonly week: number | null;
  readonly tow: number | null;
  /** How often it showed on this satellite. */
  count: number;
  /** "log.txt, line 12". */
  readonly where: string;
  readonly found: string;
  readonly expected: string;
  readonly message: string;
  /** Which of its rule's checks failed. Findings of one rule and kind are one fault on several satellites. */
  readonly kind?: string;
  /** For `reference`: the names of the fields that are wrong, as in `decode`. */
  readonly fields?: readonly string[];
  /** The usual mistake that explains the fault, where one does. */
  readonly diagnosis?: string;
}

/** The verdict on a broadcast, and its grounds. */
export interface Validation {
  readonly ok: boolean;
  readonly strict: boolean;
  /** Messages and RINEX records together. */
  readonly messages: number;
  /** How many of those are RINEX records, if any are. */
  readonly records?: number;
  /** With `against`: how much was compared, and how well it agreed. */
  readonly reference?: ReferenceFigures;
  /** Errors first. */
  readonly findings: Finding[];
  /** The rules that the data gave something to check. */
  readonly checked: string[];
  readonly unchecked: { readonly rule: string; readonly reason: string }[];
  /** With `expect`: those rules, and the ones among them that have no finding. */
  readonly expected?: string[];
  readonly missing?: string[];
}

/** A program may build a finding without a `kind`, but those of `validate` always have one. */
export type KindedFinding = Finding & { readonly kind: string };

/** One rule's findings. There are only so many kinds and satellites, so memory is bounded. */
export class RuleFindings implements Reporter {
  checked = false;
  readonly findings: KindedFinding[] = [];
  private readonly byKind = new Map<string, Map<unknown, Finding>>();

  /** `tally` counts the findings of several rules together. */
  constructor(
    readonly rule: Pick<Rule, "name" | "severity" | "needs">,
    private readonly tally = { findings: 0 },
  ) {}

  fault(kind: string, subject: Subject, describe: Describe, extra?: Extra): void {
    this.checked = true;
    const count = extra?.count ?? 1;
    const bySatellite = this.byKind.get(kind) ?? new Map<unknown, Finding>();
    const known = bySatellite.get(subject.satellite);
    if (known) {
      known.count += count;
      return;
    }
    const { satellite, week, tow, location } = subject;
    const [found, expected] = describe();
    const { fields, diagnosis } = extra ?? {};
    const finding = {
      rule: this.rule.name,
      severity: extra?.severity ?? this.rule.severity,
      sat: satellite?.name ?? null,
      week,
      tow,
      count,
      ...location,
      where: formatLocation(location),
      found,
      expected,
      message: `${diagnosis ? `${diagnosis}; found ` : ""}${found}; expected ${expected}`,
      kind,
      ...(fields && { fields }),
      ...(diagnosis && { diagnosis }),
    };
    this.byKind.set(kind, bySatellite.set(satellite, finding));
    this.findings.push(finding);
    this.tally.findings++;
  }
}
