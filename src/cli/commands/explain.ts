import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { describeCheck, type Explanation, explainText, MAX_TEXT_LENGTH } from "../../explain/explain-text.js";
import type { MessageContext } from "../../messages/decode.js";
import { LAST_QZSS_NUMBER } from "../../messages/satellite.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { withHint } from "../hints.js";
import { log, warn } from "../io/log.js";
import type { Output } from "../io/output.js";
import { readText } from "../io/read-text.js";
import { EXPLAIN_COLUMNS } from "../output/csv-columns.js";
import { writeExplained } from "../output/explained.js";
import { openRows } from "../output/rows.js";
import type { Flags } from "../reading.js";

type ExplainFlags = Flags & MessageContext;

/** QZSS sends PRNs 1 to 10 too. The text names no system if assuming QZSS changes the satellite. */
function warnIfSystemAssumed(text: string, explanations: readonly Explanation[]): void {
  const index = explanations.findIndex(({ sat }) => sat.startsWith("G") && Number(sat.slice(1)) <= LAST_QZSS_NUMBER);
  if (index < 0) return;
  const { sat } = explanations[index];
  if (explainText(text, { system: "qzss" })[index]?.sat === sat) return;
  warn(withHint({ kind: "system-assumed", message: `the text doesn't say GPS or QZSS, so it is taken for ${sat}` }));
}

export async function run(words: string[], flags: ExplainFlags, output: Output): Promise<void> {
  const isPiped = words.length === 0 || words.join() === "-";
  if (isPiped && isatty(0)) log("cnav: paste a message, and end it with Ctrl-D");
  const text = isPiped ? await readText("-", MAX_TEXT_LENGTH / 2 ** 20) : words.join(" ");
  if (!isPiped && existsSync(words[0]) && words.length === 1)
    throw new UsageError(`${printable(words[0])} is a file; give it as standard input, or to cnav decode --explain`);
  const { system, signal, week, convention } = flags;
  const add = (each: Explanation): void =>
    writeExplained(output, each, each.fields, `Read as ${each.form}. ${describeCheck(each)}`);
  const keys = [...EXPLAIN_COLUMNS, "form", "check", "suspectBits"];
  const rows = openRows<Explanation>(output, flags, keys, { add, flush: () => output.flush() });
  const explanations = explainText(text, { system, signal, week, convention });
  if (!system) warnIfSystemAssumed(text, explanations);
  for (const explanation of explanations) {
    if (flags.csv) for (const field of explanation.fields) rows.add({ ...explanation, ...field });
    else rows.add(explanation);
    if (explanation.check === "bad") process.exitCode = 1;
  }
  rows.flush();
}
