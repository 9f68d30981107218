import { dirname, resolve } from "node:path";
import { type OutputFormat, writableFormat } from "../../formats/all.js";
import { checkScenario } from "../../simulate/scenario.js";
import { simulate } from "../../simulate/simulate.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { messageFormatOf } from "../export-format.js";
import { nameOf } from "../io/files.js";
import { warn } from "../io/log.js";
import { Output } from "../io/output.js";
import { readText } from "../io/read-text.js";
import { loadIers, warnOfLoss } from "../reading.js";

interface SimulateFlags {
  to?: OutputFormat;
  output?: string;
  prompts?: boolean;
}

const MAX_SCENARIO_MIB = 1;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const lineOf = (at: string): number => text.slice(0, Number(at)).split("\n").length;
    const cause = (error as Error).message.replace(/position (\d+).*/, (_, at) => `line ${lineOf(at)}`);
    throw new UsageError(`it is not JSON: ${printable(cause.replace(/\s+/g, " "))}`);
  }
}

function withPathInErrors<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${printable(nameOf(path))}: ${error.message}`) : error;
  }
}

export async function run(path: string, flags: SimulateFlags): Promise<void> {
  const text = await readText(path, MAX_SCENARIO_MIB);
  const scenario = withPathInErrors(path, () => checkScenario(parseJson(text)));
  const { finals } = scenario.eop;
  const tablePath = finals === undefined ? undefined : resolve(dirname(path), finals);
  const iers = await loadIers(tablePath);
  const output = new Output(flags.output, [path, tablePath]);
  const to = messageFormatOf(output, flags.to);
  const chunks = withPathInErrors(path, () =>
    simulate(scenario, { to, iers, prompts: flags.prompts, onWarning: warnOfLoss }),
  );
  if (scenario.noise && !writableFormat(to).isSymbols) warn(`noise is added only to symbols, and ${to} has none`);
  await output.writeEach(chunks);
  output.finish();
}
