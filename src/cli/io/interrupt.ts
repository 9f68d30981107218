import { untilAborted } from "../../util/abort.js";
import { log } from "./log.js";
import { status } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const controller = new AbortController();
let listeners = 0;

/** Aborts at the first Ctrl-C while `listenForInterrupt` is in effect. */
export const interrupted: AbortSignal = controller.signal;

function interrupt(): void {
  // With no listener left, a second Ctrl-C stops the process even in the middle of synchronous work.
  for (const signal of SIGNALS) process.removeAllListeners(signal);
  controller.abort();
}

/** Makes Ctrl-C abort `interrupted` instead of ending the process. Returns a function that undoes this. */
export function listenForInterrupt(): () => void {
  if (listeners++ === 0 && !interrupted.aborted) for (const signal of SIGNALS) process.on(signal, interrupt);
  return () => {
    if (--listeners === 0) for (const signal of SIGNALS) process.off(signal, interrupt);
  };
}

/** Yields the chunks of a source that may never end, until Ctrl-C. */
export async function* untilInterrupted(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const stopListening = listenForInterrupt();
  try {
    while (!interrupted.aborted) {
      const step = await untilAborted(chunks.next(), interrupted);
      if (step?.done) return;
      if (step) yield step.value;
    }
    status.hold(null);
    log("cnav: interrupted; finishing with the data received so far");
  } finally {
    stopListening();
    // This is not awaited, because a silent source would never finish closing.
    chunks.return(undefined).catch(() => {});
  }
}
