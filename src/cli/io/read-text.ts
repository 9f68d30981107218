import { Gathered } from "../../bits/bytes.js";
import { UsageError } from "../../errors.js";
import { decodeText } from "../../formats/scanning/encoding.js";
import { Gunzip, isGzip } from "../../input/gunzip.js";
import { chunksOf } from "../../input/sources.js";
import { printable } from "../../text.js";
import { fileError, filesRead, nameOf } from "./files.js";
import { originOf } from "./origin.js";
import { sourcesFrom } from "./sources.js";

/** A small text file, whole: in any encoding, and gzipped or not. */
export async function readText(path: string, mostMebibytes: number): Promise<string> {
  filesRead.push(path);
  const gather = (into: Gathered, chunk: Uint8Array): void => {
    into.add(chunk);
    if (into.length > mostMebibytes * 2 ** 20)
      throw new UsageError(`${printable(nameOf(path))} is over the limit of ${mostMebibytes} MiB`);
  };
  const origin = originOf(path);
  if (origin.kind === "folder") throw fileError("read", path, { code: "EISDIR" });
  const [source] = sourcesFrom(origin, { progress: false });
  const stored = new Gathered();
  const unzipped = new Gathered();
  for await (const chunk of chunksOf(source)) gather(stored, chunk);
  if (!isGzip(stored.bytes)) return decodeText(stored.bytes);
  const gunzip = new Gunzip();
  for (const piece of gunzip.push(stored.bytes)) gather(unzipped, piece);
  gunzip.end();
  if (gunzip.fault) throw new UsageError(`can't read ${printable(nameOf(path))}: its gzip stream ${gunzip.fault}`);
  return decodeText(unzipped.bytes);
}
