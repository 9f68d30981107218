// The files that the page offers. They are written by the same code as the output of `decode` and `export`.

import { DECODE_COLUMNS } from "../export/decode-columns.js";
import { exportEphemerisLines } from "../export/ephemerides.js";
import { type LineOutput, MessageLines } from "../export/message-lines.js";
import { exportRinexChunks } from "../export/rinex.js";
import type { InputOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import { selectFrames } from "../input/selection.js";
import type { Input } from "../input/sources.js";

export type DownloadKind = "messages" | "ephemerides" | "rinex";

export interface Download {
  readonly blob: Blob;
  /** What the export has left out, and why. Warnings about a file are already in the page's list of files. */
  readonly warnings: string[];
}

const BUFFER_BYTES = 1 << 22;

/** Collects text in blobs, which the browser may keep on disk. */
class BlobOutput implements LineOutput {
  private readonly parts: Blob[] = [];
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly encoder = new TextEncoder();
  private length = 0;

  /** `text` is a line or a record, so it fits the buffer. UTF-8 takes at most three bytes for each of its units. */
  write(text: string): void {
    this.writeInPlace(
      3 * text.length,
      (buffer, start) => start + this.encoder.encodeInto(text, buffer.subarray(start)).written,
    );
  }

  writeInPlace(maxBytes: number, fill: (buffer: Uint8Array, start: number) => number): void {
    if (this.length + maxBytes > BUFFER_BYTES) this.flush();
    this.length = fill(this.buffer, this.length);
  }

  finish(): Blob {
    this.flush();
    return new Blob(this.parts, { type: "application/octet-stream" });
  }

  private flush(): void {
    this.parts.push(new Blob([this.buffer.subarray(0, this.length)]));
    this.length = 0;
  }
}

export async function makeDownload(kind: DownloadKind, input: Input, given: InputOptions): Promise<Download> {
  const warnings: string[] = [];
  const options: InputOptions = { ...given, onWarning: (text, file) => file === "" && warnings.push(text) };
  const output = new BlobOutput();
  if (kind === "messages") {
    const lines = new MessageLines(output, { isCsv: true, keys: DECODE_COLUMNS, convention: options.convention });
    output.write(`${DECODE_COLUMNS.join()}\n`);
    for await (const frames of selectFrames(readInput(input, options), options))
      for (const frame of frames) lines.write(frame);
  } else {
    const chunksOf = kind === "rinex" ? exportRinexChunks : exportEphemerisLines;
    for (const chunk of await chunksOf(input, options)) output.write(chunk);
  }
  return { blob: output.finish(), warnings };
}
