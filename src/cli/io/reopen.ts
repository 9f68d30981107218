// For --follow: opens a source again after a file is replaced, a port is unplugged or a connection breaks.

import { setImmediate } from "node:timers/promises";
import type { Source } from "../../input/sources.js";
import { sleep, untilAborted } from "../../util/abort.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { causeOf } from "./files.js";
import { followFolder } from "./folder-feed.js";
import { POLL_SECONDS, readGrowing } from "./growing.js";
import { log, warn } from "./log.js";
import { locate, type Origin } from "./origin.js";

/** The delay before reconnecting doubles after each attempt that receives no CNAV message. A banner is not one. */
const FIRST_RETRY_SECONDS = 0.025;
const MAX_RETRY_SECONDS = 30;
/** A receiver with any satellite in view sends something every few seconds. */
const MAX_SILENCE_SECONDS = 120;

const END_CAUSES: Readonly<Record<Origin["kind"], string>> = {
  file: "it was replaced or truncated",
  folder: "the folder has gone",
  pipe: "",
  port: "the port has gone",
  network: "the connection was closed",
};

/** Logs once that a source is lost, and once that it is back. */
class LossLog {
  private isLost = false;

  constructor(private readonly name: string) {}

  lost(cause: string): void {
    if (!this.isLost) warn(`${cause}; waiting for it`, this.name);
    this.isLost = true;
  }

  received(): void {
    if (this.isLost) log(`cnav: ${printable(this.name)}: reading again`);
    this.isLost = false;
  }
}

/** Yields a source each time that `path` can be opened. A pipe is not reopened: it goes to `openOnce`. */
export async function* reopening(
  path: string,
  ownFiles: readonly string[],
  abort: AbortSignal,
  openOnce: (origin: Origin) => Source[],
): AsyncGenerator<Source> {
  const lossLog = new LossLog(path);
  let retryDelay = FIRST_RETRY_SECONDS;

  function onMessage(): void {
    lossLog.received();
    retryDelay = FIRST_RETRY_SECONDS;
  }

  async function* read(
    origin: Origin,
    isFirstTry: boolean,
    ended: (cause: string | null) => void,
  ): AsyncGenerator<Uint8Array> {
    const { kind } = origin;
    let cause: string | null = END_CAUSES[kind];
    let isOpen = false;
    try {
      for await (const chunk of kind === "file"
        ? readGrowing(path, abort)
        : origin.open({ abort, maxSilenceSeconds: MAX_SILENCE_SECONDS })) {
        if (kind !== "network") lossLog.received();
        isOpen = true;
        yield chunk;
      }
    } catch (error) {
      // Waiting doesn't help with a port that is in use, or that can't be set up.
      if (isFirstTry && kind === "port" && error instanceof UsageError) {
        cause = null;
        throw error;
      }
      if (kind !== "port" || !isOpen) cause = causeOf(error);
    } finally {
      ended(cause);
    }
  }

  for (let isFirstTry = true; !abort.aborted; isFirstTry = false) {
    let wait = POLL_SECONDS;
    try {
      const origin = locate(path);
      if (origin.kind === "pipe") return yield* openOnce(origin);
      if (origin.kind === "folder") {
        for await (const source of followFolder(path, ownFiles, abort)) {
          lossLog.received();
          yield source;
        }
      } else {
        let ended = (_: string | null): void => {};
        const hasEnded = new Promise<string | null>((resolve) => {
          ended = resolve;
        });
        yield { name: path, data: read(origin, isFirstTry, ended), onMessage };
        const cause = await untilAborted(hasEnded, abort);
        // A source's last messages are decoded just after it ends.
        await setImmediate();
        if (cause && !abort.aborted) lossLog.lost(cause);
      }
      if (origin.kind === "network") [wait, retryDelay] = [retryDelay, Math.min(MAX_RETRY_SECONDS, 2 * retryDelay)];
    } catch (error) {
      lossLog.lost(causeOf(error));
    }
    await sleep(wait, abort);
  }
}
