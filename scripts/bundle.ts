// Bundles the command into one file, which Node loads much faster than a tree of modules.

import { chmodSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { licencesIn } from "./licences.js";

const COMMAND = "dist/cnav.cjs";

const { metafile } = buildSync({
  entryPoints: ["src/cli/main.ts"],
  outfile: COMMAND,
  bundle: true,
  // This optional package has native code, so it is loaded from node_modules if it is there.
  external: ["@serialport/bindings-cpp"],
  platform: "node",
  target: "node20",
  banner: { js: "#!/usr/bin/env node" },
  minify: true,
  lineLimit: 200,
  metafile: true,
});
chmodSync(COMMAND, 0o755);

writeFileSync("dist/cnav.LICENSES.txt", licencesIn(metafile));
