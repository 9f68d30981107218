// Preload this into a process to have it write its peak resident memory, in kilobytes, to file descriptor 3.
const { existsSync, readFileSync, writeSync } = require("node:fs");

const STATUS = "/proc/self/status";

process.on("exit", () => {
  // On Linux, maxRSS is inherited from the parent process, so VmHWM is used instead.
  const peak = existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]
    : process.resourceUsage().maxRSS;
  writeSync(3, String(peak));
});
