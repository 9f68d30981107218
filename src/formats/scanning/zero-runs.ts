import { counted } from "../../util/text.js";
import type { Sink } from "../sink.js";

/** Half a disk sector, which is more than a logger's padding. */
const MIN_RUN_BYTES = 256;

/** Reports long runs of zero bytes, which a power cut or a bad copy leaves in place of data. */
export class ZeroRuns {
  private start = 0;
  private length = 0;

  constructor(private readonly sink: Sink) {}

  /** Takes text, or bytes that belong to no record. `offset` is their offset in the file. */
  push(bytes: Uint8Array, offset: number): void {
    for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at)) {
      if (offset + at !== this.start + this.length) {
        this.end();
        this.start = offset + at;
      }
      while (at < bytes.length && bytes[at] === 0) at++;
      this.length = offset + at - this.start;
    }
    if (this.start + this.length < offset + bytes.length) this.end();
  }

  /** Ends the current run. */
  end(): void {
    const { sink, start, length } = this;
    this.length = 0;
    if (length < MIN_RUN_BYTES) return;
    const message = `${counted(length, "byte")} from byte ${start} on are all zero, as after a power cut`;
    sink.warn("unread", message, { file: sink.frame.file, unit: "byte", at: start });
  }
}
