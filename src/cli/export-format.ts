import { basename } from "node:path";
import { OUTPUT_FORMATS, type OutputFormat, writableFormat } from "../formats/all.js";
import { UsageError } from "../util/errors.js";
import { warn } from "./io/log.js";
import type { Output } from "./io/output.js";

export type TableFormat = "finals" | "leap-seconds";

/** A file with one of these extensions gets hex lines without a warning. */
const TEXT_EXTENSIONS = ["", "txt", "text", "log", "out", "tsv", "tmp"];

/** The format in which to write messages: the one requested, else that of the file's extension, else hex. */
export function messageFormatOf(
  { name, path, isFile, isTerminal }: Pick<Output, "name" | "path" | "isFile" | "isTerminal">,
  requested?: OutputFormat,
): OutputFormat {
  const extension = isFile ? (/\.(\w+)$/.exec(name)?.[1] ?? "") : "";
  const chosen = requested ?? OUTPUT_FORMATS.find((format) => name.endsWith(`.${format}`));
  if (!chosen && !TEXT_EXTENSIONS.includes(extension)) {
    const hint = /csv|json/.test(extension) ? ", and cnav decode writes CSV and JSON" : "";
    warn(`its extension is not a message format, so it gets hex; --to sets the format${hint}`, path);
  }
  const format = chosen ?? "hex";
  if (isTerminal && !writableFormat(format).isText)
    throw new UsageError(`${format} is binary and the output is a terminal; give -o FILE, or a pipe`);
  return format;
}

/** The export format that a file name implies, or null. */
export function exportFormatOf(path: string): TableFormat | "rinex" | "csv" | null {
  const name = basename(path).toLowerCase().replace(/\.gz$/, "");
  if (/\.(rnx|nav|\d\d[npq])$/.test(name)) return "rinex";
  if (name.endsWith(".csv")) return "csv";
  if (/^finals|\.(finals|all|daily|data)$/.test(name)) return "finals";
  return /^leap.*\.dat$/.test(name) ? "leap-seconds" : null;
}
