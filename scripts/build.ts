// Builds dist/. With --if-changed, it does nothing when the last build is still up to date.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const { resolve } = createRequire(import.meta.url);
const STEPS = [
  [resolve("tsx/cli"), "scripts/generate.ts"],
  [resolve("typescript/bin/tsc"), "-p", "tsconfig.build.json"],
  [resolve("tsx/cli"), "scripts/document-fields.ts"],
  [resolve("tsx/cli"), "scripts/bundle.ts"],
];

const GENERATED = join("src", "generated");
/** Holds the hashes of the last build's inputs and outputs. Unlike file times, they also reveal a deleted file. */
const STAMP = join(GENERATED, "build.sha256");
/** npm lists the installed package versions in node_modules/.package-lock.json. */
const INPUTS = [
  "src",
  "scripts",
  "test-vectors/constellation.ubx",
  "package.json",
  "tsconfig.json",
  "tsconfig.build.json",
  "node_modules/.package-lock.json",
];
const OUTPUTS = ["dist", GENERATED];

function filesUnder(path: string, excluded: string): string[] {
  if (path === excluded || !existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name), excluded));
}

/** The SHA-256 of the names and contents of all the files under `paths`, except those under `excluded`. */
function hashFiles(paths: string[], excluded: string): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap((path) => filesUnder(path, excluded)).sort())
    hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

// The inputs are hashed before the build, so that an edit made during it causes another build.
const inputHash = hashFiles(INPUTS, GENERATED);
const currentStamp = (): string => `${inputHash} ${hashFiles(OUTPUTS, STAMP)}\n`;
const isUpToDate = existsSync(STAMP) && readFileSync(STAMP, "utf8") === currentStamp();

if (!(isUpToDate && process.argv.includes("--if-changed"))) {
  for (const args of STEPS) execFileSync(process.execPath, args, { stdio: "inherit" });
  writeFileSync(STAMP, currentStamp());
}
