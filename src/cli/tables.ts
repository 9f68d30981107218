// The finals table and the leap-second list, written once or, with --follow, at each change.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { GateOptions } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import { finalsTable } from "../export/finals.js";
import { includesLeap, leapSecondTable } from "../export/leap-seconds.js";
import { exportedFinalsRows } from "../formats/finals.js";
import { EXPORTED_LIST_TITLE, readLeapSeconds } from "../formats/leap-seconds.js";
import { isGzip } from "../input/gunzip.js";
import { isoDate } from "../time/calendar.js";
import { DAY } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";
import { printable } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";
import { clockSeconds } from "./clock.js";
import type { TableFormat } from "./export-format.js";
import { statIfPossible } from "./io/folder.js";
import { Output } from "./io/output.js";
import { RetryingFile } from "./io/retrying-file.js";

/** More than a year of finals rows or any leap-second list takes. */
const MAX_TABLE_BYTES = 1 << 20;

/** The table that cnav wrote to `path` in an earlier run, or "" if the file holds anything else. */
function readPreviousTable(path: string): string {
  try {
    const stats = statIfPossible(path);
    if (!stats?.isFile() || stats.size > MAX_TABLE_BYTES) return "";
    const bytes = readFileSync(path);
    const text = (isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_TABLE_BYTES }) : bytes).toString();
    if (text.startsWith(EXPORTED_LIST_TITLE)) return readLeapSeconds(text) && text;
    return exportedFinalsRows(text).size > 0 ? text : "";
  } catch {
    // A damaged table is rebuilt from scratch.
    return "";
  }
}

/** A finals table from current data ends at most this many days after today. */
const MAX_DAYS_AHEAD = 8;

/** Describes what `table` lacks of the `existing` one, or returns null. Rows from a false future date don't count. */
function lossFrom(existing: string, table: string, today: number): string | null {
  if (existing.startsWith(EXPORTED_LIST_TITLE) && table.startsWith(EXPORTED_LIST_TITLE)) {
    const { leaps } = readLeapSeconds(table);
    const lost = readLeapSeconds(existing).leaps.find((leap) => !includesLeap(leaps, leap));
    return lost ? `the leap second of ${isoDate(lost.day - 1)}` : null;
  }
  const lastDayOf = (text: string): number => Math.max(...exportedFinalsRows(text).keys());
  const last = lastDayOf(existing);
  return last > lastDayOf(table) && last <= today + MAX_DAYS_AHEAD ? `the rows up to ${isoDate(last)}` : null;
}

export class TableFile {
  private readonly output: Output;
  private readonly file: RetryingFile;
  private readonly previousTable: string;
  private warnings = new Set<string>();

  /** `isFiltered` means that flags such as --sat leave data out, which the existing table may have come from. */
  constructor(
    readonly format: TableFormat,
    readonly path: string | undefined,
    inputs: readonly (string | undefined)[],
    private readonly isFiltered: boolean,
  ) {
    this.previousTable = path === undefined ? "" : readPreviousTable(path);
    this.output = new Output(path, this.previousTable ? withoutFolders(inputs) : inputs);
    this.file = new RetryingFile(this.output);
  }

  get isFile(): boolean {
    return this.output.isFile;
  }

  get lastWriteFailed(): boolean {
    return this.file.lastWriteFailed;
  }

  writeOnce(store: EopStore, options: GateOptions): void {
    if (this.isFiltered && this.previousTable) {
      const table = this.updated(this.previousTable, store, options);
      if (table !== null) this.output.finish(table);
    } else this.output.finish(this.format === "finals" ? finalsTable(store, options) : leapSecondTable(store, options));
  }

  /** Rewrites the table. A warning is not repeated while it holds from one rewrite to the next. */
  renew(store: EopStore, options: GateOptions): void {
    const before = this.warnings;
    this.warnings = new Set();
    let isConfirmed = true;
    const onWarning = (text: string, file: string, kind: WarningKind): void => {
      isConfirmed &&= kind !== "not-confirmed";
      this.warnings.add(text);
      if (!before.has(text)) options.onWarning?.(text, file, kind);
    };
    const text = this.file.text ?? this.previousTable;
    try {
      const table = this.updated(text, store, { ...options, onWarning });
      if (table !== null && isConfirmed) this.file.keep(table);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (store.hasAnyPair())
        onWarning(`${printable(this.path ?? "")} is not updated: ${error.message}`, "", "not-renewed");
    }
  }

  /** The table that follows on from `text`. Returns null, with a warning, if a filter would delete data from it. */
  private updated(text: string, store: EopStore, options: GateOptions): string | null {
    const today = Math.floor(clockSeconds() / DAY);
    const table =
      this.format === "finals"
        ? finalsTable(store, options, { text, today })
        : leapSecondTable(store, options, text, today);
    const loss = this.isFiltered && lossFrom(text, table, today);
    if (!loss) return table;
    const cause = `it has ${loss}, which the selected data lacks; drop --sat, --signal and --system, or name another file`;
    options.onWarning?.(`${printable(this.path ?? "")} is not updated: ${cause}`, "", "not-renewed");
    return null;
  }
}

/** Removes folders from `inputs`, because the command's own files may lie in a folder that it reads. */
export function withoutFolders(inputs: readonly (string | undefined)[]): (string | undefined)[] {
  return inputs.filter((input) => input === undefined || !statIfPossible(input)?.isDirectory());
}
