// What users wait for: whole commands, against JSON.stringify or JSON.parse alone on the same records.
import { writeFileSync } from "node:fs";
import { MessageWriter, readMessages } from "../../src/index.js";
import {
  capture,
  cnav,
  inTurns,
  MILLION,
  printHeading,
  printRow,
  repeatedFile,
  run,
  scenario,
  scratch,
  simulated,
  TEN_SATELLITES,
  wallTimeUnread,
} from "./workbench.js";

/** The yardsticks go over a sample again and again, which flatters them: it stays in the cache. */
const SAMPLE = 10_000;

function yardsticks(lines: readonly string[]): Record<"stringify" | "parse", () => number> {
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

function compare(task: string, words: string[], yardstick: () => number, name: string): void {
  const [ours, theirs] = inTurns([wallTimeUnread(cnav(...words)), yardstick], 3);
  printRow(task, `${ours.toFixed(2)} s`, `JSON.${name}`, `${theirs.toFixed(2)} s`, (ours / theirs).toFixed(1));
}

const linesOf = (...words: string[]): string[] =>
  run(cnav(...words, "--json"))
    .output.trimEnd()
    .split("\n");

/** The same messages, each with a clock or an orbit of its own. */
async function withNoRepeats(log: Buffer): Promise<Buffer> {
  const [writer, chunks] = [new MessageWriter("hex"), [] as Uint8Array[]];
  for await (const message of readMessages(log)) {
    const value = chunks.length * 2 ** -32;
    chunks.push(writer.write(Object.assign(message, { af0: value, m0: value, omega0: value })));
  }
  return Buffer.concat(chunks);
}

function decoding(kind: string, sample: Buffer): string {
  const lines = linesOf("decode", repeatedFile("sample.txt", sample, 1));
  const log = repeatedFile("log.txt", sample, Math.round(MILLION / lines.length));
  const { stringify, parse } = yardsticks(lines.slice(0, SAMPLE));
  for (const form of ["--json", "--csv"])
    compare(`decode ${form}, ${kind}`, ["decode", log, form], stringify, "stringify");
  run(cnav("decode", log, "-o", scratch("log.jsonl")));
  compare(`ut1 from JSON Lines, ${kind}`, ["ut1", scratch("log.jsonl")], parse, "parse");
  compare(`export --to rinex, ${kind}`, ["export", log, "--to", "rinex"], stringify, "stringify");
  return scratch("sample.txt");
}

export async function benchOutput(): Promise<void> {
  const live = capture("2025-08-21-gps-cnav.txt");
  const sample = live ?? simulated("hex", SAMPLE, { satellites: TEN_SATELLITES });
  printHeading("a million messages or rows", "cnav", "yardstick", "its time", "cost");
  const log = decoding(live ? "live" : "simulated", sample);
  const range = ["ut1", log, "--from", "2380:0", "--to", `2381:${MILLION - 604_801}`];
  compare(
    "a range of ut1 --csv",
    [...range, "--step", "1", "--csv"],
    yardsticks(linesOf(...range, "--step", `${MILLION / SAMPLE}`)).stringify,
    "stringify",
  );
  writeFileSync(scratch("scenario.json"), JSON.stringify(scenario(MILLION, { satellites: TEN_SATELLITES })));
  const sent = linesOf("decode", repeatedFile("sent.txt", simulated("hex", SAMPLE, { satellites: TEN_SATELLITES }), 1));
  compare("simulate", ["simulate", scratch("scenario.json")], yardsticks(sent).stringify, "stringify");
  decoding("no repeats", await withNoRepeats(Buffer.concat(Array(8).fill(sample))));
}
