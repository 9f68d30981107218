// Sources for --follow, which outlast the end of a file, the loss of a port and a broken connection.

import { type Feed, feedOf } from "../../follow/follow.js";
import type { Source } from "../../input/sources.js";
import { sleep, untilAborted } from "../../util/abort.js";
import { printable } from "../../util/text.js";
import { causeOf } from "./files.js";
import { followFolder } from "./folder-feed.js";
import { POLL_SECONDS, readGrowing } from "./growing.js";
import { InUse } from "./lock.js";
import { checkReadOnce, locate, type Origin, originOf } from "./origin.js";
import { say, warn } from "./output.js";
import { sourcesFrom } from "./sources.js";

/** Seconds between tries to connect: doubled after each that brings nothing. */
const FIRST_PAUSE = 0.025;
const MAX_PAUSE = 30;
/** A receiver with any satellite in view sends something every few seconds. */
const MAX_SILENCE = 120;

const ENDINGS: Readonly<Record<Origin["kind"], string>> = {
  file: "it was replaced or cut short",
  folder: "the folder has gone",
  pipe: "",
  port: "the port has gone",
  network: "the connection was closed",
};

/** Says once that a source is lost, and once that it is back. */
class Link {
  private isLost = false;

  constructor(private readonly name: string) {}

  lost(cause: string): void {
    if (!this.isLost) warn(`${cause}; waiting for it`, this.name);
    this.isLost = true;
  }

  heard(): void {
    if (this.isLost) say(`cnav: ${printable(this.name)}: reading again`);
    this.isLost = false;
  }
}

/** Null if it isn't there yet. Any other fault at the start is the user's to mend. */
function originAtStart(path: string): Origin | null {
  try {
    return locate(path);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? null : originOf(path);
  }
}

/** A source for each time that it can be opened. */
async function* reopening(path: string, own: readonly string[], abort: AbortSignal): AsyncGenerator<Source> {
  const link = new Link(path);
  let networkPause = FIRST_PAUSE;

  async function* read(origin: Origin, isFirstTry: boolean, ended: () => void): AsyncGenerator<Uint8Array> {
    const { kind } = origin;
    let cause = ENDINGS[kind];
    let isOpen = false;
    try {
      for await (const chunk of kind === "file"
        ? readGrowing(path, abort)
        : origin.open({ abort, longestSilence: MAX_SILENCE })) {
        link.heard();
        [isOpen, networkPause] = [true, FIRST_PAUSE];
        yield chunk;
      }
    } catch (error) {
      if (isFirstTry && error instanceof InUse) throw error;
      if (kind !== "port" || !isOpen) cause = causeOf(error);
    } finally {
      ended();
    }
    if (!abort.aborted) link.lost(cause);
  }

  for (let isFirstTry = true; !abort.aborted; isFirstTry = false) {
    let wait = POLL_SECONDS;
    try {
      const origin = locate(path);
      if (origin.kind === "pipe") return yield* sourcesFrom(origin, { progress: false });
      if (origin.kind === "folder") {
        for await (const source of followFolder(path, own, abort)) {
          link.heard();
          yield source;
        }
      } else {
        let ended = (): void => {};
        const hasEnded = new Promise<void>((resolve) => {
          ended = resolve;
        });
        yield { name: path, data: read(origin, isFirstTry, ended) };
        await untilAborted(hasEnded, abort);
      }
      if (origin.kind === "network") [wait, networkPause] = [networkPause, Math.min(MAX_PAUSE, 2 * networkPause)];
    } catch (error) {
      link.lost(causeOf(error));
    }
    await sleep(wait, abort);
  }
}

/** Checks every path before any is read. `own` are the command's own files. A pipe ends when its writer closes it. */
export function openFeeds(paths: readonly string[], own: readonly string[], abort: AbortSignal): Feed[] {
  checkReadOnce(paths);
  return paths.map((path) => {
    const origin = originAtStart(path);
    if (origin?.isStandardInput) return feedOf(sourcesFrom(origin, { progress: false })[0]);
    return { name: path, sources: reopening(path, own, abort) };
  });
}
