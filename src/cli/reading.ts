import { NOTICE_KINDS } from "../eop/notices.js";
import type { GateOptions, ResultLimits } from "../eop/result-gate.js";
import { MAX_IERS_TABLE_MIB, readIersTable } from "../formats/iers-tables.js";
import { readLeapSeconds } from "../formats/leap-seconds.js";
import type { Rejection } from "../formats/sink.js";
import { IersTable } from "../iers/table.js";
import type { InputOptions, ReadOptions } from "../input/options.js";
import { describeSkipped, type FileSummary, isCompanionFile } from "../input/summary.js";
import { formatLocation } from "../messages/frame.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { counted, formatCount, printable } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";
import { withHint } from "./hints.js";
import { nameOf } from "./io/files.js";
import { log, warn } from "./io/log.js";
import { readText } from "./io/read-text.js";

/** The flags that every command with input has. */
export interface Flags extends ReadOptions, ResultLimits {
  json?: boolean;
  csv?: boolean;
  follow?: boolean;
  strict?: boolean;
}

const STRICT_FAILURE_KINDS: readonly string[] = [
  ...NOTICE_KINDS,
  "past-fit",
  "unhealthy",
  "orbit-jump",
] satisfies WarningKind[];
/** The satellites of all the files that have been read. */
const receivedSatellites = new Set<string>();
const MAX_LOGGED_REJECTIONS = 10;
const MAX_LEAP_LIST_MIB = 1;

export function describeRejection({ cause, count }: Rejection): string {
  return count > 1 ? `${cause} (${counted(count, "message")})` : cause;
}

/** Records a file's satellites, for the warning about a --sat that no file holds. */
export function noteSatellites({ satellites, otherSatellites = [] }: FileSummary): void {
  for (const name of [...satellites, ...otherSatellites]) receivedSatellites.add(name);
}

/** Builds the options for reading. They log to standard error whatever is rejected or skipped. */
export function inputOptions(
  flags: Flags,
  fileCount: number,
  onFile?: (summary: FileSummary) => void,
): InputOptions & GateOptions {
  const { format, sat, signal, system, week, list, prompts, column } = flags;
  const { pairing, convention, leapSeconds, maxAge, confirmed } = flags;
  const forReading = { format, sat, signal, system, week, list, prompts, column };
  const forResults = { pairing, convention, leapSeconds, maxAge, confirmed };
  const rejectionCounts = new Map<string, number>();
  return {
    ...forReading,
    ...forResults,
    onWarning(message, file, kind): void {
      // A follower starts with one satellite, so an unconfirmed row is left out but is not a failure.
      const isRefusal = kind === "too-old" || (kind === "not-confirmed" && !flags.follow);
      if (isRefusal || (flags.strict && STRICT_FAILURE_KINDS.includes(kind))) process.exitCode = 1;
      if (kind === "resumed") log(`cnav: ${file && `${printable(file)}: `}${message}`);
      else warn(withHint({ kind, message }), file);
    },
    onExtras: (archive, count) =>
      log(`cnav: ${printable(archive)}: skipped folders, links and macOS metadata: ${formatCount(count)}`),
    onRejection(rejection: Rejection): void {
      const count = rejectionCounts.get(rejection.file) ?? 0;
      rejectionCounts.set(rejection.file, count + 1);
      if (count < MAX_LOGGED_REJECTIONS)
        log(`cnav: ${printable(formatLocation(rejection))}: ${describeRejection(rejection)}`);
    },
    onFile(summary: FileSummary): void {
      const { file, messages, rejected, problem } = summary;
      const skipped = describeSkipped(summary).join("; ");
      onFile?.(summary);
      rejectionCounts.delete(file);
      noteSatellites(summary);
      // With a single file, its problem becomes the command's error and is not logged here.
      if (problem && (fileCount > 1 || summary.archive)) {
        if (isCompanionFile(summary)) log(`cnav: ${printable(file)}: no CNAV message, so it is skipped: ${problem}`);
        else warn(`no CNAV message: ${withHint({ kind: summary.problemKind ?? "", message: problem })}`, file);
      }
      if (problem || (rejected === 0 && skipped === "")) return;
      if (summary.wasReadPastMistakes) {
        log(`cnav: ${printable(file)}: none good; ${formatCount(messages)} checked in spite of the mistake in coding`);
        return;
      }
      const counts = `${formatCount(messages)} good, ${formatCount(rejected)} rejected`;
      log(`cnav: ${printable(file)}: ${counts}${skipped && `; skipped ${skipped}`}`);
    },
  };
}

export async function loadIers(path: string | undefined): Promise<IersTable | undefined> {
  if (path === undefined) return undefined;
  const text = await readText(path, MAX_IERS_TABLE_MIB, (each) => readIersTable(each).rows.size > 0);
  const table = new IersTable(text, nameOf(path));
  const { damagedLines } = table;
  if (damagedLines.length > 0)
    warn(`${counted(damagedLines.length, "row")} can't be read, from line ${damagedLines[0]} on`, path);
  return table;
}

export async function loadLeapSeconds(path: string): Promise<LeapSecondList> {
  const text = await readText(path, MAX_LEAP_LIST_MIB, (each) => /^#(@|.*file expires on)/im.test(each));
  return readLeapSeconds(text, nameOf(path));
}

export function warnOfLoss(message: string, kind: string): void {
  warn(withHint({ kind, message }));
}

export function warnOfAbsentSatellites(wanted: readonly string[]): void {
  const absent = wanted.filter((name) => !receivedSatellites.has(name));
  if (absent.length > 0 && receivedSatellites.size > 0)
    warn(`there is nothing from ${absent.join(" or ")}; the input has ${[...receivedSatellites].sort().join(" ")}`);
}
