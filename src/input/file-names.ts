// What a file's name says about its content.

import { FORMATS } from "../formats/all.js";

/** CSV is left out, since a table of anything may be named so. */
const LOG_EXTENSIONS = new Set([
  ...FORMATS.flatMap(({ name, extensions = [] }) => (name === "csv" ? [] : [name, ...extensions])),
  ...["log", "bin", "dat", "raw", "gps", "nav"],
]);
const PACKED_EXTENSIONS = new Set(["zip", "tar", "tgz", "z", "bz2", "xz", "zst", "7z"]);
/** RINEX 2 names a navigation file by its year and system, and Septentrio names a log by its year. */
const YEAR_EXTENSION = /^\d\d[npq_]$/;

/** In lower case, and without a final ".gz". */
export function extensionOf(file: string): string {
  return /\.(\w+?)(\.gz)?$/i.exec(file)?.[1].toLowerCase() ?? "";
}

/** Whether the name is that of a log, or of a packed file that may hold one. */
export function isNamedAsLog(file: string): boolean {
  const extension = extensionOf(file);
  return LOG_EXTENSIONS.has(extension) || PACKED_EXTENSIONS.has(extension) || YEAR_EXTENSION.test(extension);
}

export function isNamedAsReadme(file: string): boolean {
  return /(^|[\\/])read_?me(\.(txt|md|rst|html?|pdf|1st))?(\.gz)?$/i.test(file);
}
