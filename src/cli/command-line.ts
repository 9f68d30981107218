// Prepares the words of the command line for the parser, so that they mean the same from every shell.

import { existsSync } from "node:fs";
import type { Command } from "commander";
import { TYPE_NAMES } from "../messages/type-names.js";
import { splitList } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";
import { COMMAND_HINTS, FLAG_HINTS } from "./hints.js";
import { expandWildcards, isPattern } from "./wildcards.js";

/** The name of a field or a rule, but not of a Windows serial port. */
const NAME = /^(?!com\d+$)[a-z][\w-]*$/i;
/** What an item looks like, for each flag that takes a list. */
const LIST_ITEMS: Readonly<Record<string, RegExp>> = {
  "--type": new RegExp(`^(\\d+|${TYPE_NAMES.join("|")})$`, "i"),
  "--sat": /^[GJ]?\d{1,3}$/i,
  "--column": /^\d+$/,
  "--site": /^[+-]?\d[\d.:]*[NSEWm]?$/i,
  "--fields": NAME,
  "--ignore": NAME,
  "--expect": NAME,
};

/** Whether `word` is more of a flag's list, which the shell split at its spaces. */
function continuesList(flag: string, word: string): boolean {
  return (
    Object.hasOwn(LIST_ITEMS, flag) && splitList(word).every((item) => LIST_ITEMS[flag].test(item)) && !existsSync(word)
  );
}

/** Joins each list into one word, and expands the wildcards in file arguments. */
function prepareArguments(command: Command, words: readonly string[]): string[] {
  const takesFiles = command.registeredArguments[0].name() !== "text";
  const prepared: string[] = [];
  let hasFile = false;
  let areFlagsOver = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (areFlagsOver || !/^-./.test(word)) {
      for (const each of takesFiles ? expandWildcards(word) : [word]) prepared.push(each);
      hasFile = true;
      continue;
    }
    areFlagsOver = word === "--";
    prepared.push(word);
    const [flag] = word.split("=");
    const has = (name: string) => command.options.find(({ long, short }) => name === long || name === short);
    const hint = FLAG_HINTS.get(flag);
    if (hint && !has(flag) && has(hint.flag))
      throw new UsageError(`there is no ${flag}; use ${hint.flag}${hint.example}`);
    if (flag === "--csv" && command.name() === "export")
      throw new UsageError("export has no --csv; use --to csv for a table of ephemerides");
    if (has(word)?.required && at + 1 < words.length) prepared.push(words[++at]);
    // The last word is left to be the file, if there has been none.
    while (at + (hasFile ? 1 : 2) < words.length && continuesList(flag, words[at + 1]))
      prepared[prepared.length - 1] += ` ${words[++at]}`;
  }
  return prepared;
}

/** Returns the words to parse. If the first is not a command but an input, the command is `info`. */
export async function prepareCommandLine(program: Command, words: readonly string[]): Promise<string[]> {
  const [first = "help", ...rest] = words;
  if (first === "help" || /^-./.test(first)) return [...words];
  const command = program.commands.find((each) => each.name() === first);
  if (command)
    return rest.includes("--help") || rest.includes("-h") ? [...words] : [first, ...prepareArguments(command, rest)];
  if (isPattern(first) || !(await import("./io/origin.js")).isMissing(first))
    return prepareCommandLine(program, ["info", ...words]);
  const hint = COMMAND_HINTS.get(first.toLowerCase());
  if (hint) throw new UsageError(`unknown command ${quoted(first)}; ${hint}`);
  if (/[./\\]/.test(first)) throw new UsageError(`${quoted(first)} is neither a command nor a file; see cnav --help`);
  return [...words];
}
