import { untilAborted } from "../util/abort.js";

/** Takes the steps of several readers as they come. More can be added on the way. */
export class Interleaving {
  private readonly open = new Set<AsyncGenerator<void>>();
  private readonly stepped: (() => void)[] = [];
  private wake = (): void => {};

  add(reader: AsyncGenerator<void>): void {
    this.open.add(reader);
    reader
      .next()
      .then(
        ({ done }) => this.stepped.push(() => (done ? this.open.delete(reader) : this.add(reader))),
        (error) =>
          this.stepped.push(() => {
            throw error;
          }),
      )
      .then(() => this.wake());
  }

  async *steps(abort?: AbortSignal): AsyncGenerator<void> {
    try {
      while (this.open.size > 0 && !abort?.aborted) {
        if (this.stepped.length === 0)
          await untilAborted(
            new Promise<void>((resolve) => {
              this.wake = resolve;
            }),
            abort,
          );
        yield;
        this.stepped.shift()?.();
      }
    } finally {
      // This is not awaited, because a silent source would never finish closing.
      for (const reader of this.open) reader.return(undefined).catch(() => {});
    }
  }
}
