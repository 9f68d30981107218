import { readdirSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";

export interface FolderFile {
  readonly path: string;
  readonly stats: Stats;
}

/**
 * The ordinary files in a folder and in those under it, by name. `onExtra` is called for all else: what is hidden or
 * a Mac's, devices, pipes, and links to folders, which could lead in a circle.
 */
export function* filesIn(folder: string, onExtra?: () => void): Generator<FolderFile> {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
    a.name.localeCompare(b.name, "en", { numeric: true }),
  );
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "__MACOSX") onExtra?.();
    else if (entry.isDirectory()) yield* filesIn(path, onExtra);
    else {
      const stats = statIfPossible(path);
      if (stats?.isFile()) yield { path, stats };
      else onExtra?.();
    }
  }
}

/** Undefined for a file that has gone, or a link that leads nowhere. */
export function statIfPossible(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
