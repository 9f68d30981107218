// Expands * and ? in file names, which the shells of Windows leave to the program.

import { existsSync, readdirSync } from "node:fs";
import { UsageError } from "../util/errors.js";
import { counted, printable } from "../util/text.js";

const IS_WINDOWS = process.platform === "win32";
/** Splits a path after each separator. */
const AFTER_SEPARATOR = IS_WINDOWS ? /(?<=[\\/]|^[a-z]:)/i : /(?<=\/)/;
/** The start of a long Windows path, whose question mark is no wildcard. */
const LONG_PATH_PREFIX = /^\\\\\?\\/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder || ".").sort();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return [];
    throw new UsageError(`can't list the files in ${printable(folder || ".")} (${code})`);
  }
}

/** The paths in `folder` that match one part of a pattern. As in a shell, only a leading dot matches a hidden file. */
function matchesIn(folder: string, part: string): string[] {
  if (!/[*?]/.test(part)) return [folder + part];
  const name = part.replace(IS_WINDOWS ? /[\\/]$/ : /\/$/, "");
  const source = name
    .replace(/[\\^$.+()[\]{}|]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const pattern = new RegExp(`^${source}$`, IS_WINDOWS ? "isu" : "su");
  return namesIn(folder)
    .filter((each) => pattern.test(each) && (name.startsWith(".") || !each.startsWith(".")))
    .map((each) => folder + each + part.slice(name.length));
}

export function isPattern(path: string): boolean {
  return /[*?]/.test(path.replace(LONG_PATH_PREFIX, "")) && !/^\w{2,}:\/\//.test(path) && !existsSync(path);
}

/** The paths that `path` stands for, sorted by name. Throws `UsageError` if it is a pattern that matches nothing. */
export function expandWildcards(path: string): string[] {
  if (!isPattern(path)) return [path];
  const prefix = LONG_PATH_PREFIX.exec(path)?.[0] ?? "";
  let paths = [prefix];
  for (const part of path.slice(prefix.length).split(AFTER_SEPARATOR))
    paths = paths.flatMap((folder) => matchesIn(folder, part));
  const matches = paths.filter((each) => existsSync(each));
  if (matches.length === 0) throw new UsageError(`can't read ${printable(path)}: no file matches it`);
  // A name that starts with a dash would be taken for a flag.
  return matches.map((each) => (each.startsWith("-") ? `./${each}` : each));
}

/** The parser for a flag that reads one file. */
export function oneFile(path: string): string {
  const matches = expandWildcards(path);
  if (matches.length === 1) return matches[0];
  throw new UsageError(`${printable(path)} matches ${counted(matches.length, "file")}; name a single file`);
}
