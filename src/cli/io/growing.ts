import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { sleep } from "../../util/abort.js";
import { CHUNK_BYTES } from "./files.js";
import { statIfPossible } from "./folder.js";
import { isWindows } from "./windows.js";

export const POLL_SECONDS = 0.1;
/** The last bytes read are compared again at each read, since a file may be truncated and regrow between reads. */
const TAIL_BYTES = 256;

/** After log rotation a writer uses the old file until it is signalled, so a new file counts once it has content. */
function isReplaced(path: string, fd: number): boolean {
  const named = statIfPossible(path);
  const open = fstatSync(fd, { bigint: true });
  if (named === undefined || (named.size === 0n && named.isFile())) return false;
  // On Windows, some versions of Node give a path and its descriptor different device numbers.
  return named.ino !== open.ino || (!isWindows() && named.dev !== open.dev);
}

/** Yields a growing file's bytes until it is replaced or truncated. `onCaughtUp` gets the size at each end of file. */
export async function* readGrowing(
  path: string,
  abort?: AbortSignal,
  onCaughtUp?: (size: number) => void,
): AsyncGenerator<Uint8Array> {
  const fd = openSync(path, "r");
  try {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let [position, tail] = [0, Buffer.alloc(0)]; ; ) {
      const isLastRead = abort?.aborted || isReplaced(path, fd);
      const bytes = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, position - tail.length));
      if (!bytes.subarray(0, tail.length).equals(tail)) return;
      const fresh = bytes.subarray(tail.length);
      position += fresh.length;
      tail = Buffer.from(bytes.subarray(-TAIL_BYTES));
      if (fresh.length > 0) {
        yield fresh;
        await setImmediate();
        continue;
      }
      onCaughtUp?.(position);
      if (isLastRead) return;
      await sleep(POLL_SECONDS, abort);
    }
  } finally {
    closeSync(fd);
  }
}
