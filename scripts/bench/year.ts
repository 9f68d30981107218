// Runs commands on a year of a whole constellation's data, with the heap capped.

import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { exportRinex } from "../../src/index.js";
import { cappedRun } from "./memory.js";
import { ALL_SATELLITES, printHeading, printRow, scratch, simulated } from "./workbench.js";

/** Simulates `count` bursts, `perDay` of them a day at even intervals, each with `messages` messages per satellite. */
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

/** Writes a log of bursts, each with one upload. `wanted` selects messages by their slot in the broadcast schedule. */
function logOf(name: string, count: number, perDay: number, wanted: (slot: number) => boolean): string {
  writeFileSync(scratch(name), "");
  for (const burst of bursts(count, perDay, 16)) {
    const lines = burst.toString().split(/(?<=\n)/);
    appendFileSync(scratch(name), lines.filter((_, at) => wanted(Math.floor(at / ALL_SATELLITES.length))).join(""));
  }
  return scratch(name);
}

/** Exports only EOP and STO records, without our comments, as another program would write them. */
async function asRinex(log: string, name: string): Promise<string> {
  const text = await exportRinex(readFileSync(log));
  writeFileSync(scratch(name), text.replace(/.*COMMENT *\n/g, ""));
  return scratch(name);
}

export async function benchYear(): Promise<void> {
  const isType32Or33 = (slot: number): boolean => slot === 3 || slot === 7;
  const atLimit = logOf("limit.txt", 3125, 8, isType32Or33);
  const inputs = {
    "a year of RINEX from 32 satellites, 186,880 records": await asRinex(
      logOf("year.txt", 2920, 8, isType32Or33),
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
  printHeading("with a heap of 200 MB", ...commands.map((args) => args.join(" ").replace(" -o -", "")));
  for (const [name, path] of Object.entries(inputs))
    printRow(name, ...commands.map((args) => cappedRun([...args, path])));
  const orbitCommands = [["validate"], ["orbit", "--at", "2420:0"], ["export", "--to", "rinex"]];
  printHeading("with a heap of 200 MB", "validate", "orbit --at", "export --to rinex");
  for (const [name, slots] of [
    ["a year of ephemerides from 32 satellites, 43 MB", 3],
    ["the same with type 33, 58 MB", 4],
  ] as const) {
    const orbits = logOf("orbits.txt", 4380, 12, (slot) => slot < slots);
    printRow(name, ...orbitCommands.map((args) => cappedRun([...args, orbits])));
  }
}
