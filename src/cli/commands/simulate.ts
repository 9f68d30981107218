import { dirname, resolve } from "node:path";
import { type OutputFormat, writableFormat } from "../../formats/all.js";
import type { Signal } from "../../messages/satellite.js";
import type { Navigation } from "../../navigation/navigation.js";
import { readNavigation } from "../../navigation/read-navigation.js";
import { checkNavigationScenario, checkScenario, type Scenario } from "../../simulate/scenario.js";
import { simulate } from "../../simulate/simulate.js";
import { UsageError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { messageFormatOf } from "../export-format.js";
import { nameOf } from "../io/files.js";
import { warn } from "../io/log.js";
import { Output } from "../io/output.js";
import { readTexts } from "../io/read-text.js";
import { openSources } from "../io/sources.js";
import { inputOptions, loadIers, warnOfLoss } from "../reading.js";

interface SimulateFlags {
  to?: OutputFormat;
  output?: string;
  prompts?: boolean;
  start?: string;
  duration?: number;
  sat?: string[];
  signal?: Signal;
  iers?: string;
}

const MAX_SCENARIO_MIB = 1;
/** Several days of a merged file of all systems. A scenario's `navigation` is streamed, and has no such limit. */
const MAX_RINEX_MIB = 64;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const lineOf = (at: string): number => text.slice(0, Number(at)).split("\n").length;
    const cause = (error as Error).message.replace(/position (\d+).*/, (_, at) => `line ${lineOf(at)}`);
    throw new UsageError(
      `it is not JSON: ${printable(cause.replace(/\s+/g, " "))}; give a scenario or a RINEX navigation file`,
    );
  }
}

function withPathInErrors<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${printable(nameOf(path))}: ${error.message}`) : error;
  }
}

/** Returns the scenario's text, or else the records of a RINEX file. The input is read once, since it may be a pipe. */
async function readScenarioOrRinex(path: string): Promise<string | Navigation> {
  const files = await readTexts(path, MAX_RINEX_MIB);
  const isRinex = ({ data }: { data: string }): boolean => /^.{40,}RINEX VERSION \/ TYPE/im.test(data.slice(0, 4096));
  if (files.some(isRinex)) return readNavigation(files.filter(isRinex), inputOptions({}, files.length));
  const name = printable(nameOf(path));
  if (files.length !== 1)
    throw new UsageError(`${name} has ${counted(files.length, "file")} of the expected kind; name a single file`);
  if (files[0].data.length > MAX_SCENARIO_MIB * 2 ** 20)
    throw new UsageError(`${name} is over the limit of ${MAX_SCENARIO_MIB} MiB for a scenario, and is not RINEX`);
  return files[0].data;
}

/** Replaces the scenario's keys with the flags that were given, and checks the result. */
function withFlags(
  value: unknown,
  { start, duration, sat, signal }: SimulateFlags,
  isRinex: boolean,
): Partial<Scenario> {
  const given = Object.entries({ start, duration, satellites: sat, signal }).filter(([, each]) => each !== undefined);
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  const scenario = isObject ? { ...value, ...Object.fromEntries(given) } : value;
  return isRinex || (isObject && "navigation" in value) ? checkNavigationScenario(scenario) : checkScenario(scenario);
}

export async function run(path: string, flags: SimulateFlags): Promise<void> {
  const input = await readScenarioOrRinex(path);
  const isRinex = typeof input !== "string";
  const scenario = withPathInErrors(path, () => withFlags(isRinex ? {} : parseJson(input), flags, isRinex));
  const [rinexPath, finalsPath] = [scenario.navigation, scenario.eop?.finals].map((each) =>
    each === undefined ? undefined : resolve(dirname(path), each),
  );
  const tablePath = flags.iers ?? finalsPath;
  const iers = await loadIers(tablePath);
  const output = new Output(flags.output, [path, rinexPath, tablePath]);
  let navigation = isRinex ? input : undefined;
  if (rinexPath !== undefined) navigation = await readNavigation(openSources([rinexPath]), inputOptions({}, 1));
  if (flags.iers !== undefined && finalsPath === undefined && (scenario.eop || navigation?.eop.length))
    warn(`--iers is used only where there is no other EOP, and ${scenario.eop ? "the scenario" : "the file"} has some`);
  const to = messageFormatOf(output, flags.to);
  const onWarning = (message: string, kind: string): void =>
    warnOfLoss(
      kind === "missing-records" && !iers && !scenario.eop && !navigation?.eop.length
        ? `${message}; --iers supplies EOP`
        : message,
      kind,
    );
  const chunks = withPathInErrors(path, () =>
    simulate(scenario as Scenario, { to, iers, navigation, prompts: flags.prompts, onWarning }),
  );
  if (scenario.noise && !writableFormat(to).isSymbols) warn(`noise is added only to symbols, and ${to} has none`);
  await output.writeEach(chunks);
  output.finish();
}
