import { type UnpackListener, unpacked } from "./archives/unpack.js";
import { FileDecoder } from "./file-decoder.js";
import type { InputItem } from "./items.js";
import type { InputOptions } from "./options.js";
import { PAUSED, withPauses } from "./pauses.js";
import { chunksOf, type Input, type Source, sourcesOf } from "./sources.js";

/** Passes the batches on, and tells the source of those that have a message. */
function* notifying({ onMessage }: Source, batches: Iterable<InputItem[]>): Generator<InputItem[]> {
  for (const items of batches) {
    if (onMessage && items.some(({ kind }) => kind === "frame" || kind === "EOP" || kind === "STO")) onMessage();
    yield items;
  }
}

/**
 * Reads any input. It yields the frames, RINEX records, rejections and file summaries in input order, in batches of at
 * most 64 KiB of input. A frame is overwritten when the next batch is requested; to keep one, call `copy()`.
 */
export async function* readInput(input: Input, options: InputOptions): AsyncGenerator<InputItem[]> {
  // A warning about an archive is an item too, like those about a file.
  const archiveWarnings: InputItem[] = [];
  const listener: UnpackListener = {
    onExtras: (archive, count) => options.onExtras?.(archive, count),
    onWarning(message, file, kind): void {
      archiveWarnings.push({ kind: "warning", warning: { kind, message, location: { file, unit: "byte", at: 0 } } });
      options.onWarning?.(message, file, kind);
    },
  };
  // 1. Whatever the caller gave becomes a list of named sources of bytes.
  for (const source of sourcesOf(input)) {
    const chunks = source.live ? withPauses(chunksOf(source)) : chunksOf(source);
    // 2. An archive is opened, and each member is a file. Any other source is a single file.
    for await (const file of unpacked(source.name, chunks, listener)) {
      // 3. The file's decoder detects the format, extracts the frames, checks their CRCs and assigns their weeks.
      const origin = { ...file, archive: file.archive ?? source.archive };
      let decoder = new FileDecoder(file.name, options, origin);
      for await (const chunk of file.chunks) {
        if (chunk === PAUSED) yield [{ kind: "pause" }];
        yield* notifying(source, chunk === PAUSED ? decoder.flush() : decoder.push(chunk));
        // A followed source may start in no known format, so a new decoder tries again on the bytes that follow.
        while (decoder.refusal && options.keepsSearching) {
          yield [{ kind: "unrecognised", reason: decoder.refusal }];
          const { lastBytes } = decoder;
          decoder = new FileDecoder(file.name, options, origin);
          yield* decoder.push(lastBytes);
        }
        if (decoder.refusal) break;
      }
      yield* notifying(source, decoder.end());
      // 4. The summary says what the file held, or why it held no message.
      const { summary } = decoder;
      yield [...archiveWarnings.splice(0), { kind: "end-of-file", summary }];
      options.onFile?.(summary);
    }
    if (archiveWarnings.length > 0) yield archiveWarnings.splice(0);
  }
}
