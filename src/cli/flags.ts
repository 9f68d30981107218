import { type Command, InvalidArgumentError, Option } from "commander";
import { FORMAT_NAMES } from "../formats/all.js";
import { checkedReadOptions } from "../input/options.js";
import { requireSatellite } from "../messages/satellite.js";
import { parseTypes } from "../messages/type-names.js";
import { CHOICES } from "../options.js";
import { parseTime } from "../time/parse-time.js";
import { splitList } from "../util/arguments.js";
import { withBaudFlag } from "./baud-flag.js";
import { oneFile } from "./wildcards.js";

type Parser<Value> = (text: string) => Value;

export const RANGE_FLAGS = ["from", "to", "step"];

/** An option that takes one of `choices`, in upper or lower case. */
export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text) => {
    const chosen = choices.find((each) => each.toLowerCase() === text.trim().toLowerCase());
    if (!chosen)
      throw new InvalidArgumentError(
        `Choose from ${choices.join(", ")}.${flags.startsWith("--format ") && /json/i.test(text) ? " It names the input's format; for JSON output, use --json." : ""}`,
      );
    return chosen;
  });
}

/** The parser for a flag that may be repeated. */
export function repeated<Value>(parse: Parser<Value>): (text: string, previous?: Value[]) => Value[] {
  return (text, previous = []) => [...previous, parse(text)];
}

/** The parser for a flag that may be repeated and takes a list. */
export function list<Value>(parse: Parser<Value>): (text: string, previous?: Value[]) => Value[] {
  return (text, previous = []) => [...previous, ...splitList(text).map((item) => parse(item))];
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

export function decimal(text: string): number {
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(text))
    throw new InvalidArgumentError("The comma could mark decimals or thousands.");
  const value = Number(text.replace(",", ".").replace("−", "-"));
  if (!Number.isFinite(value) || text.trim() === "") throw new InvalidArgumentError("Expected a number.");
  return value;
}

export function positive(text: string): number {
  if (decimal(text) <= 0) throw new InvalidArgumentError("Expected a positive number.");
  return decimal(text);
}

const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86400 };

/** Returns seconds. A capital M is refused, since it could mean months. */
export function duration(text: string): number {
  const [, number, unit] = /^([^a-zA-Z]+(?:[eE][+-]?\d+)?)([smhdSHD])$/.exec(text.trim()) ?? [];
  if (!unit && /[a-z]\s*$/i.test(text))
    throw new InvalidArgumentError("Expected a number of seconds, or a number with s, m, h or d, such as 90m.");
  if (!unit) return positive(text);
  // Rounding makes 1.1h exactly 3960 s.
  return positive((positive(number) * UNIT_SECONDS[unit.toLowerCase()]).toPrecision(15));
}

export const satelliteName = (text: string): string => requireSatellite(text).name;

export const messageTypes = (text: string, previous: number[] = []): number[] => parseTypes([...previous, text]);

/** Checks a time while parsing the flags, so that a bad one is refused before a long read. */
export function time(text: string): string {
  parseTime(text);
  return text;
}

/** Adds the flags for what a message's bits don't contain: signal, system, week and convention. */
export function withContextFlags(command: Command): Command {
  return command
    .optionsGroup("Input:")
    .addOption(choice("--signal <name>", "only this signal; input that doesn't say is taken to be it", CHOICES.signal))
    .addOption(choice("--system <name>", "for input that doesn't say; default: GPS", CHOICES.system))
    .option("--week <n>", "the first message's week, for input that doesn't say", wholeNumber)
    .addOption(
      choice(
        "--convention <name>",
        "what type 32's UT1 field means; default: detected from its size",
        CHOICES.convention,
      ),
    );
}

export function withInputFlags(command: Command, prompts = "symbols are 1 ms values; default: detected"): Command {
  return withBaudFlag(withContextFlags(command))
    .addOption(choice("--format <name>", "the input's format; default: detected", FORMAT_NAMES))
    .option("--sat <list>", "only these satellites, such as G24,J03", list(satelliteName))
    .addOption(choice("--pairing <kind>", "loose: accept GPS data whose t_EOP isn't its t_ot", ["loose"]))
    .option(
      "--leap-seconds <file>",
      "a newer leap-seconds.list or Leap_Second.dat, which overrides the broadcast",
      oneFile,
    )
    .option(
      "--list <n>",
      "symbols: try up to n paths a message (1-1024); more sensitive, with a small risk",
      wholeNumber,
    )
    .option("--prompts", prompts)
    .option(
      "--column <n[,n]>",
      "numbers: the data's column, or those of I and Q, from 1; default: detected",
      list(wholeNumber),
    )
    .hook("preAction", async () => {
      const { leapSeconds: path, ...flags } = command.opts();
      checkedReadOptions({ ...flags, prompts: false });
      if (path === undefined) return;
      command.setOptionValue("leapSeconds", await (await import("./reading.js")).loadLeapSeconds(path));
    });
}

export function withRowFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("--json", "JSON Lines")
    .addOption(new Option("--csv", "CSV").conflicts("json"))
    .option("-o, --output <file>", "write to this file, whole or not at all; .csv and .jsonl set the format");
}

export function withResultFlags(command: Command): Command {
  return command
    .optionsGroup("Trust:")
    .option(
      "--max-age <duration>",
      "give no result, and exit 1, for a time further than this from its upload",
      duration,
    )
    .option("--confirmed", "give no result, and exit 1, unless other satellites confirm it")
    .option("--strict", "exit 1 after any notice");
}

export function withTimeFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--at <time>", "at this time; may be repeated").argParser(repeated(time)).conflicts(RANGE_FLAGS),
    )
    .option("--from <time>", "start of a range; default: the first message", time)
    .option("--to <time>", "end of a range; default: the last message", time)
    .option("--step <duration>", "step of a range; default: 60", duration);
}
