// Sources for --follow, which outlast the end of a file and the loss of a port.

import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { Feed } from "../../input/follow.js";
import type { Source } from "../../input/sources.js";
import { printable } from "../../text.js";
import { CHUNK_BYTES, fileError, isPort, isStandardInput, openSources, readLive, statInput } from "./files.js";
import { say, warn } from "./output.js";

const POLL_MS = 100;
/** So many of the last bytes read are checked to be still in place, since a file may be cut and grow back at once. */
const TAIL_BYTES = 256;

/** Writers keep to the old file until they are told of its rotation, so the new one counts once it has content. */
function isReplaced(path: string, fd: number): boolean {
  const named = statSync(path, { throwIfNoEntry: false });
  const open = fstatSync(fd);
  return named !== undefined && named.size > 0 && (named.ino !== open.ino || named.dev !== open.dev);
}

/** A file's bytes as it grows, until it is replaced or cut short. */
async function* readGrowing(path: string): AsyncGenerator<Uint8Array> {
  const fd = openSync(path, "r");
  try {
    const buffer = Buffer.alloc(CHUNK_BYTES);
    for (let [position, tail] = [0, Buffer.alloc(0)]; ; ) {
      const replaced = isReplaced(path, fd);
      const bytes = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, position - tail.length));
      if (!bytes.subarray(0, tail.length).equals(tail)) return;
      const fresh = bytes.subarray(tail.length);
      position += fresh.length;
      tail = Buffer.from(bytes.subarray(-TAIL_BYTES));
      if (fresh.length > 0) yield fresh;
      else if (replaced) return;
      await (fresh.length > 0 ? setImmediate() : setTimeout(POLL_MS));
    }
  } finally {
    closeSync(fd);
  }
}

/** A source for each time that the file or port can be opened. Its first opening must succeed. */
async function* reopening(path: string): AsyncGenerator<Source> {
  const stats = statInput(path);
  const open = (): AsyncIterable<Uint8Array> => (stats.isFile() ? readGrowing(path) : readLive(path, statSync(path)));
  let everRead = false;
  let lost = false;
  let abandoned = false;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    abandoned = true;
    try {
      const source = open();
      everRead ||= !stats.isFile();
      for await (const chunk of source) {
        if (lost) say(`cnav: ${printable(path)}: reading again`);
        [everRead, lost] = [true, false];
        yield chunk;
      }
    } catch (error) {
      if (!everRead) throw fileError("read", path, error);
    }
    abandoned = false;
    if (!lost) warn(stats.isFile() ? "it was replaced or cut short" : "the port has gone; waiting for it", path);
    lost = true;
  }
  // The reader gives up on content in no known format, so opening it again would not help.
  while (!abandoned) {
    yield { name: path, data: chunks(), live: true };
    await setTimeout(POLL_MS);
  }
}

/** Checks every path before any is read. A pipe ends when its writer closes it. */
export function openFeeds(paths: readonly string[]): Feed[] {
  return openSources(paths, { progress: false }).map((source, index) => {
    const path = paths[index];
    const lasts = isPort(path) || (!source.live && !isStandardInput(path));
    return lasts ? reopening(path) : [source];
  });
}
