// The files that are loaded in the page, and which of them is compared with which.

import type { Role } from "../file-roles.js";
import type { PageJson } from "../stored-log.js";

/** A file, or the report that the page was written with. */
export type Loaded =
  | { readonly role: Role; readonly name: string; readonly file: File }
  | { readonly role: "log"; readonly name: string; readonly stored: PageJson };

export interface Selection {
  readonly logs: File[] | PageJson;
  readonly against: File[];
  readonly table?: File;
}

/** New logs replace the logs, and new tables the tables. RINEX files add up, since each usually covers one day. */
export function withAdded(loaded: readonly Loaded[], added: readonly Loaded[]): Loaded[] {
  const isReplaced = (old: Loaded): boolean =>
    added.some(({ role, name }) => role === old.role && (role !== "rinex" || name === old.name));
  return [...loaded.filter((old) => !isReplaced(old)), ...added];
}

/** Without a log, RINEX files are read as logs. Returns null if there is nothing to read. */
export function selectionOf(loaded: readonly Loaded[]): Selection | null {
  const filesOf = (role: Role): File[] =>
    loaded.flatMap((item) => (item.role === role && "file" in item ? item.file : []));
  const [logs, rinex, [table]] = [filesOf("log"), filesOf("rinex"), filesOf("table")];
  const stored = loaded.find((item) => "stored" in item)?.stored;
  if (stored || logs.length > 0) return { logs: stored ?? logs, against: rinex, table };
  return rinex.length > 0 ? { logs: rinex, against: [], table } : null;
}
