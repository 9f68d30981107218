import { Command, InvalidArgumentError, Option } from "commander";
import { OUTPUT_FORMATS } from "../formats/all.js";
import { VERSION } from "../generated/version.js";
import { CHOICES } from "../options.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";
import { exportFormatOf } from "./export-format.js";
import {
  choice,
  decimal,
  list,
  messageType,
  positive,
  repeated,
  time,
  withContextFlags,
  withInputFlags,
  withResultFlags,
  withRowFlags,
  withTimeFlags,
} from "./flags.js";
import { warnOfIgnoredFlags } from "./ignored-flags.js";
import { say, warn } from "./io/log.js";
import { Output, standardOutput } from "./io/output.js";
import { brokenInto, MAX_PROSE_WIDTH } from "./io/terminal.js";

const HELP_WIDTH = Math.min(standardOutput.width, MAX_PROSE_WIDTH);
const FILES =
  "logs in any format, archives, folders, serial ports, tcp://HOST:PORT or gpsd://HOST; - is standard input";
const GIVE_RESULTS = ["ut1", "point", "orbit", "replay", "export", "report"];
const OUTPUT = ["-o, --output <file>", "write to this file, whole or not at all"] as const;
const STATE = ["--state <file>", "start from the pairs saved in this file, and keep it current"] as const;
const SITE = ["--site <lat,lon,height>", "degrees north, degrees east and metres on WGS 84"] as const;
const WRITE_PROMPTS = "write symbols as 1 ms values, on L5 under NH10";
const TIMES = `\n${standardOutput.wrap("", "A time is WEEK:SECONDS in GPS time, ISO 8601 with Z or an offset, or now.")}`;
const OVERVIEW = `
Examples:
  cnav info receiver.ubx
  cnav ut1 receiver.ubx --at now
  cnav validate simulator.bin --junit cnav.xml
  cnav ut1 --help

${standardOutput.wrap("", "Exits with 0 on success, 1 if the input falls short or fails a check, and 2 on a usage or file error.").trimEnd()}`;

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${brokenInto(`cnav ${line}`, HELP_WIDTH - 6).join(" \\\n    ")}`).join("\n")}`;
}

function outputFormat(): Option {
  return choice("--to <format>", "default: by the file's extension, or else hex", OUTPUT_FORMATS);
}

function formatToExport(path = ""): string {
  const format = exportFormatOf(path);
  if (format) return format;
  throw new UsageError(
    "give --to rinex, finals or leap-seconds; or -o with a name that tells: x.rnx, finals2000A.all or Leap_Second.dat",
  );
}

function tableNamed(path: string): { format: string; path: string } {
  const format = exportFormatOf(path);
  if (format && format !== "rinex") return { format, path };
  throw new InvalidArgumentError("Its name must tell the table, as finals2000A.all and Leap_Second.dat do.");
}

function lastOfTwo(text: string, before?: string): string {
  if (before !== undefined) warn(`--dec is given twice, and ${quoted(before)} is ignored`);
  return text;
}

function oneStar(text: string, before?: string): string {
  if (before !== undefined) throw new InvalidArgumentError("It is given twice; point takes one star at a time.");
  return text;
}

