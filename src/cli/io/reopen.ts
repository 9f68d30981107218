// For --follow: opens a source again after a file is replaced, a port is unplugged or a connection breaks.

import type { Source } from "../../input/sources.js";
import { sleep, untilAborted } from "../../util/abort.js";
import { printable } from "../../util/text.js";
import { causeOf } from "./files.js";
import { followFolder } from "./folder-feed.js";
import { POLL_SECONDS, readGrowing } from "./growing.js";
import { InUse } from "./lock.js";
import { say, warn } from "./log.js";
import { locate, type Origin } from "./origin.js";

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

/** Yields a source each time that `path` can be opened. A pipe is not reopened: it goes to `openOnce`. */
export async function* reopening(
  path: string,
  own: readonly string[],
  abort: AbortSignal,
  openOnce: (origin: Origin) => Source[],
): AsyncGenerator<Source> {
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
      if (origin.kind === "pipe") return yield* openOnce(origin);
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
