// Follows a folder. A logger may start a file each day and keep others, so each is read when it appears or grows.

import type { Source } from "../../input/sources.js";
import { sleep, untilAborted } from "../../util/abort.js";
import { causeOf, isSameFile } from "./files.js";
import { type FolderFile, filesIn, statIfPossible } from "./folder.js";
import { readGrowing } from "./growing.js";
import { GzippedCopies } from "./gzipped-copies.js";
import { warn } from "./log.js";

const SCAN_INTERVAL_SECONDS = 0.5;
/** Only the most recently changed files stay open. A closed file that grows is read again from its start. */
const MAX_OPEN_FILES = 16;

/** Identifies a file across renames. The inode number alone is not enough, because it can be reused. */
const identityOf = ({ stats }: FolderFile): string => `${stats.dev} ${stats.ino} ${stats.birthtimeNs}`;

/** Yields a source per file, oldest first, once the previous one is read to its end. Throws if the folder is lost. */
export async function* followFolder(
  folder: string,
  ownFiles: readonly string[],
  abort: AbortSignal,
): AsyncGenerator<Source> {
  const sizesRead = new Map<string, number>();
  const open = new Map<string, AbortController>();
  const copies = new GzippedCopies();
  const closeAllBut = (wanted: readonly string[]): void => {
    for (const [identity, closer] of open) if (!wanted.includes(identity)) closer.abort();
  };

  async function* read(file: FolderFile, closer: AbortController, caughtUp: () => void): AsyncGenerator<Uint8Array> {
    const identity = identityOf(file);
    try {
      const chunks = readGrowing(file.path, closer.signal, (size) => {
        sizesRead.set(identity, size);
        caughtUp();
      });
      yield* copies.record(identity, chunks);
      // The file was truncated or replaced, so its content is new whatever its size.
      if (!closer.signal.aborted && statIfPossible(file.path)?.ino === file.stats.ino) sizesRead.delete(identity);
    } catch (error) {
      if (!sizesRead.has(identity)) warn(`it can't be read: ${causeOf(error)}`, file.path);
      sizesRead.set(identity, Number(file.stats.size));
    } finally {
      open.delete(identity);
      caughtUp();
    }
  }

  try {
    while (!abort.aborted) {
      const files = [...filesIn(folder)]
        .filter(({ stats }) => stats.size > 0)
        .sort((a, b) => Number(a.stats.mtimeNs - b.stats.mtimeNs));
      const present = new Set(files.map(identityOf));
      for (const identity of sizesRead.keys()) if (!present.has(identity)) sizesRead.delete(identity);
      copies.scanned(present);
      const latest = [...present].slice(-MAX_OPEN_FILES);
      closeAllBut(latest);
      for (const file of files) {
        const identity = identityOf(file);
        if (open.has(identity) || sizesRead.get(identity) === Number(file.stats.size)) continue;
        if (ownFiles.some((path) => isSameFile(path, file.path))) continue;
        const kind = copies.classify(file);
        if (kind === "copy") sizesRead.set(identity, Number(file.stats.size));
        if (kind !== "new") continue;
        const closer = new AbortController();
        open.set(identity, closer);
        if (!latest.includes(identity)) closer.abort();
        let caughtUp = (): void => {};
        const isCaughtUp = new Promise<void>((resolve) => {
          caughtUp = resolve;
        });
        yield { name: file.path, data: read(file, closer, caughtUp), archive: folder };
        await untilAborted(isCaughtUp, abort);
      }
      await sleep(SCAN_INTERVAL_SECONDS, abort);
    }
  } finally {
    closeAllBut([]);
  }
}
