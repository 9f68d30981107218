import type { LocatedWarning, Rejection } from "../../formats/sink.js";
import type { IersTable } from "../../iers/table.js";
import type { FileSummary } from "../../input/summary.js";
import type { ConventionChoice } from "../../messages/convention.js";
import type { DataSet } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import type { Broadcast } from "../broadcast.js";
import type { Channel } from "../channel.js";
import type { Subject } from "../majority.js";
import type { Reference } from "../reference/reference.js";

/** An error fails the validation; a warning does so only with `strict`. */
export type Severity = "error" | "warning";

/** Returns the found and expected text. It is called only for the first fault of each kind and satellite. */
export type Describe = () => readonly [found: string, expected: string];

export interface FaultDetails {
  readonly severity?: Severity;
  readonly count?: number;
  /** The names of the fields that are wrong. */
  readonly fields?: readonly string[];
  /** The mistake that explains the fault, as one sentence. */
  readonly diagnosis?: string;
}

export interface Reporter {
  /** A rule sets this when the input has had data for it to check. */
  checked: boolean;
  /** Faults with the same `kind` and satellite are merged into one finding. */
  fault(kind: string, subject: Subject, describe: Describe, details?: FaultDetails): void;
  /** Reports a fault as a warning, whatever the rule's severity is. */
  warn(kind: string, subject: Subject, describe: Describe): void;
}

/** The callbacks through which a rule receives the input. */
export interface Hooks {
  /** Called for every valid message, or only for those whose type is in `types`. */
  frame?(frame: Frame, channel: Channel): void;
  readonly types?: readonly number[];
  /** Called when a data set is complete, and again when its group delays arrive or it comes on another signal. */
  dataSet?(set: DataSet, frame: Frame, channel: Channel): void;
  /** Called after each file. */
  file?(summary: FileSummary): void;
  rejection?(rejection: Rejection, subject: Subject): void;
  /** Called for each warning about the input, or about the files to check against. */
  warning?(warning: LocatedWarning): void;
  /** Called after the last file. */
  end?(broadcast: Broadcast): void;
}

export interface RuleSettings {
  readonly iers?: IersTable;
  readonly reference?: Reference;
  readonly convention?: ConventionChoice;
}

/** The name of a rule of `validate`. */
export type RuleName =
  | "crc"
  | "prn"
  | "tow"
  | "week"
  | "range"
  | "data-set"
  | "eop-epoch"
  | "eop-leap"
  | "eop-jump"
  | "iers"
  | "gap"
  | "interval"
  | "unknown-type"
  | "alert"
  | "no-utc"
  | "leap-date"
  | "convention"
  | "stale-leap"
  | "damage"
  | "duplicate"
  | "leap-count"
  | "utc-offset"
  | "eop-age"
  | "wn-op"
  | "leap-disputed"
  | "default-message"
  | "orbit-jump"
  | "reference"
  | "coding"
  | "implausible"
  | "no-messages";

/** Any string, for which an editor suggests the rules' names. Later releases and programs may add rules. */
export type AnyRuleName = RuleName | (string & {});

export interface Rule {
  readonly name: RuleName;
  readonly severity: Severity;
  /** What the input must have for the rule to be checked. */
  readonly needs: string;
  open(report: Reporter, settings: RuleSettings): Hooks;
}
