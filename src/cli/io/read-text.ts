import { wholeTexts } from "../../input/whole-texts.js";
import { UsageError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { filesRead, nameOf } from "./files.js";
import { openSources } from "./sources.js";

/** Reads whole text files in any encoding: the one at `path`, or all those in an archive or a folder. */
export async function readTexts(path: string, maxMebibytes: number): Promise<{ name: string; data: string }[]> {
  filesRead.push(path);
  return wholeTexts(openSources([path], { progress: false }), printable(nameOf(path)), maxMebibytes);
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
