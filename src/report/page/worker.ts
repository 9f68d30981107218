// All decoding happens here, off the page's thread. scripts/generate.ts bundles it into the page.

import type { EopResult } from "../../eop/evaluate.js";
import { type Explanation, explainText } from "../../explain/explain-text.js";
import type { Source } from "../../input/sources.js";
import type { GpsTime } from "../../time/gps-time.js";
import { mergeReasons } from "../../util/collections.js";
import { DataError, withReasons } from "../../util/errors.js";
import { analyse } from "../analyse.js";
import { type Download, type DownloadKind, makeDownload } from "../downloads.js";
import { EopSnapshot } from "../eop-snapshot.js";
import { type Role, readTable, roleOf } from "../file-roles.js";
import { type PageJson, StoredLog } from "../stored-log.js";
import type { Selection } from "./loaded.js";

const PROGRESS_EVERY_MS = 100;
const SLICE_BYTES = 1 << 20;
/** At most this many messages of a pasted text are shown. */
const MAX_PASTED_MESSAGES = 200;

let snapshotJson = "";
let snapshot: EopSnapshot | null = null;

function loadSnapshot(): EopSnapshot {
  snapshot ??= new EopSnapshot(snapshotJson);
  return snapshot;
}

/** The files as sources that report how much of them has been read. */
function withProgress(files: readonly File[]): Source[] {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const bytesRead = files.map(() => 0);
  let reportedAt = 0;
  async function* slicesOf(file: File, index: number): AsyncGenerator<ArrayBuffer> {
    for (let at = 0; at < file.size; at += SLICE_BYTES) {
      yield await file.slice(at, at + SLICE_BYTES).arrayBuffer();
      bytesRead[index] = Math.min(file.size, at + SLICE_BYTES);
      if (performance.now() - reportedAt < PROGRESS_EVERY_MS) continue;
      reportedAt = performance.now();
      postMessage({ progress: bytesRead.reduce((sum, bytes) => sum + bytes, 0) / total } satisfies Reply);
    }
  }
  return files.map((file, index) => ({ name: file.name, data: () => slicesOf(file, index) }));
}

async function read({ logs, against, table }: Selection): Promise<PageJson & { warnings: string[] }> {
  const { iers, warnings } = table ? await readTable(table) : { iers: undefined, warnings: [] };
  const options = { iers, against: against.length > 0 ? against : undefined };
  const { data, snapshot } = Array.isArray(logs)
    ? await analyse(withProgress(logs), options)
    : await new StoredLog(logs).compare(options);
  // A JSON string is passed to the page much faster than the objects would be.
  return { data: JSON.stringify(data), snapshot, warnings };
}

function download({ kind, logs }: { kind: DownloadKind; logs: Selection["logs"] }): Promise<Download> {
  if (Array.isArray(logs)) return makeDownload(kind, withProgress(logs), {});
  const stored = new StoredLog(logs);
  return makeDownload(kind, stored.sources(), stored.options);
}

const jobs = {
  async rolesOf(files: File[]): Promise<Role[]> {
    const roles: Role[] = [];
    for (const file of files) roles.push(await roleOf(file));
    return roles;
  },
  read,
  download,
  setSnapshot(json: string): void {
    [snapshotJson, snapshot] = [json, null];
  },
  resultAt: (time: string): EopResult => loadSnapshot().at(time),
  toGps: (time: string): GpsTime => loadSnapshot().tracker.toGps(time),
  explain(text: string): { shown: Explanation[]; count: number } {
    const all = explainText(text);
    return { shown: all.slice(0, MAX_PASTED_MESSAGES), count: all.length };
  },
};
export type Jobs = typeof jobs;

export type Reply = { progress: number } | { id: number; result: unknown } | { id: number; failure: string };

addEventListener("message", async ({ data: { id, job, argument } }: MessageEvent) => {
  try {
    postMessage({ id, result: await jobs[job as keyof Jobs](argument as never) } satisfies Reply);
  } catch (error) {
    const reasons = error instanceof DataError ? mergeReasons(error.reasons).map(({ message }) => message) : [];
    const failure = error instanceof DataError ? withReasons(error.summary, reasons) : (error as Error).message;
    postMessage({ id, failure } satisfies Reply);
  }
});
