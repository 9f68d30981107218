// All decoding happens here, off the page's thread. scripts/generate.ts bundles it into the page.

import type { EopResult } from "../../eop/evaluate.js";
import { type Explanation, explainText } from "../../explain/explain-text.js";
import type { GpsTime } from "../../time/gps-time.js";
import { mergeReasons } from "../../util/collections.js";
import { DataError, withReasons } from "../../util/errors.js";
import { analyse } from "../analyse.js";
import { Recollection } from "../evidence.js";

const PROGRESS_EVERY_MS = 100;
const SLICE_BYTES = 1 << 20;
/** So many messages of a pasted text are shown. */
const MAX_PASTED = 200;

let evidence = "";
let recollection: Recollection | null = null;

function recalled(): Recollection {
  recollection ??= new Recollection(evidence);
  return recollection;
}

async function read(files: File[]): Promise<{ data: string; evidence: string }> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const reached = files.map(() => 0);
  let toldAt = 0;
  async function* slicesOf(file: File, index: number): AsyncGenerator<ArrayBuffer> {
    for (let at = 0; at < file.size; at += SLICE_BYTES) {
      yield await file.slice(at, at + SLICE_BYTES).arrayBuffer();
      reached[index] = Math.min(file.size, at + SLICE_BYTES);
      if (performance.now() - toldAt < PROGRESS_EVERY_MS) continue;
      toldAt = performance.now();
      postMessage({ progress: reached.reduce((sum, bytes) => sum + bytes, 0) / total } satisfies Reply);
    }
  }
  const analysis = await analyse(files.map((file, index) => ({ name: file.name, data: () => slicesOf(file, index) })));
  // A text crosses to the page much sooner than its objects would.
  return { data: JSON.stringify(analysis.data), evidence: analysis.evidence };
}

const jobs = {
  read,
  remember(json: string): void {
    [evidence, recollection] = [json, null];
  },
  resultAt: (time: string): EopResult => recalled().at(time),
  toGps: (time: string): GpsTime => recalled().tracker.toGps(time),
  explain(text: string): { shown: Explanation[]; count: number } {
    const all = explainText(text);
    return { shown: all.slice(0, MAX_PASTED), count: all.length };
  },
};
export type Jobs = typeof jobs;

export type Reply = { progress: number } | { id: number; result: unknown } | { id: number; failure: string };

addEventListener("message", async ({ data: { id, job, argument } }: MessageEvent) => {
  try {
    postMessage({ id, result: await jobs[job as keyof Jobs](argument as never) } satisfies Reply);
  } catch (error) {
    const failure =
      error instanceof DataError
        ? withReasons(
            error.summary,
            mergeReasons(error.reasons).map(({ message }) => message),
          )
        : (error as Error).message;
    postMessage({ id, failure } satisfies Reply);
  }
});