/** Makes the action of a command that prints results. It is given the file of -o, or else standard output. */
function printing<Flags>(
  load: () => Promise<{ run(args: string[], flags: Flags, output: Output): Promise<void> }>,
): (this: Command) => Promise<void> {
  return async function () {
    const flags = this.opts();
    const { output: path = "-", iers, against = [] } = flags;
    const output = path === "-" ? standardOutput : new Output(path, [...this.args, ...against, iers]);
    await (await load()).run(this.args, flags as Flags, output);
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
      writeErr: (text) => say(text.trimEnd()),
      outputError: (text, write) => write(text.replace(/^error:/, "cnav:")),
    })
    .showHelpAfterError("(add --help for usage and examples)")
    .addHelpText("after", OVERVIEW);
  const reading = (name: string, description: string): Command =>
    program.command(name).description(description).argument("<file...>", FILES);
  const listing = (command: Command): Command => withRowFlags(withInputFlags(command));

  listing(reading("info", "what a file holds, and what in it is damaged"))
    .addHelpText("after", examples("info receiver.ubx", "info --format i8 symbols.bin --json"))
    .action(printing(() => import("./commands/info.js")));

  listing(
    reading("decode", "list the messages and their fields")
      .option("--type <list>", "only these types, such as 32,33", list(messageType))
      .option("--from <time>", "only messages that end at or after this time", time)
      .option("--to <time>", "only messages that end at or before this time", time)
      .option("--fields <list>", "only these fields, such as sat,tow,deltaUt1", list(String))
      .option("--changes", "skip repeats of the same content")
      .option("--explain", "each field's place, bits, value and meaning")
      .option(...OUTPUT),
  )
    .addHelpText(
      "after",
      TIMES +
        examples(
          "decode log.sbf --type 32,33 --changes",
          "decode log.ubx --fields gpsTime,sat,deltaUt1 -o eop.csv",
          "decode log.txt --sat G25 --explain",
          "decode /dev/ttyACM0 --json",
        ),
    )
    .action(printing(() => import("./commands/decode.js")));

  withRowFlags(
    withContextFlags(
      program
        .command("explain")
        .description("every field of a pasted message, and what it means")
        .argument("[text...]", "hex, bytes, words, bits, base64, a dump or a log's line; default: standard input"),
    ),
  )
    .addHelpText("after", examples("explain 8b0607e9428278fa45e5...", "explain --system qzss < dump.txt"))
    .action(printing(() => import("./commands/explain.js")));

  listing(
    withTimeFlags(reading("ut1", "UT1 and the pole: for each pair of types 32 and 33, or at given times"))
      .addOption(
        new Option("--follow", "keep reading, and wait for a source that goes: a row for each new pair").conflicts([
          "from",
          "to",
          "step",
        ]),
      )
      .option(...STATE)
      .option("--export <file>", "also write finals2000A.all or Leap_Second.dat; may be repeated", repeated(tableNamed))
      .option("--iers <file>", "add the differences from an IERS table: finals, C04, Bulletin A or CSV")
      .option("--matrix", "add the matrix from Earth-fixed coordinates to JSON or CSV")
      .addOption(choice("--frame <name>", "the frame that --matrix leads to; default: cirs", CHOICES.frame)),
  )
    .addHelpText(
      "after",
      TIMES +
        examples(
          "ut1 receiver.ubx",
          "ut1 log.txt --at 2016-12-31T23:59:60.5Z --json",
          "ut1 log.txt --from 1930:0 --to 1930:60 --step 1 --csv",
          "ut1 /dev/ttyACM0 --follow --state eop.jsonl --json",
        ),
    )
    .action(printing(() => import("./commands/ut1.js")));

  listing(
    withTimeFlags(reading("point", "where a star is seen from a site"))
      .requiredOption(...SITE)
      .requiredOption("--ra <angle>", "ICRS right ascension: degrees, or hours as 6:45:08.9", oneStar)
      .requiredOption("--dec <angle>", "ICRS declination: degrees, or -16:42:58", lastOfTwo)
      .option("--pm-ra <mas>", "proper motion a year since J2000, with cos(dec) in it", decimal)
      .option("--pm-dec <mas>", "proper motion a year since J2000", decimal)
      .option("--parallax <mas>", "annual parallax", decimal)
      .option("--radial-velocity <km/s>", "positive away from us; needs --parallax", decimal)
      .option("--pressure <hPa>", "add refraction for dry air at this pressure", decimal)
      .option("--temperature <C>", "the air's temperature; default: 10", decimal)
      .option(...STATE),
  )
    .addHelpText("after", TIMES + examples("point eop.jsonl --at now --site -31.3,149.1,1165 --ra 101.3 --dec -16.7"))
    .action(printing(() => import("./commands/point.js")));

  listing(
    withTimeFlags(reading("orbit", "satellite positions, velocities and clocks"))
      .addOption(choice("--frame <name>", "default: itrs, which is Earth-fixed", CHOICES.frame))
      .option(...SITE),
  )
    .addHelpText(
      "after",
      `${TIMES}With no time, each data set is given at its t_oe.\n${examples("orbit log.ubx --sat G24 --frame gcrs --json", "orbit brdc.rnx --at now --site 35.68,139.77,40")}`,
    )
    .action(printing(() => import("./commands/orbit.js")));

  const timeOrFormat = (text: string): string =>
    OUTPUT_FORMATS.find((name) => name === text.toLowerCase()) ?? time(text);
  listing(
    reading("replay", "play a log in message time, using only what had come by then")
      .option("--speed <factor>", "1 is real time; default: max", (text) =>
        text.toLowerCase() === "max" ? "max" : positive(text),
      )
      .option("--max-gap <seconds>", "cut longer gaps to this", positive)
      .option("--from <time>", "start here, knowing what came before", time)
      .option(
        "--to <time|format>",
        `end here; or, with --raw, write this format (${OUTPUT_FORMATS.join(", ")}); give it twice for both`,
        repeated(timeOrFormat),
      )
      .addOption(new Option("--raw", "write the messages themselves, paced").conflicts(["json", "csv"]))
      .option("-o, --output <file>", "with --raw, write to this file or device"),
  )
    .addHelpText(
      "after",
      TIMES +
        examples(
          "replay log.txt --speed 60",
          "replay log.txt --from 1930:0 --to 1930:60 --json",
          "replay log.txt --raw --to ubx --speed 1 | program-under-test",
        ),
    )
    .action(async (paths, flags) => (await import("./commands/replay.js")).run(paths, flags, standardOutput));

  listing(
    reading("validate", "check a simulator's output")
      .option("--against <rinex>", "the ephemerides that the simulator was fed; may be repeated", repeated(String))
      .option("--junit <file>", "also write JUnit XML")
      .option("--iers <file>", "also check against an IERS table: finals, C04, Bulletin A or CSV")
      .option("--strict", "fail on warnings too")
      .option(
        "--expect <rule>",
        "pass only if this rule has a finding, and no other an error; may be repeated",
        list((text) => text.toLowerCase()),
      )
      .option("--verbose", "list the rules that were checked, and why others weren't")
      .option(
        "--ignore <rule>",
        "leave a rule out; may be repeated",
        list((text) => text.toLowerCase()),
      ),
  )
    .addHelpText(
      "after",
      examples(
        "validate simulator.bin --against brdc2330.25n",
        "validate run.ubx --strict --ignore gap --junit cnav.xml",
      ),
    )
    .action(printing(() => import("./commands/validate.js")));

  listing(
    program
      .command("diff")
      .description("compare two logs, message by message and field by field")
      .argument("<a>", "a log in any format")
      .argument("<b>", "another")
      .option("--ignore <fields>", "leave these fields out, such as reserved", list(String))
      .option("--overlap", "only the satellites, signals and times that both have"),
  )
    .addHelpText("after", examples("diff sent.bin logged.ubx --signal L5"))
    .action(printing(() => import("./commands/diff.js")));

  withInputFlags(
    reading("encode", "messages from decode's JSON or CSV, edited or not; or another format")
      .addOption(outputFormat())
      .option(...OUTPUT),
    WRITE_PROMPTS,
  )
    .addHelpText(
      "after",
      examples(
        "encode edited.jsonl --to ubx -o edited.ubx",
        "encode log.sbf --sat G24 --signal L5 --to i8 -o symbols.i8",
      ),
    )
    .action(async (paths, flags) => (await import("./commands/encode.js")).run(paths, flags));

  program
    .command("simulate")
    .description("write a broadcast from a JSON scenario")
    .argument("<scenario>", "a JSON file; - is standard input")
    .addOption(outputFormat())
    .option(...OUTPUT)
    .option("--prompts", WRITE_PROMPTS)
    .addHelpText(
      "after",
      examples(
        "simulate scenarios/leap-second.json -o leap.ubx",
        "simulate scenarios/weak-signal.json --to i8 -o weak.i8",
      ),
    )
    .action(async (path, flags) => (await import("./commands/simulate.js")).run(path, flags));

  withInputFlags(
    reading("export", "RINEX 4.02 navigation, daily rows in the finals2000A layout, or the list of leap seconds")
      .addOption(
        choice("--to <format>", "default: by the file's name: .rnx, finals2000A.all or Leap_Second.dat", [
          "rinex",
          "finals",
          "leap-seconds",
        ]),
      )
      .option(...OUTPUT)
      .option("--follow", "keep reading, and renew the table whenever there is news")
      .option(...STATE),
  )
    .addHelpText(
      "after",
      examples(
        "export log.ubx --to rinex -o log.rnx",
        "export log.ubx --to finals -o finals2000A.all",
        "export gpsd://localhost --follow -o Leap_Second.dat",
      ),
    )
    .action(async (paths, flags) => (await import("./commands/export.js")).run(paths, flags));

  withInputFlags(
    program
      .command("report")
      .description("one HTML page to look inside logs with, which works offline")
      .argument("[file...]", `${FILES}; with none, an empty page to drop logs on`)
      .requiredOption(...OUTPUT)
      .option("--iers <file>", "add the differences from an IERS table: finals, C04, Bulletin A or CSV"),
  )
    .addHelpText("after", examples("report log.ubx -o report.html --iers finals2000A.all", "report -o inspector.html"))
    .action(async (paths, flags) => (await import("./commands/report.js")).run(paths, flags));

  program.hook("preAction", (_, command) => {
    const flags = command.opts();
    if (command.name() === "export") flags.to ??= formatToExport(flags.output);
    warnOfIgnoredFlags(command.name(), flags);
  });
  program.hook("postAction", async (_, command) => {
    if (command.opts().sat && command.name() !== "orbit")
      (await import("./reading.js")).warnOfAbsentSatellites(command.opts().sat);
  });
  for (const command of program.commands) if (GIVE_RESULTS.includes(command.name())) withResultFlags(command);
  return program;
}
