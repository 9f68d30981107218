// Finds the files in a source, through any mix of zip, tar and gzip. Nothing is written anywhere.

import { DataError } from "../../util/errors.js";
import { formatCount, printable } from "../../util/text.js";
import type { WarningKind } from "../../util/warning-kinds.js";
import { Gunzip, GZIP_MAGIC } from "../gunzip.js";
import { type Chunks, PAUSED } from "../pauses.js";
import { Cursor, startsWith } from "./cursor.js";
import { isTar, tarEntries } from "./tar.js";
import { isZip, zipEntries } from "./zip.js";

export const MAX_MEMBERS = 1000;
/** The limit on nested archives and gzip layers, not counting a file's own gzip. */
const MAX_DEPTH = 4;
/** One gzip layer expands at most 1,032 times. Twice that, after the first 64 MiB, means a decompression bomb. */
const EXPANSION = { maxRatio: 2000, freeBytes: 64 << 20 };
/** This many compressed bytes are enough to identify what a gzip stream contains. */
const SNIFFED_BYTES = 1 << 16;
const MACOS_METADATA = /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$)/;

/** A file to decode: a member of an archive, or all of the input. */
export interface Unpacked {
  readonly name: string;
  readonly chunks: Chunks;
  readonly archive?: string;
  /** Counts bytes from the file's own gzip towards the limit on expansion. Throws `DataError` past it. */
  countExpanded(bytes: number): void;
}

export interface UnpackListener {
  onWarning?(text: string, file: string, kind: WarningKind): void;
  /** @internal How many of an archive's entries were folders, links or macOS metadata. */
  onExtras?(archive: string, count: number): void;
}

/** Null for a plain file. Undefined if there are too few bytes to decide. */
function containerOf(head: Uint8Array): "zip" | "tar" | "gzip" | null | undefined {
  const tests = [
    ["gzip", startsWith(head, GZIP_MAGIC)],
    ["zip", isZip(head)],
    ["tar", isTar(head)],
  ] as const;
  return tests.find(([, fits]) => fits)?.[0] ?? (tests.some(([, fits]) => fits === undefined) ? undefined : null);
}

/** The gzip of a plain file is left to `FileDecoder`, so that the synchronous `Decoder` can open it too. */
function containerToOpen(head: Uint8Array): ReturnType<typeof containerOf> {
  const outer = containerOf(head);
  if (outer !== "gzip") return outer;
  const gunzip = new Gunzip();
  const [start] = gunzip.push(head.subarray(0, SNIFFED_BYTES));
  const inner = start && containerOf(start);
  return inner ? "gzip" : inner === null || gunzip.fault || head.length >= SNIFFED_BYTES ? null : undefined;
}

class Unpacker {
  private members = 0;
  private stored = 0;
  private expanded = 0;

  constructor(
    private readonly source: string,
    private readonly listener: UnpackListener,
  ) {}

  async *counted(chunks: Chunks, count: "stored" | "expanded"): Chunks {
    for await (const chunk of chunks) {
      if (chunk !== PAUSED) this.add(count, chunk.length);
      yield chunk;
    }
  }

  private add(count: "stored" | "expanded", bytes: number): void {
    this[count] += bytes;
    if (this.expanded > EXPANSION.freeBytes + EXPANSION.maxRatio * this.stored)
      throw this.overLimit(`unpacks to over ${formatCount(EXPANSION.maxRatio)} times its size`);
  }

  async *filesIn(name: string, chunks: Chunks, depth: number, archive?: string): AsyncGenerator<Unpacked> {
    const cursor = new Cursor(chunks);
    const container = await cursor.sniff(containerToOpen);
    if (!container)
      return yield { name, chunks: cursor.rest(), archive, countExpanded: (bytes) => this.add("expanded", bytes) };
    if (depth >= MAX_DEPTH) throw this.overLimit(`is packed over ${MAX_DEPTH} layers deep`);
    if (container === "gzip")
      return yield* this.filesIn(
        name,
        this.counted(this.gunzipped(name, cursor.rest()), "expanded"),
        depth + 1,
        archive,
      );
    const warn = (text: string): void => this.listener.onWarning?.(text, name, container);
    let extras = 0;
    for await (const { path, chunks: content } of (container === "zip" ? zipEntries : tarEntries)(cursor, warn)) {
      if (!content || MACOS_METADATA.test(path)) extras++;
      else if (++this.members > MAX_MEMBERS) throw this.overLimit(`has over ${formatCount(MAX_MEMBERS)} members`);
      else
        yield* this.filesIn(
          `${name}/${path.replace(/^(\.?\/)+/, "")}`,
          container === "zip" ? this.counted(content, "expanded") : content,
          depth + 1,
          this.source,
        );
    }
    if (extras > 0) this.listener.onExtras?.(name, extras);
  }

  private async *gunzipped(name: string, chunks: Chunks): Chunks {
    const gunzip = new Gunzip();
    for await (const chunk of chunks) {
      yield* chunk === PAUSED ? ([PAUSED] as const) : gunzip.push(chunk);
      if (gunzip.fault) break;
    }
    gunzip.end();
    if (gunzip.fault)
      this.listener.onWarning?.(`its gzip stream ${gunzip.fault}; what came before that was read`, name, "gzip");
  }

  private overLimit(what: string): DataError {
    return new DataError("", {
      reasons: [{ kind: "archive-limit", message: `${printable(this.source)} ${what}; unpack it` }],
    });
  }
}

/** Yields each member of an archive in turn, or else the source itself. Throws `DataError` past a limit. */
export async function* unpacked(name: string, chunks: Chunks, listener: UnpackListener): AsyncGenerator<Unpacked> {
  const unpacker = new Unpacker(name, listener);
  try {
    yield* unpacker.filesIn(name, unpacker.counted(chunks, "stored"), 0);
  } finally {
    // This is not awaited, because a silent source would never finish closing.
    chunks.return(undefined).catch(() => {});
  }
}
