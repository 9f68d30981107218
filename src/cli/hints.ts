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

/** Our flags for the flags of other tools. */
export const FLAG_HINTS = new Map<string, { flag: string; example: string }>([
  ...["--prn", "--sv", "--svid"].map((name) => [name, { flag: "--sat", example: ", as in --sat G24,J03" }] as const),
  ...["--baudrate", "--speed"].map((name) => [name, { flag: "--baud", example: ", as in --baud 115200" }] as const),
]);

/** Our commands for the names that people try. */
export const COMMAND_HINTS = new Map([
  ["eop", "cnav ut1 gives UT1 and the pole, and cnav decode --type eop lists the messages"],
  ["ephemeris", "cnav export --to csv gives a table of ephemerides, and cnav orbit gives positions"],
]);

/** The kinds of problem that mean that a file is not in the format that it was read as. */
const FORMAT_PROBLEMS = ["wrong-format", "unknown-columns", "other-json"];

/** A hint for someone who took --format for the output's format, or else null. */
export function outputFormatHint(format: unknown, reasons: readonly Reason[]): string | null {
  if ((format !== "csv" && format !== "jsonl") || !reasons.some(({ kind }) => FORMAT_PROBLEMS.includes(kind)))
    return null;
  return `--format names the input's format; for ${format === "csv" ? "CSV output, use --csv" : "JSON output, use --json"}`;
}
