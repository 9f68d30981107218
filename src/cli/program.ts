import { Command, InvalidArgumentError, Option } from "commander";
import { OUTPUT_FORMATS } from "../formats/all.js";
import { VERSION } from "../generated/version.js";
import { TYPE_NAMES } from "../messages/type-names.js";
import { CHOICES } from "../options.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";
import { exportFormatOf } from "./export-format.js";
import {
  choice,
  decimal,
  duration,
  list,
  messageTypes,
  positive,
  RANGE_FLAGS,
  repeated,
  satelliteName,
  time,
  withContextFlags,
  withInputFlags,
  withResultFlags,
  withRowFlags,
  withTimeFlags,
} from "./flags.js";
import { HELP_WIDTH, helpFooter, OVERVIEW } from "./help.js";
import { warnOfIgnoredFlags } from "./ignored-flags.js";
import { becomeFollower } from "./io/follower.js";
import { log, warn } from "./io/log.js";
import { type Output, standardOutput } from "./io/output.js";
import { chooseFormatByExtension, openResultFile } from "./result-file.js";
import { expandWildcards, oneFile } from "./wildcards.js";

const FILES =
  "logs in any format, archives, folders, serial ports, tcp://HOST:PORT or gpsd://HOST; - is standard input";
const RESULT_COMMANDS = ["ut1", "point", "orbit", "replay", "export", "report"];
const OUTPUT = ["-o, --output <file>", "write to this file, whole or not at all"] as const;
const STATE = ["--state <file>", "start from the pairs saved in this file, and keep it current"] as const;
const SITE = ["--site <lat,lon,height>", "degrees north, degrees east and metres on WGS 84"] as const;
const WRITE_PROMPTS = "write symbols as 1 ms values, on L5 under NH10";
const IERS = [
  "--iers <file>",
  "add the differences from an IERS table: finals, C04, Bulletin A or CSV",
  oneFile,
] as const;
const EXPORT_FORMATS = ["rinex", "finals", "leap-seconds", "csv"];
const ruleNames = list((text) => text.toLowerCase());

function outputFormat(): Option {
  return choice("--to <format>", "default: by the file's extension, or else hex", OUTPUT_FORMATS);
}

function formatToExport(path = ""): string {
  const format = exportFormatOf(path);
  if (format) return format;
  throw new UsageError(
    "give --to rinex, finals or leap-seconds, or --to csv for a table of ephemerides; or -o with a name such as x.rnx, finals2000A.all, Leap_Second.dat or x.csv",
  );
}

function parseTableFile(path: string): { format: string; path: string } {
  const format = exportFormatOf(path);
  if (format === "finals" || format === "leap-seconds") return { format, path };
  throw new InvalidArgumentError("Its name must identify the table, such as finals2000A.all or Leap_Second.dat.");
}

/** `point` takes one star, so the last value of a repeated flag is used. */
function lastValueOf(flag: string): (text: string, previous?: string) => string {
  return (text, previous) => {
    if (previous !== undefined) warn(`${flag} is given twice, and ${quoted(previous)} is ignored`);
    return text;
  };
}

/** Makes the action of a command that prints results. It is given the file of -o, or else standard output. */
function printing<Flags>(
  load: () => Promise<{ run(args: string[], flags: Flags, output: Output): Promise<void> }>,
): (this: Command) => Promise<void> {
  return async function () {
    const output = openResultFile(this);
    await (await load()).run(this.args, this.opts() as Flags, output);
    output.finish();
  };
}

