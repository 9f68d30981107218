// The text that follows the options in --help.

import type { Command } from "commander";
import { standardOutput } from "./io/output.js";
import { MAX_PROSE_WIDTH, splitLines } from "./io/terminal.js";

export const HELP_WIDTH = Math.min(standardOutput.width, MAX_PROSE_WIDTH);

const EXIT_STATUS =
  "Exits with 0 on success, 1 if the input is insufficient or fails a check, and 2 on a usage or file error.";
const TIME_SYNTAX = "A time is WEEK:SECONDS in GPS time, ISO 8601 with Z or an offset, or now.";
const DURATION_SYNTAX = "A duration is seconds, or a number with s, m, h or d.";

export const OVERVIEW = `
Examples:
  cnav info receiver.ubx
  cnav ut1 receiver.ubx --at now
  cnav validate simulator.bin --junit cnav.xml
  cnav ut1 --help

${standardOutput.wrap("", EXIT_STATUS).trimEnd()}`;

/** Each example appears in the help of the command that it starts with. */
const EXAMPLES = [
  "info receiver.ubx",
  "info --format i8 symbols.bin --json",
  "decode log.sbf --type eop,utc --changes",
  "decode log.ubx --changes --fields sat,tEop,deltaUt1 -o eop.csv",
  "decode log.txt --sat G25 --explain",
  "decode /dev/ttyACM0 --json",
  "explain 8b0607e9428278fa45e5...",
  "explain --system qzss < dump.txt",
  "ut1 receiver.ubx",
  "ut1 log.txt --at 2016-12-31T23:59:60.5Z --json",
  "ut1 log.txt --from 1930:0 --to 1930:60 --step 1 --csv",
  "ut1 /dev/ttyACM0 --follow --state eop.jsonl --json",
  "point eop.jsonl --at now --site -31.3,149.1,1165 --ra 101.3 --dec -16.7",
  "orbit log.ubx --sat G24 --frame gcrs --json",
  "orbit brdc.rnx --at now --site 35.68,139.77,40",
  "replay log.txt --speed 60",
  "replay log.txt --from 1930:0 --to 1930:60 --json",
  "replay log.txt --raw --to ubx --speed 1 | program-under-test",
  "validate simulator.bin --against brdc2330.25n",
  "validate run.ubx --strict --ignore gap --junit cnav.xml",
  "diff sent.bin logged.ubx --signal L5",
  "encode edited.jsonl --to ubx -o edited.ubx",
  "encode log.sbf --sat G24 --signal L5 --to i8 -o symbols.i8",
  "simulate brdc2330.25n --sat G08 --to symbols",
  "simulate scenarios/leap-second.json -o leap.ubx",
  "simulate scenarios/weak-signal.json --to i8 -o weak.i8",
  "export log.ubx --to rinex -o log.rnx",
  "export log.ubx -o ephemerides.csv",
  "export log.ubx --to finals -o finals2000A.all",
  "export gpsd://localhost --follow -o Leap_Second.dat",
  "report log.ubx -o report.html --iers finals2000A.all",
  "report -o inspector.html",
];

export function helpFooter(command: Command): string {
  const takesTime = command.options.some(({ long }) => long === "--from" || long === "--start");
  const timeSyntax = takesTime ? `\n${standardOutput.wrap("", TIME_SYNTAX)}` : "";
  const takesDuration = command.options.some(({ flags }) => flags.endsWith("<duration>"));
  const durationSyntax = takesDuration ? `${takesTime ? "" : "\n"}${standardOutput.wrap("", DURATION_SYNTAX)}` : "";
  const note = command.name() === "orbit" ? "With no time, each data set is given at its t_oe.\n" : "";
  const examples = EXAMPLES.filter((line) => line.startsWith(`${command.name()} `));
  const lines = examples.map((line) => `  ${splitLines(`cnav ${line}`, HELP_WIDTH - 6).join(" \\\n    ")}`);
  return `${timeSyntax}${durationSyntax}${note}\nExamples:\n${lines.join("\n")}`;
}
