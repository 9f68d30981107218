import { useEffect, useState } from "preact/hooks";
import type { Jobs, Reply } from "./worker.js";

const script = URL.createObjectURL(
  new Blob([document.getElementById("worker")?.textContent ?? ""], { type: "text/javascript" }),
);

type JobResult<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

/** Sends jobs to one web worker and returns their results as promises. */
export class WorkerClient {
  private readonly worker = new Worker(script);
  private readonly pending = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private nextId = 0;

  constructor(onProgress?: (fraction: number) => void) {
    this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>): void => {
      if ("progress" in reply) return void onProgress?.(reply.progress);
      const request = this.pending.get(reply.id);
      this.pending.delete(reply.id);
      if ("failure" in reply) request?.reject(new Error(reply.failure));
      else request?.resolve(reply.result as never);
    };
    this.worker.onerror = ({ message }): void => {
      for (const { reject } of this.pending.values()) reject(new Error(message || "the decoder stopped"));
    };
  }

  run<Job extends keyof Jobs>(job: Job, argument: Parameters<Jobs[Job]>[0]): Promise<JobResult<Job>> {
    const id = this.nextId++;
    this.worker.postMessage({ id, job, argument });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
  }

  /** Terminates the worker. Pending promises never settle. */
  stop(): void {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
  }
}

/** Handles what the user types. Each set of logs is read by a worker of its own, so that it can be stopped. */
export const queryWorker = new WorkerClient();

const TYPING_PAUSE_MS = 150;

/** Runs a job on a typed text. Returns its result or error, or null if the text is empty or the job is pending. */
export function useJob<Job extends "resultAt" | "toGps" | "explain">(
  job: Job,
  text: string,
): JobResult<Job> | Error | null {
  const [latest, setLatest] = useState<{ text: string; answer: JobResult<Job> | Error } | null>(null);
  useEffect(() => {
    if (text.trim() === "") return;
    const settle = (answer: JobResult<Job> | Error): void => setLatest({ text, answer });
    const timer = setTimeout(() => queryWorker.run(job, text as never).then(settle, settle), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [job, text]);
  return latest?.text === text ? latest.answer : null;
}
