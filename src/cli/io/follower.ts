// Makes the process fit to run unattended: its state and tables must not depend on a reader, a login or a free disk.

import { isatty } from "node:tty";
import { DAY } from "../../time/gps-time.js";
import { counted } from "../../util/text.js";
import { waitForDisks } from "./disk.js";
import { causeOf } from "./files.js";
import { interrupted } from "./interrupt.js";
import { log, warn } from "./log.js";
import { writeQueues } from "./terminal.js";
import { WriteQueue } from "./write-queue.js";

/** How long each stream's reader has after Ctrl-C or SIGTERM to take what is queued. */
const GRACE_SECONDS = 1;
let hasEndedRows = false;

function queueRows(): WriteQueue {
  let warnedAt: number | null = null;
  const queue: WriteQueue = new WriteQueue(1, {
    onDrop(error): void {
      if (hasEndedRows || (warnedAt !== null && Math.abs(Date.now() - warnedAt) < 1000 * DAY)) return;
      warnedAt = Date.now();
      const cause = error.code === "EAGAIN" ? "is not being read" : `can't be written (${causeOf(error)})`;
      warn(`standard output ${cause}, so rows are dropped (${queue.droppedLines} so far); following continues`);
    },
    onResume(count): void {
      warnedAt = null;
      log(`cnav: standard output works again; dropped ${counted(count, "row")}`);
    },
  });
  return queue;
}

/** Call this before any file is opened for writing. */
export function becomeFollower(): void {
  // Node undoes nohup's setting at start-up, so the signal has to be ignored again.
  if (!isatty(1) && !isatty(2)) process.on("SIGHUP", () => {});
  waitForDisks();
  const onResume = (count: number): void => warn(`standard error works again; dropped ${counted(count, "line")}`);
  writeQueues.set(1, queueRows()).set(2, new WriteQueue(2, { onDrop() {}, onResume }));
}

/** Holds a follower back while a slow reader catches up, so that memory stays flat. */
export async function waitForReaders(): Promise<void> {
  for (const queue of writeQueues.values()) await queue.drain(interrupted);
}

async function drainFully(queue: WriteQueue | undefined): Promise<void> {
  await queue?.drain(interrupted, 0);
  await queue?.drain(AbortSignal.timeout(1000 * GRACE_SECONDS), 0);
}

/** Delivers a follower's remaining rows, and reports those that were lost. Later text is not counted as rows. */
export async function endRows(): Promise<void> {
  const queue = writeQueues.get(1);
  await drainFully(queue);
  if (!queue || hasEndedRows) return;
  hasEndedRows = true;
  const lost = queue.discard();
  if (lost > 0 && !queue.isClosed) warn(`dropped ${counted(lost, "row")} that standard output did not take`);
}

/** Delivers all that a follower has queued, before it exits. */
export async function endOutput(): Promise<void> {
  await endRows();
  await drainFully(writeQueues.get(2));
}
