import type { PairOptions } from "../eop/pairing.js";
import { MAX_LIST_SIZE } from "../fec/list-viterbi.js";
import { FORMAT_NAMES, type FormatName, OUTPUT_FORMATS, SYMBOL_FORMAT_NAMES } from "../formats/all.js";
import type { FormatOptions } from "../formats/format.js";
import type { Rejection } from "../formats/sink.js";
import { MAX_COLUMNS } from "../formats/symbols/column-survey.js";
import { requireSatellite, type Satellite, type Signal } from "../messages/satellite.js";
import { checkedOptions } from "../options.js";
import { checkInteger, choiceOf, listOf } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import type { WarningKind } from "../util/warning-kinds.js";
import type { FileSummary } from "./summary.js";

/** How to read an input. Every option can be left out. */
export interface ReadOptions extends FormatOptions, PairOptions {
  /** The input's format. Without this option, it is detected from the content. */
  format?: FormatName;
  /** Keep only these satellites: "G24", "J03". */
  sat?: string | readonly string[];
  /** Keep only this signal. Input that doesn't name its signal is assumed to be this one. */
  signal?: Signal;
  /** The week of the first message, for input that doesn't give it. */
  week?: number;
  /** @internal The weeks of the files to check against. They can show that WN is truncated to ten bits. */
  referenceWeeks?: readonly number[];
  /** @internal Look for mistakes in coding even in symbols that decode. */
  checksCoding?: boolean;
  /** @internal For `validate` alone: if a mistake in coding leaves no valid message, read them in spite of it. */
  readsPastMistakes?: boolean;
}

/** How to read an input, with callbacks for what is found along the way. */
export interface InputOptions extends ReadOptions {
  /** @internal Called with the number of an archive's entries that are folders, links or macOS metadata. */
  onExtras?(archive: string, count: number): void;
  /** Called for each message, line or record that is damaged. */
  onRejection?(rejection: Rejection): void;
  /** `file` is empty for a warning about the input as a whole. Programs should branch on `kind`. */
  onWarning?(text: string, file: string, kind: WarningKind): void;
  /** Called when a file has been read to its end. */
  onFile?(summary: FileSummary): void;
  /** @internal For a source that may never end: if its start is in no known format, search again in what follows. */
  keepsSearching?: boolean;
}

/** The satellites that the `sat` option selects, or null if it selects all of them. */
export function wantedSatellites({ sat }: ReadOptions): ReadonlySet<Satellite> | null {
  return sat === undefined ? null : new Set(listOf(sat).map(requireSatellite));
}

/** As `checkedOptions`, for a function that reads input. */
export function checkedReadOptions<Options extends ReadOptions>(given: Options): Options {
  const options = checkedOptions(given, { format: FORMAT_NAMES });
  const { format, list, prompts, column = [] } = options;
  checkInteger("list", list, 1, MAX_LIST_SIZE);
  wantedSatellites(options);
  if (prompts && format) choiceOf("with prompts, format", format, SYMBOL_FORMAT_NAMES);
  const columns = [column].flat();
  for (const each of columns) checkInteger("a column", each, 1, 2 * MAX_COLUMNS);
  if (columns.length > 2) throw new UsageError("the data has one column, or two for I and Q");
  if (columns.length > 0 && format) choiceOf("with a column, format", format, ["numbers", "npy"]);
  // For reading, `to` is a time. If the options are shared with a writer, it is a format, and is ignored.
  if ("to" in options && OUTPUT_FORMATS.some((name) => name === String(options.to).toLowerCase()))
    options.to = undefined;
  return options;
}
