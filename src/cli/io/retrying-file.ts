import { DAY } from "../../time/gps-time.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { log, warn } from "./log.js";
import type { Output } from "./output.js";

const RETRY_SECONDS = 10;

/** A file that is rewritten at each change. A failed write is retried until it works, and never ends the program. */
export class RetryingFile {
  /** What the file should hold. */
  text: string | null = null;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private warnedAt: number | null = null;

  constructor(private readonly output: Output) {
    if (output.diskError) this.warnOf(output.diskError);
  }

  get lastWriteFailed(): boolean {
    return this.warnedAt !== null;
  }

  keep(text: string): void {
    if (text === this.text && !this.lastWriteFailed) return;
    this.text = text;
    clearTimeout(this.retry);
    try {
      this.output.finish(text, { fsync: true });
      if (this.lastWriteFailed) log(`cnav: ${printable(this.output.path ?? "")}: written again`);
      this.warnedAt = null;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.retry = setTimeout(() => this.keep(text), 1000 * RETRY_SECONDS).unref();
      this.warnOf(error);
    }
  }

  private warnOf(error: UsageError): void {
    if (this.warnedAt !== null && Math.abs(Date.now() - this.warnedAt) < 1000 * DAY) return;
    this.warnedAt = Date.now();
    warn(`${error.message}; it is not saved, and stays as it was until a write works`);
  }
}
