// Tells from its content what a file dropped on the page is for. The command is told by --iers and --against.

import { MAX_IERS_TABLE_MIB, readIersTable } from "../formats/iers-tables.js";
import { IersTable } from "../iers/table.js";
import { readInput } from "../input/read.js";
import { type FileSummary, isCompanionFile } from "../input/summary.js";
import { wholeTexts } from "../input/whole-texts.js";
import { DataError, UsageError } from "../util/errors.js";
import { counted, printable } from "../util/text.js";

export type Role = "log" | "rinex" | "table";

/** The texts in the file or archive that have rows of an IERS table. A single text is returned whatever it holds. */
async function tableTexts(file: File): Promise<string[]> {
  const texts = await wholeTexts([{ name: file.name, data: file }], printable(file.name), MAX_IERS_TABLE_MIB);
  return texts.map(({ data }) => data).filter((text) => texts.length === 1 || hasRows(text));
}

function hasRows(text: string): boolean {
  return readIersTable(text).rows.size > 0;
}

/** A log is read only as far as its first message. A file that is nothing else is a log, whose reading says why not. */
export async function roleOf(file: File): Promise<Role> {
  const summaries: FileSummary[] = [];
  try {
    for await (const items of readInput(file, { wantsOrbits: true, onFile: (summary) => summaries.push(summary) }))
      if (items.some(({ kind }) => kind === "frame")) return "log";
    if (summaries.some(({ format }) => format === "rinex")) return "rinex";
    if (summaries.some((summary) => summary.problemKind === "iers-table" && !isCompanionFile(summary))) return "table";
    return (await tableTexts(file)).some(hasRows) ? "table" : "log";
  } catch (error) {
    if (error instanceof DataError || error instanceof UsageError) return "log";
    throw error;
  }
}

export async function readTable(file: File): Promise<{ iers: IersTable; warnings: string[] }> {
  const name = printable(file.name);
  const texts = await tableTexts(file);
  if (texts.length !== 1)
    throw new UsageError(`the archive ${name} has ${counted(texts.length, "IERS table")}; unpack it, and drop one`);
  const iers = new IersTable(texts[0], file.name);
  const { damagedLines } = iers;
  const damage = `in ${name}, ${counted(damagedLines.length, "row")} can't be read, from line ${damagedLines[0]} on`;
  return { iers, warnings: damagedLines.length > 0 ? [damage] : [] };
}
