import { ByteBuffer } from "../bits/bytes.js";
import { decodeText } from "../formats/scanning/encoding.js";
import { UsageError } from "../util/errors.js";
import { unpacked } from "./archives/unpack.js";
import { Gunzip, isGzip } from "./gunzip.js";
import { type Chunks, PAUSED } from "./pauses.js";
import { chunksOf, type Source } from "./sources.js";

/** Reads every file in the sources whole, as text in any encoding. `name` stands for them all in an error. */
export async function wholeTexts(
  sources: Iterable<Source>,
  name: string,
  maxMebibytes: number,
): Promise<{ name: string; data: string }[]> {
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
  for (const source of sources) {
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
