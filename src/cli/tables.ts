// The tables for other programs that a command writes, once or at each piece of news.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { GateOptions } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import { finalsTable } from "../export/finals.js";
import { leapSecondTable } from "../export/leap-seconds.js";
import { ownFinalsRows } from "../formats/finals.js";
import { OWN_LIST_TITLE, readLeapSeconds } from "../formats/leap-seconds.js";
import { isGzip } from "../input/gunzip.js";
import { DAY } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";
import { printable } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";
import { clockSeconds } from "./clock.js";
import type { TableFormat } from "./export-format.js";
import { statIfPossible } from "./io/folder.js";
import { KeptFile } from "./io/kept-file.js";
import { Output } from "./io/output.js";

/** Longer than a year of rows, and than any list. */
const MAX_OWN = 1 << 20;

/** What a follower wrote there before it was restarted; empty if the file holds anything else. */
function writtenAt(path: string): string {
  try {
    const stats = statIfPossible(path);
    if (!stats?.isFile() || stats.size > MAX_OWN) return "";
    const bytes = readFileSync(path);
    const text = (isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_OWN }) : bytes).toString();
    if (text.startsWith(OWN_LIST_TITLE)) return readLeapSeconds(text) && text;
    return ownFinalsRows(text).size > 0 ? text : "";
  } catch {
    // A damaged table is simply made anew.
    return "";
  }
}

export class TableFile {
  private readonly output: Output;
  private readonly kept: KeptFile;
  private readonly atStart: string;
  private told = new Set<string>();

  constructor(
    readonly format: TableFormat,
    readonly path: string | undefined,
    inputs: readonly (string | undefined)[],
  ) {
    this.atStart = path === undefined ? "" : writtenAt(path);
    this.output = new Output(path, this.atStart ? withoutFolders(inputs) : inputs);
    this.kept = new KeptFile(this.output);
  }

  get isFile(): boolean {
    return this.output.isFile;
  }

  /** Whether the last renewal could not be written. */
  get isBehind(): boolean {
    return this.kept.isBehind;
  }

  writeOnce(store: EopStore, options: GateOptions): void {
    this.output.finish(this.format === "finals" ? finalsTable(store, options) : leapSecondTable(store, options));
  }

  /** Each warning is given once, however often the table that it is about is renewed. */
  renew(store: EopStore, options: GateOptions): void {
    const before = this.told;
    this.told = new Set();
    let isConfirmed = true;
    const onWarning = (text: string, file: string, kind: WarningKind): void => {
      isConfirmed &&= kind !== "not-confirmed";
      this.told.add(text);
      if (!before.has(text)) options.onWarning?.(text, file, kind);
    };
    const text = this.kept.text ?? this.atStart;
    try {
      const table =
        this.format === "finals"
          ? finalsTable(store, { ...options, onWarning }, { text, today: Math.floor(clockSeconds() / DAY) })
          : leapSecondTable(store, { ...options, onWarning }, text);
      if (isConfirmed) this.kept.keep(table);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (store.hasPair) onWarning(`${printable(this.path ?? "")} is not renewed: ${error.message}`, "", "not-renewed");
    }
  }
}

/** For the command's own files, which may lie in a folder that it reads. */
export function withoutFolders(inputs: readonly (string | undefined)[]): (string | undefined)[] {
  return inputs.filter((input) => input === undefined || !statIfPossible(input)?.isDirectory());
}
