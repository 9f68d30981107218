import { formatLocation, type InputLocation } from "../messages/frame.js";
import type { Subject } from "./majority.js";
import type { ReferenceFigures } from "./reference/reference.js";
import type { AnyRuleName, Describe, FaultDetails, Reporter, Rule, Severity } from "./rules/rule.js";

/** A fault, with the location and time of its first occurrence. */
export interface Finding extends InputLocation {
  readonly rule: AnyRuleName;
  readonly severity: Severity;
  readonly sat: string | null;
  readonly week: number | null;
  readonly tow: number | null;
  /** The number of occurrences on this satellite. */
  count: number;
  /** The files in which it occurs; absent if there is only one. */
  files?: string[];
  /** The location as text, such as "log.txt, line 12". */
  readonly where: string;
  readonly found: string;
  readonly expected: string;
  readonly message: string;
  /** Which of its rule's checks failed. Findings of one rule and kind are one fault on several satellites. */
  readonly kind?: string;
  /** For `reference`: the names of the fields that are wrong, as in `decode`. */
  readonly fields?: readonly string[];
  /** The common mistake that explains the fault, if there is one. */
  readonly diagnosis?: string;
}

/** The verdict on a broadcast, with its findings and the rules that were checked. */
export interface Validation {
  readonly ok: boolean;
  readonly strict: boolean;
  /** The number of messages plus RINEX records. */
  readonly messages: number;
  /** The number of RINEX records; absent if there are none. */
  readonly records?: number;
  /** With `against`: how much was compared, and how well it agreed. */
  readonly reference?: ReferenceFigures;
  /** Errors first. */
  readonly findings: Finding[];
  /** The rules for which the input had data to check. */
  readonly checked: AnyRuleName[];
  readonly unchecked: { readonly rule: AnyRuleName; readonly reason: string }[];
  /** With `expect`: the expected rules, and those of them that have no finding. */
  readonly expected?: AnyRuleName[];
  readonly missing?: AnyRuleName[];
}

/** A program may build a finding without a `kind`, but those of `validate` always have one. */
export interface FindingWithKind extends Finding {
  readonly kind: string;
}

/** Collects one rule's findings. Memory is bounded, because there is at most one for each kind and satellite. */
export class RuleFindings implements Reporter {
  checked = false;
  readonly findings: FindingWithKind[] = [];
  private readonly byKind = new Map<string, Map<unknown, Finding>>();

  /** `total` is shared by several rules, and counts all their findings. */
  constructor(
    readonly rule: Pick<Rule, "name" | "severity" | "needs">,
    private readonly total = { findings: 0 },
  ) {}

  fault(kind: string, subject: Subject, describe: Describe, details?: FaultDetails): void {
    this.checked = true;
    const count = details?.count ?? 1;
    const bySatellite = this.byKind.get(kind) ?? new Map<unknown, Finding>();
    const existing = bySatellite.get(subject.satellite);
    if (existing) {
      existing.count += count;
      const { file } = subject.location;
      if (file === existing.file) return;
      existing.files ??= [existing.file];
      // Files are read in turn, so a search from the end is short.
      if (existing.files.lastIndexOf(file) < 0) existing.files.push(file);
      return;
    }
    const { satellite, week, tow, location } = subject;
    const [found, expected] = describe();
    const { fields, diagnosis } = details ?? {};
    const finding = {
      rule: this.rule.name,
      severity: details?.severity ?? this.rule.severity,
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
    this.total.findings++;
  }

  warn(kind: string, subject: Subject, describe: Describe): void {
    this.fault(kind, subject, describe, { severity: "warning" });
  }
}
