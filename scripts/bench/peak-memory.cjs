// Preloaded into a run, to tell its peak resident memory in kilobytes on descriptor 3.
const { existsSync, readFileSync, writeSync } = require("node:fs");

const STATUS = "/proc/self/status";

process.on("exit", () => {
  // On Linux, maxRSS starts from the parent's.
  const peak = existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]
    : process.resourceUsage().maxRSS;
  writeSync(3, String(peak));
});
