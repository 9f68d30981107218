import { type BigIntStats, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

export interface FolderFile {
  readonly path: string;
  readonly stats: BigIntStats;
}

/**
 * The regular files in a folder and its subfolders, sorted by name. `onSkipped` is called for everything else: hidden
 * files, macOS metadata, devices, pipes, and links to folders, which could form a cycle.
 */
export function* filesIn(folder: string, onSkipped?: () => void): Generator<FolderFile> {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
    a.name.localeCompare(b.name, "en", { numeric: true }),
  );
  for (const entry of entries) {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "__MACOSX") onSkipped?.();
    else if (entry.isDirectory()) yield* filesIn(path, onSkipped);
    else {
      const stats = statIfPossible(path);
      if (stats?.isFile()) yield { path, stats };
      else onSkipped?.();
    }
  }
}

/** Returns undefined for a missing file or a broken link. It gives bigints, as a file ID on Windows may exceed 2^53. */
export function statIfPossible(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}
