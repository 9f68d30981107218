import { existsSync, readFileSync } from "node:fs";
import { describe } from "vitest";

/** Third-party recordings and vectors are in ../shared, outside the project. */
export const referencePath = (name) => `../shared/${name}`;
export const reference = (name) => readFileSync(referencePath(name));
export const LIVE = ["2024-10-31-gps", "2024-10-31-qzss", "2025-08-21-gps", "2025-08-21-qzss"].map(
  (name) => `captures/${name}-cnav.txt`,
);

export function describeReference(name, body) {
  if (existsSync(referencePath("captures"))) return describe(name, body);
  process.stderr.write(`skipped, as the reference data in ../shared is absent: ${name}\n`);
  return describe.skip(name, body);
}
