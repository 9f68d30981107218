// npm run bench [-- speed output memory year validate replay follow pointing page archives rinex simulate sensitivity] [--figure docs/sensitivity.svg]

import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchArchives } from "./archives.js";
import { benchFollow } from "./follow.js";
import { benchMemory } from "./memory.js";
import { benchInfo, benchOutput } from "./output.js";
import { benchPage } from "./page.js";
import { benchPointing } from "./pointing.js";
import { benchReplay } from "./replay.js";
import { benchRinex } from "./rinex.js";
import { benchSensitivity } from "./sensitivity.js";
import { benchSimulate } from "./simulate.js";
import { benchSpeed } from "./speed.js";
import { benchValidate } from "./validate.js";
import { benchYear } from "./year.js";

const { values, positionals } = parseArgs({ options: { figure: { type: "string" } }, allowPositionals: true });
const parts = {
  speed: benchSpeed,
  output: benchOutput,
  info: benchInfo,
  memory: benchMemory,
  year: benchYear,
  validate: benchValidate,
  replay: benchReplay,
  follow: benchFollow,
  pointing: benchPointing,
  page: benchPage,
  archives: benchArchives,
  rinex: benchRinex,
  simulate: benchSimulate,
  sensitivity: () => benchSensitivity(values.figure),
};
const unknown = positionals.find((name) => !(name in parts));
if (unknown) throw new Error(`there is no benchmark called ${unknown}; choose from ${Object.keys(parts).join(", ")}`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
for (const [name, bench] of Object.entries(parts))
  if (positionals.length === 0 || positionals.includes(name)) await bench();
