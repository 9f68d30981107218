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

/**
 * A small text file, whole: in any encoding, and packed as any input may be.
 * Of an archive or a folder with several files it is the one that `isWanted`.
 */
export async function readText(
  path: string,
  mostMebibytes: number,
  isWanted = (_text: string): boolean => true,
): Promise<string> {
  filesRead.push(path);
  const name = printable(nameOf(path));
  const onWarning = (text: string): void => {
    throw new UsageError(`can't read ${name}: ${text}`);
  };
  const texts: string[] = [];
  let room = mostMebibytes * 2 ** 20;
  const gathered = async (pieces: Chunks | Iterable<Uint8Array>): Promise<Uint8Array> => {
    const whole = new ByteBuffer();
    for await (const piece of pieces) {
      if (piece !== PAUSED) whole.add(piece);
      if (whole.length > room) throw new UsageError(`${name} is over the limit of ${mostMebibytes} MiB`);
    }
    return whole.bytes;
  };
  for (const source of openSources([path], { progress: false })) {
    for await (const { chunks } of unpacked(source.name, chunksOf(source), { onWarning })) {
      let bytes = await gathered(chunks);
      if (isGzip(bytes)) {
        const gunzip = new Gunzip();
        bytes = await gathered(gunzip.push(bytes));
        gunzip.end();
        if (gunzip.fault) onWarning(`its gzip stream ${gunzip.fault}`);
      }
      room -= bytes.length;
      texts.push(decodeText(bytes));
    }
  }
  const wanted = texts.length > 1 ? texts.filter(isWanted) : texts;
  if (wanted.length === 1) return wanted[0];
  throw new UsageError(`${name} has ${counted(wanted.length, "file")} that could be meant; give the one`);
}
