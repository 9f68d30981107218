import type { Reason } from "../util/errors.js";

/** The flag or command that helps with each kind of warning or error. */
const HINTS: Readonly<Record<string, string>> = {
  "system-assumed": "--system sets it",
  "signal-assumed": "--signal sets it",
  "system-lost": "read it with --system qzss",
  "week-guessed": "--week sets it",
  "no-week": "give --week",
  "unknown-columns": "or give --week, --system and --signal",
  "fields-edited": "cnav encode applies edits",
  "wrong-format": "--format names another format",
  "unknown-text": "--format names a format",
  "unknown-binary": "if it holds raw symbols, name their type with --format (i8, u8, i16, f32, cf32 or packed)",
  "unknown-numbers": "--column names the data's column, and --prompts searches all of it for 1 ms values",
  "head-too-long": "--format skips detection",
  "iers-table": "give it to --iers",
  "other-json": "a scenario goes to cnav simulate",
  "rinex-version": "cnav orbit and validate --against read ephemerides",
  "values-only": "cnav ut1 and cnav info read it",
  "loose-pair": "--pairing loose accepts that, as no leap second is near",
  "unknown-convention": "--convention forces one",
  "leap-unknown": "--leap-seconds supplies a list with the missing leap seconds",
  "too-much-data": "or choose with --sat",
};

export function withHint({ kind, message }: Reason): string {
  return kind in HINTS ? `${message}; ${HINTS[kind]}` : message;
}
