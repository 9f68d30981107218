import { useEffect, useState } from "preact/hooks";
import type { Jobs, Reply } from "./worker.js";

const script = URL.createObjectURL(
  new Blob([document.getElementById("worker")?.textContent ?? ""], { type: "text/javascript" }),
);

type Outcome<Job extends keyof Jobs> = Awaited<ReturnType<Jobs[Job]>>;

/** The page's side of one worker. */
export class Helper {
  private readonly worker = new Worker(script);
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  private asked = 0;

  constructor(onProgress?: (share: number) => void) {
    this.worker.onmessage = ({ data: reply }: MessageEvent<Reply>): void => {
      if ("progress" in reply) {
        onProgress?.(reply.progress);
        return;
      }
      const asker = this.waiting.get(reply.id);
      this.waiting.delete(reply.id);
      if ("failure" in reply) asker?.reject(new Error(reply.failure));
      else asker?.resolve(reply.result as never);
    };
    this.worker.onerror = ({ message }): void => {
      for (const { reject } of this.waiting.values()) reject(new Error(message || "the decoder stopped"));
    };
  }

  ask<Job extends keyof Jobs>(job: Job, argument: Parameters<Jobs[Job]>[0]): Promise<Outcome<Job>> {
    const id = this.asked++;
    this.worker.postMessage({ id, job, argument });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** What was asked is then never answered. */
  stop(): void {
    this.worker.terminate();
  }
}

/** Answers what the reader types. Logs are read by others, so that they can be stopped. */
export const answerer = new Helper();

const TYPING_PAUSE_MS = 150;

/** The answer to a text, or the error; null for no text, and while the answer to this very text is awaited. */
export function useAnswer<Job extends "resultAt" | "toGps" | "explain">(
  job: Job,
  text: string,
): Outcome<Job> | Error | null {
  const [latest, setLatest] = useState<{ text: string; answer: Outcome<Job> | Error } | null>(null);
  useEffect(() => {
    if (text.trim() === "") return;
    const settle = (answer: Outcome<Job> | Error): void => setLatest({ text, answer });
    const timer = setTimeout(() => answerer.ask(job, text as never).then(settle, settle), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [job, text]);
  return latest?.text === text ? latest.answer : null;
}
