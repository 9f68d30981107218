/** The kind of a warning. Branch on this, since the wording may change. Later releases may add kinds. */
// biome-ignore format: one line for each group
export type WarningKind =
  // The input.
  | "cut-short" | "unread" | "gzip" | "zip" | "tar" | "line-endings" | "rinex-version" | "unknown-columns" | "unknown-key" | "fields-edited"
  | "system-assumed" | "week-conflict" | "week-guessed" | "week-carried" | "week-rollover" | "no-week" | "disorder"
  // A satellite that gives no pair: see `RefusalKind`.
  | "no-type-32" | "no-type-33" | "other-satellite" | "far-apart" | "unconfirmed" | "alert" | "bad-field"
  | "unknown-convention" | "near-leap" | "loose-pair" | "weak-pair" | "no-leap-count" | "unknown-side"
  // A result: see `NoticeKind` and `OrbitNotice`.
  | "stale" | "disagreement" | "jump" | "leap-side" | "leap-disputed" | "leap-unknown" | "forced-convention"
  | "shared-fault" | "rough-refraction" | "clock"
  | "past-fit" | "unhealthy" | "orbit-jump" | "too-old" | "not-confirmed"
  // A follower: data has stopped or resumed.
  | "unrecognised" | "silent" | "no-pair" | "resumed"
  // The output.
  | "signal-assumed" | "system-lost" | "no-rows" | "not-renewed" | "unreal-scenario" | "missing-records";

const UNREAD_KINDS: readonly WarningKind[] = ["cut-short", "unread", "gzip", "zip", "tar", "line-endings"];

/** Whether a warning says that part of the input was not read. `validate` makes a finding of such a warning. */
export function reportsUnreadInput(kind: WarningKind): boolean {
  return UNREAD_KINDS.includes(kind);
}
