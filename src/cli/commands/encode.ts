import type { OutputFormat } from "../../formats/all.js";
import { MessageWriter } from "../../formats/message-writer.js";
import { readInput } from "../../input/read.js";
import { selectFrames } from "../../input/selection.js";
import type { FileSummary } from "../../input/summary.js";
import { mapIterable } from "../../util/collections.js";
import { DataError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { messageFormatOf } from "../export-format.js";
import { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { type Flags, inputOptions, warnOfLoss } from "../reading.js";

export async function run(paths: string[], flags: Flags & { to?: OutputFormat; output?: string }): Promise<void> {
  const sources = openSources(paths, { interruptible: (flags.output ?? "-") !== "-" });
  const output = new Output(flags.output, paths);
  const writer = new MessageWriter(messageFormatOf(output, flags.to), {
    prompts: flags.prompts,
    onWarning: warnOfLoss,
  });
  // Damage in a capture is normal, but a rejected line of JSON or CSV means that an edit was not applied.
  let refused = 0;
  const onFile = ({ format, otherFormats = [], rejected }: FileSummary): void => {
    if ([format, ...otherFormats].some((name) => name === "jsonl" || name === "csv")) refused += rejected;
  };
  const options = { ...inputOptions(flags, paths.length, onFile), prompts: false, fromFields: true };
  for await (const frames of selectFrames(readInput(sources, options), options)) {
    await output.writeEach(mapIterable(frames, (frame) => writer.writeFrame(frame)));
    output.flush();
  }
  if (refused === 0 || !output.isFile) output.finish(writer.end());
  if (refused === 0) return;
  const consequence = output.isFile ? `, so ${printable(flags.output ?? "")} is not written` : "";
  throw new DataError(`${counted(refused, "line")} refused${consequence}`);
}
