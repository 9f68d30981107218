import { writeFileSync } from "node:fs";
import { exportRinex, readMessages } from "../../src/index.js";
import { peakMegabytes } from "./memory.js";
import { cnav, medianTimes, printHeading, printRow, scratch, simulated, wallTime } from "./workbench.js";

const PER_DAY = 14400;

/** Simulates `perDay` QZSS logs for each day. Each log has a different upload. */
export function uploads(days: number, perDay: number, messages: number): Buffer[] {
  return Array.from({ length: days * perDay }, (_, index) => {
    const seconds = (index * 86400) / perDay;
    return simulated("hex", messages, {
      start: `${2400 + Math.floor(seconds / 604800)}:${seconds % 604800}`,
      satellites: ["J03"],
      eop: { ut1MinusUtc: 0.07 },
    });
  });
}

/** Rewrites a log so that each type 32 on L5 ends at the same instant as its type 33 on L2C. */
async function endingTogether(log: Buffer): Promise<string> {
  const lines: string[] = [];
  for await (const { hex, ...fields } of readMessages(log)) {
    if (fields.type === 32) lines.push(JSON.stringify(fields));
    if (fields.type === 33) lines.push(JSON.stringify({ ...fields, signal: "L2C", tow: fields.tow + 24 }));
  }
  return lines.join("\n");
}

export async function benchReplay(): Promise<void> {
  const logs = [91, 364].map((days) => Buffer.concat(uploads(days, 24, 16)));
  printHeading("replay of hourly QZSS uploads", "a quarter", "a year", "ratio");
  for (const [name, convert] of [
    ["as RINEX", exportRinex],
    ["types 32 and 33 ending together", endingTogether],
  ] as const) {
    for (const [index, log] of logs.entries()) writeFileSync(scratch(`replay-${index}`), await convert(log));
    const [quarter, year] = medianTimes(
      [0, 1].map((index) => wallTime(cnav("replay", scratch(`replay-${index}`), "--json"))),
      3,
    );
    printRow(name, `${quarter.toFixed(2)} s`, `${year.toFixed(2)} s`, (year / quarter).toFixed(1));
  }
  const paths = uploads(365, 1, PER_DAY).map((log, day) => {
    writeFileSync(scratch(`day-${day}`), log);
    return scratch(`day-${day}`);
  });
  printHeading("peak memory", "100 daily files", "365");
  printRow(
    "replay --json, 14,400 messages a file",
    ...(await Promise.all([100, 365].map((count) => peakMegabytes(["replay", "--json", ...paths.slice(0, count)])))),
  );
}
