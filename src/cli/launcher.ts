#!/usr/bin/env node
// Runs the bundled command from the bytecode that the build saved, which halves its start-up.
// Another version of Node declines the bytecode and compiles the source instead.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "cnav.bundle");
const cache = `${filename}.cache`;

export const script = new Script(readFileSync(filename, "utf8"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
script.runInThisContext()(require);
