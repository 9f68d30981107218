import { untilAborted } from "../../util/abort.js";
import { say } from "./log.js";
import { status } from "./terminal.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const controller = new AbortController();
let listeners = 0;

/** Aborts at the first Ctrl-C that comes while something listens. */
export const interrupted: AbortSignal = controller.signal;

function interrupt(): void {
  // With no listener left, a second one stops the process even in the middle of its work.
  for (const signal of SIGNALS) process.removeAllListeners(signal);
  controller.abort();
}

/** Until the function that this returns is called, Ctrl-C aborts `interrupted` and doesn't end the process. */
export function listenForInterrupt(): () => void {
  if (listeners++ === 0 && !interrupted.aborted) for (const signal of SIGNALS) process.on(signal, interrupt);
  return () => {
    if (--listeners === 0) for (const signal of SIGNALS) process.off(signal, interrupt);
  };
}

/** The chunks of a source that may never end, up to Ctrl-C. */
export async function* untilInterrupted(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const stopListening = listenForInterrupt();
  try {
    while (!interrupted.aborted) {
      const step = await untilAborted(chunks.next(), interrupted);
      if (step?.done) return;
      if (step) yield step.value;
    }
    status.hold(null);
    say("cnav: interrupted; finishing with what has come");
  } finally {
    stopListening();
    // This is not awaited, because a silent source would never finish closing.
    chunks.return(undefined).catch(() => {});
  }
}
