// Turns the paths on the command line into sources.

import { type Feed, feedOf } from "../../follow/follow.js";
import { MAX_MEMBERS } from "../../input/archives/unpack.js";
import type { Source } from "../../input/sources.js";
import { DataError, UsageError } from "../../util/errors.js";
import { formatCount, printable } from "../../util/text.js";
import { causeOf, fileError, isSameFile } from "./files.js";
import { filesIn } from "./folder.js";
import { untilInterrupted } from "./interrupt.js";
import { log, warn } from "./log.js";
import { checkReadOnce, isMissing, isPortOrNetwork, type Origin, originOf } from "./origin.js";
import { reopening } from "./reopen.js";
import { status } from "./terminal.js";

const PROGRESS_INTERVAL_MS = 250;

interface SourceOptions {
  /** Whether to show the progress on a terminal. Default true. */
  progress?: boolean;
  /** Whether Ctrl-C ends a live source, so that the command finishes with what it has. */
  interruptible?: boolean;
  /** Files that the command writes. They are not read, even if they lie in an input folder. */
  ownFiles?: readonly string[];
}

async function* read(origin: Origin, progress: boolean): AsyncGenerator<Uint8Array> {
  const { name, size, kind } = origin;
  let bytesRead = 0;
  let shownAt = Date.now();
  try {
    for await (const chunk of origin.open()) {
      yield chunk;
      bytesRead += chunk.length;
      if (!progress || status.held || Date.now() - shownAt < PROGRESS_INTERVAL_MS) continue;
      shownAt = Date.now();
      const share = size ? ` (${Math.floor((100 * bytesRead) / size)}%)` : "";
      status.show(`${(bytesRead / 1e6).toFixed(1)} MB${share} of ${name}`);
    }
  } catch (error) {
    if (!isPortOrNetwork(origin) || bytesRead === 0)
      throw error instanceof UsageError ? error : fileError("read", name, error);
    warn(kind === "port" ? "the port has gone" : causeOf(error), name);
  }
  if (progress && !status.held) status.clear();
}

function membersOf({ path: folder }: Origin, options: SourceOptions): Source[] {
  const members: Source[] = [];
  let skipped = 0;
  try {
    for (const { path } of filesIn(folder, () => skipped++)) {
      if (options.ownFiles?.some((own) => isSameFile(own, path))) continue;
      if (members.push({ ...sourcesFrom(originOf(path), options)[0], archive: folder }) > MAX_MEMBERS)
        throw new DataError(`${printable(folder)} has over ${formatCount(MAX_MEMBERS)} files; name the ones to read`);
    }
  } catch (error) {
    throw error instanceof DataError || error instanceof UsageError ? error : fileError("read", folder, error);
  }
  if (skipped > 0) log(`cnav: ${printable(folder)}: skipped hidden and special files: ${formatCount(skipped)}`);
  if (members.length === 0) throw new UsageError(`can't read ${printable(folder)}: it is a folder with no file in it`);
  return members;
}

function sourcesFrom(origin: Origin, options: SourceOptions): Source[] {
  const { kind, name, path } = origin;
  const { progress = true, interruptible } = options;
  if (kind === "folder") return membersOf(origin, options);
  const open = (): AsyncGenerator<Uint8Array> => read(origin, progress && status.enabled);
  if (kind === "file") return [{ name, data: path === "-" ? open() : open }];
  return [{ name, data: interruptible ? untilInterrupted(open()) : open(), live: true }];
}

/**
 * Checks every path before any is read. A folder stands for its files. With `followUntil`, each path becomes a feed
 * that waits for its source and reopens it until that signal aborts; a pipe still ends when its writer closes it.
 */
export function openSources(paths: readonly string[], options: SourceOptions & { followUntil: AbortSignal }): Feed[];
export function openSources(paths: readonly string[], options?: SourceOptions): Source[];
export function openSources(
  paths: readonly string[],
  { followUntil, ...options }: SourceOptions & { followUntil?: AbortSignal } = {},
): (Source | Feed)[] {
  checkReadOnce(paths);
  const openOnce = (origin: Origin): Source[] => sourcesFrom(origin, options);
  if (!followUntil) return paths.map(originOf).flatMap(openOnce);
  return paths.map((path) => {
    const origin = isMissing(path) ? null : originOf(path);
    if (origin?.isStandardInput) return feedOf(openOnce(origin)[0]);
    return { name: path, sources: reopening(path, options.ownFiles ?? [], followUntil, openOnce) };
  });
}
