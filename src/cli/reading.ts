import { NOTICE_KINDS } from "../eop/notices.js";
import type { GateOptions, ResultLimits } from "../eop/result-gate.js";
import { readIersTable } from "../formats/iers-tables.js";
import { readLeapSeconds } from "../formats/leap-seconds.js";
import type { Rejection } from "../formats/sink.js";
import { IersTable } from "../iers/table.js";
import type { InputOptions, ReadOptions } from "../input/options.js";
import { describeSkipped, type FileSummary, isAside } from "../input/summary.js";
import { formatLocation } from "../messages/frame.js";
import type { OrbitNotice } from "../pointing/orbits.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { counted, formatCount, printable } from "../util/text.js";
import { withHint } from "./hints.js";
import { nameOf } from "./io/files.js";
import { say, warn } from "./io/log.js";
import { readText } from "./io/read-text.js";

/** The flags that every command with input has. */
export interface Flags extends ReadOptions, ResultLimits {
  json?: boolean;
  csv?: boolean;
  follow?: boolean;
  strict?: boolean;
}

const STRICTLY_FAILING: readonly string[] = [...NOTICE_KINDS, "past-fit", "unhealthy"] satisfies OrbitNotice["kind"][];
/** The satellites of all the files that have been read. */
const heard = new Set<string>();
const TOLD_REJECTIONS = 10;
const LARGEST_TABLE_MIB = 32;
const LARGEST_LIST_MIB = 1;

export function describeRejection({ cause, count }: Rejection): string {
  return count > 1 ? `${cause} (${counted(count, "message")})` : cause;
}

/** Reading options that tell standard error of all that is rejected or passed over. */
export function inputOptions(
  flags: Flags,
  files: number,
  onFile?: (summary: FileSummary) => void,
): InputOptions & GateOptions {
  const { format, sat, signal, system, week, list, prompts, column } = flags;
  const { pairing, convention, leapSeconds, maxAge, confirmed } = flags;
  const forReading = { format, sat, signal, system, week, list, prompts, column };
  const forResults = { pairing, convention, leapSeconds, maxAge, confirmed };
  const told = new Map<string, number>();
  return {
    ...forReading,
    ...forResults,
    onWarning(message, file, kind): void {
      // A follower starts with one satellite, and only leaves those rows out.
      const isRefusal = kind === "too-old" || (kind === "not-confirmed" && !flags.follow);
      if (isRefusal || (flags.strict && STRICTLY_FAILING.includes(kind))) process.exitCode = 1;
      if (kind === "resumed") say(`cnav: ${file && `${printable(file)}: `}${message}`);
      else warn(withHint({ kind, message }), file);
    },
    onExtras: (archive, count) =>
      say(`cnav: ${printable(archive)}: passed over folders, links and a Mac's extras: ${formatCount(count)}`),
    onRejection(rejection: Rejection): void {
      const count = told.get(rejection.file) ?? 0;
      told.set(rejection.file, count + 1);
      if (count < TOLD_REJECTIONS)
        say(`cnav: ${printable(formatLocation(rejection))}: ${describeRejection(rejection)}`);
    },
    onFile(summary: FileSummary): void {
      const { file, messages, rejected, problem } = summary;
      const skipped = describeSkipped(summary).join("; ");
      onFile?.(summary);
      told.delete(file);
      for (const name of [...summary.satellites, ...(summary.otherSatellites ?? [])]) heard.add(name);
      // A lone file's problem is the command's error.
      if (isAside(summary)) say(`cnav: ${printable(file)}: no CNAV message, so it is passed over: ${problem}`);
      else if (problem && (files > 1 || summary.archive))
        warn(`no CNAV message: ${withHint({ kind: summary.problemKind ?? "", message: problem })}`, file);
      if (problem || (rejected === 0 && skipped === "")) return;
      say(
        `cnav: ${printable(file)}: ${formatCount(messages)} good, ${formatCount(rejected)} rejected${skipped && `; passed over ${skipped}`}`,
      );
    },
  };
}

export async function loadIers(path: string | undefined): Promise<IersTable | undefined> {
  if (path === undefined) return undefined;
  const table = new IersTable(
    await readText(path, LARGEST_TABLE_MIB, (text) => readIersTable(text).rows.size > 0),
    nameOf(path),
  );
  const { damagedLines } = table;
  if (damagedLines.length > 0)
    warn(`${counted(damagedLines.length, "row")} can't be read, from line ${damagedLines[0]} on`, path);
  return table;
}

export async function loadLeapSeconds(path: string): Promise<LeapSecondList> {
  return readLeapSeconds(
    await readText(path, LARGEST_LIST_MIB, (text) => /^#(@|.*file expires on)/im.test(text)),
    nameOf(path),
  );
}

export function warnOfLoss(message: string, kind: string): void {
  warn(withHint({ kind, message }));
}

export function warnOfAbsentSatellites(wanted: readonly string[]): void {
  const absent = wanted.filter((name) => !heard.has(name));
  if (absent.length > 0 && heard.size > 0)
    warn(`there is nothing from ${absent.join(" or ")}; the input has ${[...heard].sort().join(" ")}`);
}
