/** Appears among a live source's chunks at each point where the source paused. */
export const PAUSED = Symbol("paused");
export type Chunks = AsyncGenerator<Uint8Array | typeof PAUSED>;

const PAUSE_MS = 200;
/** A chunk of this size comes from a piped file, not from a receiver, so it restarts the count of waiting time. */
const BULK_BYTES = 16384;

/** Inserts `PAUSED` whenever the waits between chunks add up to `PAUSE_MS`. */
export async function* withPauses(chunks: AsyncGenerator<Uint8Array>): Chunks {
  let waited = 0;
  try {
    for (;;) {
      const next = chunks.next();
      const since = performance.now();
      let timer: ReturnType<typeof setTimeout> | undefined;
      const pause = new Promise<typeof PAUSED>((resolve) => {
        timer = setTimeout(resolve, Math.max(0, PAUSE_MS - waited), PAUSED);
      });
      const paused = (await Promise.race([next, pause]).finally(() => clearTimeout(timer))) === PAUSED;
      if (paused) yield PAUSED;
      const { done, value } = await next;
      if (done) return;
      waited = paused || value.length >= BULK_BYTES ? 0 : waited + performance.now() - since;
      yield value;
    }
  } finally {
    // This is not awaited, because a silent source would never finish closing.
    chunks.return(undefined).catch(() => {});
  }
}
