// Writes the inputs in test-vectors/ from scenarios/. scripts/expected.py then computes their expected values.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type OutputFormat, simulate } from "../src/index.js";

export const VECTORS: Record<string, OutputFormat> = {
  "constellation.ubx": "ubx",
  "leap-second.txt": "hex",
  "leap-second.ubx": "ubx",
  "negative-leap-second.txt": "hex",
  "two-systems.txt": "hex",
  "faulty-simulator.txt": "hex",
  "weak-signal.txt": "hex",
  "weak-signal.i8": "i8",
};

export function buildVector(name: string): Buffer {
  const scenario = JSON.parse(readFileSync(`scenarios/${name.replace(/\.\w+$/, ".json")}`, "utf8"));
  return Buffer.concat([...simulate(scenario, { to: VECTORS[name] })]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of Object.keys(VECTORS)) writeFileSync(`test-vectors/${name}`, buildVector(name));
}
