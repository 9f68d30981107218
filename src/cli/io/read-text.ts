import { ByteBuffer } from "../../bits/bytes.js";
import { decodeText } from "../../formats/scanning/encoding.js";
import { unpacked } from "../../input/archives/unpack.js";
import { Gunzip, isGzip } from "../../input/gunzip.js";
import { type Chunks, PAUSED } from "../../input/pauses.js";
import { chunksOf } from "../../input/sources.js";
import { UsageError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { filesRead, nameOf } from "./files.js";
import { openSources } from "./sources.js";

/** Reads whole text files in any encoding: the one at `path`, or all those in an archive or a folder. */
export async function readTexts(path: string, maxMebibytes: number): Promise<{ name: string; data: string }[]> {
  filesRead.push(path);
  const name = printable(nameOf(path));
  const onWarning = (text: string): void => {
    throw new UsageError(`can't read ${name}: ${text}`);
  };
  const texts: { name: string; data: string }[] = [];
  let bytesLeft = maxMebibytes * 2 ** 20;
  const collect = async (pieces: Chunks | Iterable<Uint8Array>): Promise<Uint8Array> => {
    const buffer = new ByteBuffer();
    for await (const piece of pieces) {
      if (piece !== PAUSED) buffer.add(piece);
      if (buffer.length > bytesLeft) throw new UsageError(`${name} is over the limit of ${maxMebibytes} MiB`);
    }
    return buffer.bytes;
  };
  for (const source of openSources([path], { progress: false })) {
    for await (const { name: member, chunks } of unpacked(source.name, chunksOf(source), { onWarning })) {
      let bytes = await collect(chunks);
      if (isGzip(bytes)) {
        const gunzip = new Gunzip();
        bytes = await collect(gunzip.push(bytes));
        gunzip.end();
        if (gunzip.fault) onWarning(`its gzip stream ${gunzip.fault}`);
      }
      bytesLeft -= bytes.length;
      texts.push({ name: member, data: decodeText(bytes) });
    }
  }
  return texts;
}

/**
 * Reads a whole small text file in any encoding, which may be compressed or archived like any input. From an archive or
 * a folder with several files, it returns the one for which `isWanted` is true.
 */
export async function readText(
  path: string,
  maxMebibytes: number,
  isWanted = (_text: string): boolean => true,
): Promise<string> {
  const texts = (await readTexts(path, maxMebibytes)).map(({ data }) => data);
  const name = printable(nameOf(path));
  const wanted = texts.length > 1 ? texts.filter(isWanted) : texts;
  if (wanted.length === 1) return wanted[0];
  throw new UsageError(`${name} has ${counted(wanted.length, "file")} of the expected kind; name a single file`);
}
