import { UsageError } from "../errors.js";
import { LONGEST_LIST } from "../fec/list-viterbi.js";
import { requireSatellite } from "../messages/satellite.js";
import { quoted } from "../text.js";
import { LAST_WEEK } from "../time/gps-time.js";
import { FORMAT_NAMES, type ReadOptions, SYMBOL_FORMAT_NAMES } from "./format.js";

export const CHOICES = {
  format: FORMAT_NAMES,
  signal: ["L5", "L2C"],
  system: ["gps", "qzss"],
  convention: ["auto", "ut1-utc", "ut1-gps"],
  pairing: ["upload", "epoch", "loose"],
} as const;

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new UsageError(`${name} can't be ${quoted(String(value))}; choose from ${choices.join(", ")}`);
}

function checkWhole(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new UsageError(`${name} is a whole number from ${least} to ${most}, not ${value}`);
}

/** Throws `UsageError` for options that make no sense. */
export function checkOptions(options: ReadOptions): void {
  for (const [name, choices] of Object.entries(CHOICES))
    checkChoice(name, options[name as keyof typeof CHOICES], choices);
  checkWhole("week", options.week, 0, LAST_WEEK);
  checkWhole("list", options.list, 1, LONGEST_LIST);
  options.sat?.forEach(requireSatellite);
  if (options.prompts) checkChoice("with prompts, format", options.format, SYMBOL_FORMAT_NAMES);
  if (options.prompts && options.signal === "L2C") throw new UsageError("prompts are under NH10, which only L5 has");
}
