import type { Rejection } from "../../formats/sink.js";
import type { IersTable } from "../../iers/table.js";
import type { FileSummary } from "../../input/summary.js";
import type { ConventionChoice } from "../../messages/convention.js";
import type { DataSet } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import type { Broadcast } from "../broadcast.js";
import type { Channel } from "../channel.js";
import type { Subject } from "../majority.js";
import type { Reference } from "../reference/reference.js";

export type Severity = "error" | "warning";

/** What was found, and what was expected. Put into words only for the first of its kind. */
export type Describe = () => readonly [found: string, expected: string];

/** What a fault may have beside its description. */
export interface Extra {
  readonly severity?: Severity;
  readonly count?: number;
  /** The names of the fields that are wrong. */
  readonly fields?: readonly string[];
  /** The mistake that explains the fault, as one sentence. */
  readonly diagnosis?: string;
}

export interface Reporter {
  /** A rule sets this once the data has given it something to check. */
  checked: boolean;
  /** Faults of one `kind` and satellite fold into one finding. */
  fault(kind: string, subject: Subject, describe: Describe, extra?: Extra): void;
}

/** A rule has the hooks that it needs. */
export interface Hooks {
  /** Every good message, or those of `types`. */
  frame?(frame: Frame, channel: Channel): void;
  readonly types?: readonly number[];
  /** Each data set when it is whole, and again when it gains its group delays or comes on another signal. */
  dataSet?(set: DataSet, frame: Frame, channel: Channel): void;
  /** After each file. */
  file?(summary: FileSummary): void;
  rejection?(rejection: Rejection, subject: Subject): void;
  /** After the last file. */
  end?(broadcast: Broadcast): void;
}

export interface RuleSettings {
  readonly iers?: IersTable;
  readonly reference?: Reference;
  readonly convention?: ConventionChoice;
}

export interface Rule {
  readonly name: string;
  readonly severity: Severity;
  /** What the input must have for the rule to be checked. */
  readonly needs: string;
  open(report: Reporter, settings: RuleSettings): Hooks;
}
