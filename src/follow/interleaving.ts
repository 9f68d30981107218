import { untilAborted } from "../util/abort.js";

/** Runs several readers at once, and yields each time that one of them has advanced. Readers can be added at any time. */
export class Interleaving {
  private readonly open = new Set<AsyncGenerator<void>>();
  private readonly continuations: (() => void)[] = [];
  private wake = (): void => {};

  add(reader: AsyncGenerator<void>): void {
    this.open.add(reader);
    reader
      .next()
      .then(
        ({ done }) => this.continuations.push(() => (done ? this.open.delete(reader) : this.add(reader))),
        (error) =>
          this.continuations.push(() => {
            throw error;
          }),
      )
      .then(() => this.wake());
  }

  async *steps(abort?: AbortSignal): AsyncGenerator<void> {
    try {
      while (this.open.size > 0 && !abort?.aborted) {
        if (this.continuations.length === 0)
          await untilAborted(
            new Promise<void>((resolve) => {
              this.wake = resolve;
            }),
            abort,
          );
        yield;
        this.continuations.shift()?.();
      }
    } finally {
      // This is not awaited, because a silent source would never finish closing.
      for (const reader of this.open) reader.return(undefined).catch(() => {});
    }
  }
}
