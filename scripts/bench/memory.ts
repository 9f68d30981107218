import { spawn, spawnSync } from "node:child_process";
import { createReadStream } from "node:fs";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { cnav, printHeading, printRow, repeatedFile, simulated, TEN_SATELLITES } from "./workbench.js";

/** The reader stalls for two seconds, and then briefly each time it has read this many chunks. */
const CHUNKS_BETWEEN_STALLS = 1000;

export async function peakMegabytes(args: string[], input?: string): Promise<string> {
  const [node, ...rest] = cnav(...args);
  const child = spawn(node, ["-r", "./scripts/bench/peak-memory.cjs", ...rest], {
    stdio: ["pipe", "pipe", "ignore", "pipe"],
  });
  if (input) createReadStream(input).pipe(child.stdin as Writable);
  const kilobytes = text(child.stdio[3] as Readable);
  let chunks = 0;
  for await (const _ of child.stdout as Readable)
    if (chunks++ % CHUNKS_BETWEEN_STALLS === 0) await setTimeout(chunks === 1 ? 2000 : 50);
  return `${Math.round(Number(await kilobytes) / 1000)} MB`;
}

/** The time and peak resident memory of a command whose heap is capped at 200 MB, or how it failed. */
export function cappedRun(args: string[]): string {
  const [node, ...rest] = cnav(...args);
  const start = performance.now();
  const { status, output } = spawnSync(
    node,
    ["--max-old-space-size=200", "-r", "./scripts/bench/peak-memory.cjs", ...rest],
    {
      stdio: ["ignore", "ignore", "ignore", "pipe"],
    },
  );
  const cost = `${((performance.now() - start) / 1000).toFixed(1)} s, ${Math.round(Number(output[3]) / 1000)} MB`;
  return status === 0 ? cost : status === 1 ? `${cost}, exit 1` : "out of memory";
}

export async function benchMemory(): Promise<void> {
  const text = simulated("hex", 100_000, { satellites: TEN_SATELLITES });
  const logs = [repeatedFile("small.txt", text, 10), repeatedFile("large.txt", text, 100)];
  printHeading("peak memory", "a million lines", "ten million");
  for (const args of [["info"], ["ut1"], ["validate"], ["decode", "--json"], ["decode", "--csv"]]) {
    const peaks = await Promise.all(logs.map((path) => peakMegabytes([...args, path])));
    printRow(args[0] === "decode" ? `${args.join(" ")}, into a slow pipe` : args[0], ...peaks);
  }
}
