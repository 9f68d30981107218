import { DAY, formatGps, toSeconds } from "../time/gps-time.js";
import type { Reason } from "../util/errors.js";
import { formatCount } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";
import { MAX_CONFIRMED_DAYS } from "./estimate.js";
import type { EopResult, Status } from "./evaluate.js";

/** Which results to refuse. */
export interface ResultLimits {
  /** Seconds. A time further than this from its pair's upload is refused, with the kind "too-old". */
  maxAge?: number;
  /** A result of any other status is refused, with the kind "not-confirmed". */
  confirmed?: boolean;
}

export interface GateOptions extends ResultLimits {
  onWarning?(text: string, file: string, kind: WarningKind): void;
}

type Gated = Pick<EopResult, "week" | "tow" | "sat" | "age"> & {
  readonly status?: Status;
  readonly notices?: readonly (Reason<WarningKind> & { sat: string })[];
};

function whyNotConfirmed({ status, age }: Gated): string {
  if (status === "doubtful") return "is doubtful";
  if (Math.abs(age) > MAX_CONFIRMED_DAYS * DAY)
    return `is unconfirmed: it is over ${MAX_CONFIRMED_DAYS} days from its upload`;
  return "is unconfirmed: no other satellite confirms its UT1 or its UTC";
}

/** The limit that a result violates, or null. */
export function violationOf(result: Gated, limits: ResultLimits): Reason<"too-old" | "not-confirmed"> | null {
  const { maxAge = Number.POSITIVE_INFINITY, confirmed } = limits;
  if (Math.abs(result.age) > maxAge) {
    const far = `${formatCount(Math.ceil(Math.abs(result.age)))} s from the upload of ${result.sat}`;
    return { kind: "too-old", message: `${formatGps(result)} is ${far}, and the limit is ${maxAge} s` };
  }
  if (!confirmed || (result.status ?? "confirmed") === "confirmed") return null;
  return { kind: "not-confirmed", message: `the result at ${formatGps(result)} ${whyNotConfirmed(result)}` };
}

/** Filters a series of results: rejects those that violate the limits, and reports each warning only once. */
export class ResultGate {
  private readonly reportedAt = new Map<string, number>();

  /** A warning is repeated once the results' time has moved by `remindAfter` seconds. */
  constructor(
    private readonly options: GateOptions,
    private readonly remindAfter = Number.POSITIVE_INFINITY,
  ) {}

  admits(result: Gated, notices = result.notices): boolean {
    const violation = violationOf(result, this.options);
    if (notices && violation?.kind !== "too-old")
      for (const { kind, sat, message } of notices) this.report(result, kind, sat, message);
    if (violation) this.report(result, violation.kind, "", violation.message);
    return !violation;
  }

  private report(result: Gated, kind: WarningKind, sat: string, message: string): void {
    const last = this.reportedAt.get(kind + sat);
    if (last !== undefined && Math.abs(toSeconds(result) - last) < this.remindAfter) return;
    this.reportedAt.set(kind + sat, toSeconds(result));
    this.options.onWarning?.(message, "", kind);
  }
}
