// Recognises the gzipped copy of a log that has been read. It goes by content, since rotation also changes the name.

import { closeSync, openSync, readSync } from "node:fs";
import { constants, gunzipSync } from "node:zlib";
import crc32 from "crc/calculators/crc32";
import { isGzip } from "../../input/gunzip.js";
import type { FolderFile } from "./folder.js";

const HEAD_BYTES = 256;
/** Enough for gzip's header with a file name, and for the start of the content. */
const GZIP_HEAD_BYTES = 2048;
/** A gzip file ends with the CRC-32 and the length of its content (RFC 1952). */
const TRAILER_BYTES = 8;
/** A file that has not changed for this long is no longer being compressed. */
const SETTLE_SECONDS = 5;
/** A log is remembered for this many scans after it has gone, since its copy may appear later. */
const MAX_SCANS_ABSENT = 120;

/** What has been read of one file. */
class Fingerprint {
  head = Buffer.alloc(0);
  length = 0;
  crc = 0;
  scansAbsent = 0;

  add(chunk: Uint8Array): void {
    if (this.length < HEAD_BYTES) this.head = Buffer.concat([this.head, chunk.subarray(0, HEAD_BYTES - this.length)]);
    this.length += chunk.length;
    this.crc = crc32(chunk, this.crc || undefined);
  }
}

/** The start of a gzip file's content, and its trailer. Null for any other file. */
function readGzipEnds({ path, stats }: FolderFile): { head: Buffer; trailer: Buffer } | null {
  let fd: number | undefined;
  try {
    fd = openSync(path, "r");
    const [start, trailer] = [Buffer.alloc(GZIP_HEAD_BYTES), Buffer.alloc(TRAILER_BYTES)];
    const length = readSync(fd, start);
    if (!isGzip(start)) return null;
    readSync(fd, trailer, 0, TRAILER_BYTES, Math.max(0, Number(stats.size) - TRAILER_BYTES));
    return { head: gunzipSync(start.subarray(0, length), { finishFlush: constants.Z_SYNC_FLUSH }), trailer };
  } catch {
    // The file is then read as usual, which reports what is wrong with it.
    return null;
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

export class GzippedCopies {
  private readonly latest = new Map<string, Fingerprint>();
  private readonly gone = new Set<Fingerprint>();

  /** Passes on the chunks of the file with this identity, and remembers its content. */
  async *record(identity: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const [earlier, log] = [this.latest.get(identity), new Fingerprint()];
    if (earlier) this.gone.add(earlier);
    this.latest.set(identity, log);
    for await (const chunk of chunks) {
      log.add(chunk);
      yield chunk;
    }
  }

  /** Call this at each scan of the folder, with the identities of its files. */
  scanned(present: ReadonlySet<string>): void {
    for (const log of this.gone) if (++log.scansAbsent > MAX_SCANS_ABSENT) this.gone.delete(log);
    for (const [identity, log] of this.latest) {
      if (present.has(identity)) continue;
      this.latest.delete(identity);
      this.gone.add(log);
    }
  }

  /** A file is "unfinished" while it starts like a known log and may still be being compressed. */
  classify(file: FolderFile): "copy" | "unfinished" | "new" {
    const ends = readGzipEnds(file);
    if (!ends) return "new";
    const { head, trailer } = ends;
    const alike = [...this.latest.values(), ...this.gone].filter(
      (log) => log.length > 0 && log.head.subarray(0, head.length).equals(head.subarray(0, log.head.length)),
    );
    const [crc, length] = [trailer.readUInt32LE(0), trailer.readUInt32LE(4)];
    if (alike.some((log) => log.crc >>> 0 === crc && log.length % 2 ** 32 === length)) return "copy";
    const { ctimeMs, size } = file.stats;
    const isChanging = Math.abs(Date.now() - Number(ctimeMs)) < 1000 * SETTLE_SECONDS;
    return isChanging && alike.some((log) => size < log.length + GZIP_HEAD_BYTES) ? "unfinished" : "new";
  }
}
