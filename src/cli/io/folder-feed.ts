// A logger starts a file each day, and may keep others beside it. So each file is read when it appears or grows.

import type { Source } from "../../input/sources.js";
import { sleep, untilAborted } from "../../util/abort.js";
import { causeOf, isSameFile } from "./files.js";
import { type FolderFile, filesIn, statIfPossible } from "./folder.js";
import { readGrowing } from "./growing.js";
import { warn } from "./log.js";

const LOOK_EVERY_SECONDS = 0.5;
/** So many of the files that changed last stay open. One that grows after it was closed is read again from its start. */
const MAX_OPEN = 16;

/** A file stays the same when it is renamed. Its number alone may be used again for another. */
const identityOf = ({ stats }: FolderFile): string => `${stats.dev} ${stats.ino} ${stats.birthtimeMs}`;

/** A source for each file, the oldest first, once the one before has been read as far as it goes. Throws if the folder goes. */
export async function* followFolder(
  folder: string,
  own: readonly string[],
  abort: AbortSignal,
): AsyncGenerator<Source> {
  const sizesRead = new Map<string, number>();
  const open = new Map<string, AbortController>();
  const closeAllBut = (wanted: readonly string[]): void => {
    for (const [identity, closer] of open) if (!wanted.includes(identity)) closer.abort();
  };

  async function* read(file: FolderFile, closer: AbortController, caughtUp: () => void): AsyncGenerator<Uint8Array> {
    const identity = identityOf(file);
    try {
      yield* readGrowing(file.path, closer.signal, (size) => {
        sizesRead.set(identity, size);
        caughtUp();
      });
      // It was cut short or replaced, so whatever its size, it is new.
      if (!closer.signal.aborted && statIfPossible(file.path)?.ino === file.stats.ino) sizesRead.delete(identity);
    } catch (error) {
      if (!sizesRead.has(identity)) warn(`it can't be read: ${causeOf(error)}`, file.path);
      sizesRead.set(identity, file.stats.size);
    } finally {
      open.delete(identity);
      caughtUp();
    }
  }

  try {
    while (!abort.aborted) {
      const files = [...filesIn(folder)]
        .filter(({ stats }) => stats.size > 0)
        .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs);
      const present = new Set(files.map(identityOf));
      for (const identity of sizesRead.keys()) if (!present.has(identity)) sizesRead.delete(identity);
      const latest = [...present].slice(-MAX_OPEN);
      closeAllBut(latest);
      for (const file of files) {
        const identity = identityOf(file);
        if (open.has(identity) || sizesRead.get(identity) === file.stats.size) continue;
        if (own.some((path) => isSameFile(path, file.path))) continue;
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
      await sleep(LOOK_EVERY_SECONDS, abort);
    }
  } finally {
    closeAllBut([]);
  }
}
