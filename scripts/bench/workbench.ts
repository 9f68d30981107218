import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type OutputFormat, type Scenario, simulate } from "../../src/index.js";

export type CommandLine = readonly string[];

export const TEN_SATELLITES = ["G01", "G03", "G06", "G09", "G10", "G14", "G18", "G24", "G25", "G32"];
export const ALL_SATELLITES = Array.from({ length: 32 }, (_, index) => `G${String(index + 1).padStart(2, "0")}`);
export const MILLION = 1_000_000;

const RUNS = 5;
const folder = mkdtempSync(join(tmpdir(), "cnav-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export const cnav = (...args: string[]): CommandLine => [process.execPath, "dist/cnav.cjs", ...args];
export const scratch = (name: string): string => join(folder, name);

export function scenario(messages: number, overrides: Partial<Scenario> = {}): Scenario {
  const satellites = overrides.satellites ?? ["G24"];
  const eop = { ut1MinusUtc: 0.07, ut1Rate: -0.0004, xp: 0.2, xpRate: 0.001, yp: 0.4 };
  return {
    start: "2400:0",
    duration: (6 * messages) / satellites.length,
    leapSeconds: 18,
    eop,
    satellites,
    ...overrides,
  };
}

export function simulated(to: OutputFormat, messages: number, overrides: Partial<Scenario> = {}): Buffer {
  return Buffer.concat([...simulate(scenario(messages, overrides), { to })]);
}

/** Reads a real capture from ../shared. Returns null, with a notice, if it is absent. */
export function capture(name: string): Buffer | null {
  const path = join("..", "shared", "captures", name);
  if (existsSync(path)) return readFileSync(path);
  console.log(`skipped: the rows on ${name}, which is not at ${path}`);
  return null;
}

export function repeatedFile(name: string, content: Buffer, times: number): string {
  writeFileSync(scratch(name), "");
  for (let done = 0; done < times; done++) appendFileSync(scratch(name), content);
  return scratch(name);
}

export function isInstalled(program: string): boolean {
  return spawnSync(program, ["--version"], { stdio: "ignore" }).error === undefined;
}

export function run([program, ...args]: CommandLine, statuses = [0]): { seconds: number; output: string } {
  const start = performance.now();
  const { status, stdout } = spawnSync(program, args, {
    stdio: ["ignore", "pipe", "ignore"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status === null || !statuses.includes(status))
    throw new Error(`${program} ${args.join(" ")} ended with status ${status}`);
  return { seconds: (performance.now() - start) / 1000, output: stdout };
}

/** The median of each measurement. The measurements alternate, so that they all see the same machine load. */
export function medianTimes(measures: readonly (() => number)[], runs = RUNS): number[] {
  const rounds = Array.from({ length: runs }, () => measures.map((measure) => measure()));
  return measures.map((_, at) => rounds.map((round) => round[at]).sort((a, b) => a - b)[runs >> 1]);
}

export const wallTime = (line: CommandLine, statuses?: number[]) => (): number => run(line, statuses).seconds;

const DRIVERS = { libfec: ["viterbi27", "-lfec", "libfec-dev"], VOLK: ["volk", "-lvolk", "libvolk2-dev"] };

/** Compiles the C program that runs a peer. Returns null, with a notice, if the compiler or the library is missing. */
export function buildDriver(peer: keyof typeof DRIVERS): string | null {
  const [name, library, debianPackage] = DRIVERS[peer];
  const { status } = spawnSync("cc", ["-O2", `scripts/bench/${name}.c`, "-o", scratch(name), library, "-lm"], {
    stdio: "ignore",
  });
  if (status !== 0) console.log(`skipped: the ${peer} rows, which need a C compiler and ${debianPackage}`);
  return status === 0 ? scratch(name) : null;
}

/** Like `wallTime`, but discards the output. */
export const wallTimeWithoutOutput =
  ([program, ...args]: CommandLine) =>
  (): number => {
    const start = performance.now();
    const { status } = spawnSync(program, args, { stdio: "ignore" });
    if (status !== 0) throw new Error(`${program} ${args.join(" ")} ended with status ${status}`);
    return (performance.now() - start) / 1000;
  };

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeading(...titles: string[]): void {
  console.log();
  printRow(...titles);
  printRow(...titles.map(() => "---"));
}
