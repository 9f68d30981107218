// Times whole commands against JSON.stringify or JSON.parse alone on the same records.
import { writeFileSync } from "node:fs";
import { MessageWriter, readMessages } from "../../src/index.js";
import {
  capture,
  cnav,
  MILLION,
  medianTimes,
  printHeading,
  printRow,
  repeatedFile,
  run,
  scenario,
  scratch,
  simulated,
  TEN_SATELLITES,
  wallTimeWithoutOutput,
} from "./workbench.js";

/** The baselines loop over this many records, which favours them because the records stay in the CPU cache. */
const SAMPLE_RECORDS = 10_000;

function baselines(lines: readonly string[]): Record<"stringify" | "parse", () => number> {
  const records = lines.map((line) => JSON.parse(line));
  const timed = (action: (index: number) => unknown) => (): number => {
    const start = performance.now();
    for (let count = 0; count < MILLION; count++) action(count % lines.length);
    return (performance.now() - start) / 1000;
  };
  return {
    stringify: timed((index) => JSON.stringify(records[index])),
    parse: timed((index) => JSON.parse(lines[index])),
  };
}

function compare(task: string, args: string[], baseline: () => number, name: string): void {
  const [ours, theirs] = medianTimes([wallTimeWithoutOutput(cnav(...args)), baseline], 3);
  printRow(task, `${ours.toFixed(2)} s`, `JSON.${name}`, `${theirs.toFixed(2)} s`, (ours / theirs).toFixed(1));
}

const linesOf = (...args: string[]): string[] =>
  run(cnav(...args, "--json"))
    .output.trimEnd()
    .split("\n");

/** Gives each message different clock or orbit values, so that none repeats. */
async function withNoRepeats(log: Buffer): Promise<Buffer> {
  const [writer, chunks] = [new MessageWriter("hex"), [] as Uint8Array[]];
  for await (const message of readMessages(log)) {
    const value = chunks.length * 2 ** -32;
    chunks.push(writer.write(Object.assign(message, { af0: value, m0: value, omega0: value })));
  }
  return Buffer.concat(chunks);
}

/** Prints the rows for a log made by repeating `sample`, and returns the path of a file with one copy of it. */
function benchDecoding(kind: string, sample: Buffer): string {
  const lines = linesOf("decode", repeatedFile("sample.txt", sample, 1));
  const log = repeatedFile("log.txt", sample, Math.round(MILLION / lines.length));
  const { stringify, parse } = baselines(lines.slice(0, SAMPLE_RECORDS));
  for (const form of ["--json", "--csv"])
    compare(`decode ${form}, ${kind}`, ["decode", log, form], stringify, "stringify");
  run(cnav("decode", log, "-o", scratch("log.jsonl")));
  compare(`ut1 from JSON Lines, ${kind}`, ["ut1", scratch("log.jsonl")], parse, "parse");
  compare(`export --to rinex, ${kind}`, ["export", log, "--to", "rinex"], stringify, "stringify");
  return scratch("sample.txt");
}

/** Plain `info` also builds the table of satellites, which `info --json` leaves out. */
export function benchInfo(): void {
  printHeading("a million messages", "info", "info --json", "cost");
  for (const format of ["hex", "ubx"] as const) {
    const log = repeatedFile(`info.${format}`, simulated(format, MILLION, { satellites: TEN_SATELLITES }), 1);
    const lines = [cnav("info", log), cnav("info", log, "--json")];
    const [plain, json] = medianTimes(
      lines.map((line) => wallTimeWithoutOutput(line)),
      3,
    );
    printRow(`info, ${format}`, `${plain.toFixed(2)} s`, `${json.toFixed(2)} s`, (plain / json).toFixed(2));
  }
}

export async function benchOutput(): Promise<void> {
  const live = capture("2025-08-21-gps-cnav.txt");
  const sample = live ?? simulated("hex", SAMPLE_RECORDS, { satellites: TEN_SATELLITES });
  printHeading("a million messages or rows", "cnav", "baseline", "its time", "cost");
  const log = benchDecoding(live ? "live" : "simulated", sample);
  const range = ["ut1", log, "--from", "2380:0", "--to", `2381:${MILLION - 604_801}`];
  compare(
    "a range of ut1 --csv",
    [...range, "--step", "1", "--csv"],
    baselines(linesOf(...range, "--step", `${MILLION / SAMPLE_RECORDS}`)).stringify,
    "stringify",
  );
  writeFileSync(scratch("scenario.json"), JSON.stringify(scenario(MILLION, { satellites: TEN_SATELLITES })));
  const sent = linesOf(
    "decode",
    repeatedFile("sent.txt", simulated("hex", SAMPLE_RECORDS, { satellites: TEN_SATELLITES }), 1),
  );
  compare("simulate", ["simulate", scratch("scenario.json")], baselines(sent).stringify, "stringify");
  benchDecoding("no repeats", await withNoRepeats(Buffer.concat(Array(8).fill(sample))));
}
