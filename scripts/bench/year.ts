// A year of a whole constellation's data, read with the heap capped.

import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { exportRinex } from "../../src/index.js";
import { cappedRun } from "./memory.js";
import { ALL_SATELLITES, printHeading, printRow, scratch, simulated } from "./workbench.js";

/** So many messages from each satellite, at so many even times a day. */
function* bursts(count: number, perDay: number, messages: number): Generator<Buffer> {
  for (let index = 0; index < count; index++) {
    const seconds = (index * 86400) / perDay;
    const start = `${2400 + Math.floor(seconds / 604800)}:${seconds % 604800}`;
    yield simulated("hex", messages * ALL_SATELLITES.length, {
      start,
      satellites: ALL_SATELLITES,
      eop: { ut1MinusUtc: 0.07 },
    });
  }
}

/** The messages of those types among the first eight of each burst, which has one upload. */
function logOf(name: string, count: number, perDay: number, wanted: (turn: number) => boolean): string {
  writeFileSync(scratch(name), "");
  for (const burst of bursts(count, perDay, 16)) {
    const lines = burst.toString().split(/(?<=\n)/);
    appendFileSync(scratch(name), lines.filter((_, at) => wanted(Math.floor(at / ALL_SATELLITES.length))).join(""));
  }
  return scratch(name);
}

/** EOP and STO records alone, as another program would write them. */
async function asRinex(log: string, name: string): Promise<string> {
  const text = await exportRinex(readFileSync(log));
  writeFileSync(scratch(name), text.replace(/.*COMMENT *\n/g, ""));
  return scratch(name);
}

export async function benchYear(): Promise<void> {
  const isPairHalf = (turn: number): boolean => turn === 3 || turn === 7;
  const atLimit = logOf("limit.txt", 3125, 8, isPairHalf);
  const inputs = {
    "a year of RINEX from 32 satellites, 186,880 records": await asRinex(
      logOf("year.txt", 2920, 8, isPairHalf),
      "year.rnx",
    ),
    "200,000 RINEX records": await asRinex(atLimit, "limit.rnx"),
    "200,000 distinct types 32 and 33": atLimit,
  };
  const commands = [
    ["ut1"],
    ["export", "--to", "finals"],
    ["export", "--to", "rinex"],
    ["validate"],
    ["report", "-o", "-"],
  ];
  printHeading("with a heap of 200 MB", ...commands.map((words) => words.join(" ").replace(" -o -", "")));
  for (const [name, path] of Object.entries(inputs))
    printRow(name, ...commands.map((words) => cappedRun([...words, path])));
  const onOrbits = [["validate"], ["orbit", "--at", "2420:0"], ["export", "--to", "rinex"]];
  printHeading("with a heap of 200 MB", "validate", "orbit --at", "export --to rinex");
  for (const [name, turns] of [
    ["a year of ephemerides from 32 satellites, 43 MB", 3],
    ["the same with type 33, 58 MB", 4],
  ] as const) {
    const orbits = logOf("orbits.txt", 4380, 12, (turn) => turn < turns);
    printRow(name, ...onOrbits.map((words) => cappedRun([...words, orbits])));
  }
}
