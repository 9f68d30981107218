import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";

export const GZIP_MAGIC = [0x1f, 0x8b, 0x08];
const GZIP_WINDOW_BITS = 15 + 16;
const OUTPUT_BYTES = 65536;

export function isGzip(head: Uint8Array): boolean {
  return GZIP_MAGIC.every((byte, index) => head[index] === byte);
}

const OTHER_MAGICS = {
  bzip2: [0x42, 0x5a, 0x68],
  xz: [0xfd, 0x37, 0x7a, 0x58, 0x5a],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
  "7z": [0x37, 0x7a, 0xbc, 0xaf],
  "compress (.Z)": [0x1f, 0x9d],
};

/** The name of the file's compression, if it is one that can't be unpacked here. */
export function unsupportedCompression(head: Uint8Array): string | undefined {
  return Object.entries(OTHER_MAGICS).find(([, magic]) => magic.every((byte, index) => head[index] === byte))?.[0];
}

/** Decompresses in small pieces. Of a truncated or damaged stream, it yields everything before the fault. */
export class Gunzip {
  /** Set when the stream turns out to be damaged. There is no more output after that. */
  fault: string | null = null;
  private readonly stream = new ZStream();
  private readonly output = new Uint8Array(OUTPUT_BYTES);
  private betweenMembers = false;

  /** A zip archive's members are "raw": deflate with nothing around it. */
  constructor(wrapping: "gzip" | "raw" = "gzip") {
    zlibInflateInit2(this.stream, wrapping === "gzip" ? GZIP_WINDOW_BITS : -15);
  }

  /** Each piece is valid until the next one is requested. */
  *push(chunk: Uint8Array): Generator<Uint8Array> {
    const { stream, output } = this;
    Object.assign(stream, { input: chunk, next_in: 0, avail_in: chunk.length });
    while (this.fault === null) {
      if (this.betweenMembers && !this.startMember(chunk)) return;
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (stream.next_out > 0) yield output.subarray(0, stream.next_out);
      if (status === Z_STREAM_END) this.betweenMembers = true;
      else if (status !== Z_OK && status !== Z_BUF_ERROR) this.fault = `is damaged (${stream.msg})`;
      else if (stream.avail_in === 0 && stream.avail_out > 0) return;
    }
  }

  end(): void {
    if (!this.betweenMembers) this.fault ??= "is cut short";
  }

  /** Joined files have several members, and tape-style padding has zeros after the last. */
  private startMember(chunk: Uint8Array): boolean {
    const { stream } = this;
    for (; stream.avail_in > 0 && chunk[stream.next_in] === 0; stream.avail_in--) stream.next_in++;
    if (stream.avail_in === 0) return false;
    zlibInflateReset(stream);
    this.betweenMembers = false;
    return true;
  }
}
