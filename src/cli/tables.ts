// The finals table and the leap-second list, written once or, with --follow, at each change.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { GateOptions } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import { finalsTable } from "../export/finals.js";
import { leapSecondTable } from "../export/leap-seconds.js";
import { exportedFinalsRows } from "../formats/finals.js";
import { EXPORTED_LIST_TITLE, readLeapSeconds } from "../formats/leap-seconds.js";
import { isGzip } from "../input/gunzip.js";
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

export class TableFile {
  private readonly output: Output;
  private readonly file: RetryingFile;
  private readonly previousTable: string;
  private warnings = new Set<string>();

  constructor(
    readonly format: TableFormat,
    readonly path: string | undefined,
    inputs: readonly (string | undefined)[],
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
    this.output.finish(this.format === "finals" ? finalsTable(store, options) : leapSecondTable(store, options));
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
      const table =
        this.format === "finals"
          ? finalsTable(store, { ...options, onWarning }, { text, today: Math.floor(clockSeconds() / DAY) })
          : leapSecondTable(store, { ...options, onWarning }, text);
      if (isConfirmed) this.file.keep(table);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (store.hasAnyPair())
        onWarning(`${printable(this.path ?? "")} is not updated: ${error.message}`, "", "not-renewed");
    }
  }
}

/** Removes folders from `inputs`, because the command's own files may lie in a folder that it reads. */
export function withoutFolders(inputs: readonly (string | undefined)[]): (string | undefined)[] {
  return inputs.filter((input) => input === undefined || !statIfPossible(input)?.isDirectory());
}