/** Each command's code is loaded only when it runs, which keeps start-up short. */
export function createProgram(): Command {
  const program = new Command("cnav")
    .description("Decode GPS and QZSS CNAV into UT1 and polar motion that stay right through a leap second.")
    .version(VERSION)
    .exitOverride()
    .configureHelp({ helpWidth: HELP_WIDTH, minWidthToWrap: 20 })
    .configureOutput({
      writeOut: (text) => standardOutput.write(text),
      writeErr: (text) => log(text.trimEnd()),
      outputError: (text, write) => write(text.replace(/^error:/, "cnav:")),
    })
    .showHelpAfterError("(add --help for usage and examples)")
    .addHelpText("after", OVERVIEW);
  const addCommand = (name: string, description: string): Command =>
    program.command(name).description(description).argument("<file...>", FILES);
  const withInputAndRowFlags = (command: Command): Command => withRowFlags(withInputFlags(command));

  withInputAndRowFlags(addCommand("info", "what a file holds, and what in it is damaged")).action(
    printing(() => import("./commands/info.js")),
  );

  withInputAndRowFlags(
    addCommand("decode", "list the messages and their fields")
      .option("--type <list>", `only these types, such as 32,33; or ${TYPE_NAMES.join(", ")}`, messageTypes)
      .option("--from <time>", "only messages that end at or after this time", time)
      .option("--to <time>", "only messages that end at or before this time", time)
      .option("--fields <list>", "only these fields, such as sat,tEop,deltaUt1", list(String))
      .option("--changes", "skip repeats of the same content")
      .option("--explain", "each field's position, bits, value and meaning"),
  ).action(printing(() => import("./commands/decode.js")));

  withRowFlags(
    withContextFlags(
      program
        .command("explain")
        .description("every field of a pasted message, and what it means")
        .argument("[text...]", "hex, bytes, words, bits, base64, a dump or a log's line; default: standard input"),
    ),
  ).action(printing(() => import("./commands/explain.js")));

  withInputAndRowFlags(
    withTimeFlags(addCommand("ut1", "UT1 and the pole: for each pair of types 32 and 33, or at given times"))
      .addOption(
        new Option("--follow", "keep reading, and wait for a lost source: a row for each new pair").conflicts(
          RANGE_FLAGS,
        ),
      )
      .option(...STATE)
      .option(
        "--export <file>",
        "also write finals2000A.all or Leap_Second.dat; may be repeated",
        repeated(parseTableFile),
      )
      .option(...IERS)
      .option("--matrix", "add the matrix from Earth-fixed coordinates to JSON or CSV")
      .addOption(choice("--frame <name>", "the frame that --matrix transforms to; default: cirs", CHOICES.frame)),
  ).action(printing(() => import("./commands/ut1.js")));

  withInputAndRowFlags(
    withTimeFlags(addCommand("point", "where a star is seen from a site"))
      .requiredOption(...SITE)
      .requiredOption("--ra <angle>", "ICRS right ascension: degrees, or hours as 6:45:08.9", lastValueOf("--ra"))
      .requiredOption("--dec <angle>", "ICRS declination: degrees, or -16:42:58", lastValueOf("--dec"))
      .option("--pm-ra <mas>", "proper motion a year since J2000, multiplied by cos(dec)", decimal)
      .option("--pm-dec <mas>", "proper motion a year since J2000", decimal)
      .option("--parallax <mas>", "annual parallax", decimal)
      .option("--radial-velocity <km/s>", "positive away from us; needs --parallax", decimal)
      .option("--pressure <hPa>", "add refraction for dry air at this pressure", decimal)
      .option("--temperature <C>", "the air's temperature; default: 10", decimal)
      .option(...STATE),
  ).action(printing(() => import("./commands/point.js")));

  withInputAndRowFlags(
    withTimeFlags(addCommand("orbit", "satellite positions, velocities and clocks"))
      .addOption(choice("--frame <name>", "default: itrs, which is Earth-fixed", CHOICES.frame))
      .option(...SITE),
  ).action(printing(() => import("./commands/orbit.js")));

  const timeOrFormat = (text: string): string =>
    OUTPUT_FORMATS.find((name) => name === text.toLowerCase()) ?? time(text);
  withInputAndRowFlags(
    addCommand("replay", "play a log in message time, using only what had been received by then")
      .option("--speed <factor>", "1 is real time; default: max", (text) =>
        text.toLowerCase() === "max" ? "max" : positive(text),
      )
      .option("--max-gap <duration>", "cut longer gaps to this", duration)
      .option("--from <time>", "start here, knowing what came before", time)
      .option(
        "--to <time|format>",
        `end here; or, with --raw, write this format (${OUTPUT_FORMATS.join(", ")}); give it twice for both`,
        repeated(timeOrFormat),
      )
      .addOption(new Option("--raw", "write only the CNAV messages, each when it is due").conflicts(["json", "csv"])),
  ).action(async (paths, flags, command) =>
    (await import("./commands/replay.js")).run(paths, flags, () => openResultFile(command)),
  );

  withInputAndRowFlags(
    addCommand("validate", "check a simulator's output")
      .option(
        "--against <rinex>",
        "the ephemerides that the simulator was fed; may be repeated",
        (path, previous: string[] = []) => [...previous, ...expandWildcards(path)],
      )
      .option("--junit <file>", "also write JUnit XML")
      .option("--iers <file>", "also check against an IERS table: finals, C04, Bulletin A or CSV", oneFile)
      .option("--strict", "fail on warnings too")
      .option(
        "--expect <rule>",
        "pass only if this rule has a finding, and no other an error; may be repeated",
        ruleNames,
      )
      .option("--verbose", "list the rules that were checked, and why others weren't")
      .option("--ignore <rule>", "leave a rule out; may be repeated", ruleNames),
  ).action(printing(() => import("./commands/validate.js")));

  withInputAndRowFlags(
    program
      .command("diff")
      .description("compare two logs, message by message and field by field")
      .argument("<a>", "a log in any format")
      .argument("<b>", "another")
      .option("--ignore <fields>", "leave these fields out, such as reserved", list(String))
      .option("--overlap", "only the satellites, signals and times that both have"),
  ).action(printing(() => import("./commands/diff.js")));

  withInputFlags(
    addCommand("encode", "messages from decode's JSON or CSV, edited or not; or another format")
      .addOption(outputFormat())
      .option(...OUTPUT),
    WRITE_PROMPTS,
  ).action(async (paths, flags) => (await import("./commands/encode.js")).run(paths, flags));

  program
    .command("simulate")
    .description("write a broadcast from a RINEX navigation file or a JSON scenario")
    .argument("<file>", "RINEX 2, 3 or 4, or a scenario, whose keys the flags replace; - is standard input")
    .option("--start <time>", "default: the file's first t_oe", time)
    .option("--duration <duration>", "default: 600", duration)
    .option("--sat <list>", "such as G24,J03; default: all that have a data set at the start", list(satelliteName))
    .addOption(choice("--signal <name>", "default: L5", CHOICES.signal))
    .option("--iers <file>", "an IERS table, for a RINEX file that has no EOP", oneFile)
    .addOption(outputFormat())
    .option(...OUTPUT)
    .option("--prompts", WRITE_PROMPTS)
    .action(async (path, flags) => (await import("./commands/simulate.js")).run(path, flags));

  withInputFlags(
    addCommand(
      "export",
      "RINEX 4.02 navigation, a CSV table of ephemerides, daily rows in the finals2000A layout, or the leap-second list",
    )
      .addOption(
        choice(
          "--to <format>",
          "default: by the file's name: .rnx, .csv, finals2000A.all or Leap_Second.dat",
          EXPORT_FORMATS,
        ),
      )
      .option(...OUTPUT)
      .option("--follow", "keep reading, and rewrite the table whenever it changes")
      .option(...STATE),
  ).action(async (paths, flags) => (await import("./commands/export.js")).run(paths, flags));

  withInputFlags(
    program
      .command("report")
      .description("write one offline HTML page for inspecting logs")
      .argument("[file...]", `${FILES}; with none, an empty page to drop logs on`)
      .requiredOption(...OUTPUT)
      .option(...IERS),
  ).action(async (paths, flags) => (await import("./commands/report.js")).run(paths, flags));

  program.hook("preAction", (_, command) => {
    const flags = command.opts();
    chooseFormatByExtension(command);
    if (flags.follow) becomeFollower();
    if (command.name() === "export") flags.to ??= formatToExport(flags.output);
    warnOfIgnoredFlags(command.name(), flags);
  });
  program.hook("postAction", async (_, command) => {
    if (command.opts().sat && command.name() !== "orbit")
      (await import("./reading.js")).warnOfAbsentSatellites(command.opts().sat);
  });
  for (const command of program.commands) {
    if (RESULT_COMMANDS.includes(command.name())) withResultFlags(command);
    command.addHelpText("after", helpFooter(command));
  }
  return program;
}
