// The -o flag of the commands that print results.

import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Command } from "commander";
import { UsageError } from "../util/errors.js";
import { printable } from "../util/text.js";
import { targetOf } from "./io/atomic-file.js";
import { isSameFile } from "./io/files.js";
import { log, warn } from "./io/log.js";
import { Output, standardOutput } from "./io/output.js";

/** Sets --csv or --json by the extension of -o, unless one of them was given. */
export function chooseFormatByExtension(command: Command): void {
  const { output = "", json, csv, raw } = command.opts();
  const name = output.toLowerCase().replace(/\.gz$/, "");
  const printsRows = !raw && command.options.some(({ long }) => long === "--csv");
  if (/\.(xls[xmb]?|ods)$/.test(name) && (printsRows || command.name() === "export"))
    warn("it gets plain text, since cnav writes no workbooks; name it .csv for a spreadsheet to open", output);
  if (!printsRows || json || csv) return;
  if (name.endsWith(".csv")) command.setOptionValue("csv", true);
  if (/\.(jsonl?|ndjson)$/.test(name)) command.setOptionValue("json", true);
}

/** Follows the links in the path of a file that may not exist yet. */
function realPathOf(path: string): string {
  try {
    const target = targetOf(path);
    return existsSync(target) ? target : join(realpathSync(dirname(target)), basename(target));
  } catch {
    // The error is reported when the file is opened.
    return path;
  }
}

/** Opens the file of -o, or else standard output. Refuses a file that the command reads, or writes for another flag. */
export function openResultFile(command: Command): Output {
  const { output: path = "-", iers, against = [], state, junit, export: tables = [], follow } = command.opts();
  if (path === "-") return standardOutput;
  const written: [string, string | undefined][] = [
    ["--state", state],
    ["--junit", junit],
    ...tables.map((table: { path: string }) => ["--export", table.path]),
  ];
  for (const [flag, other = "-"] of written)
    if (other !== "-" && isSameFile(realPathOf(path), realPathOf(other)))
      throw new UsageError(`-o and ${flag} both name ${printable(path)}; choose another name`);
  // With no argument, explain reads standard input.
  const inputs = command.args.length > 0 ? command.args : ["-"];
  const output = new Output(path, [...inputs, ...against, iers]);
  if (follow && output.isFile)
    log(`cnav: ${printable(path)} is written when following ends; to get each row at once, use >> in place of -o`);
  return output;
}
