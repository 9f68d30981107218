import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { describeCheck, type Explanation, explainText, MAX_TEXT_LENGTH } from "../../explain/explain-text.js";
import type { MessageContext } from "../../messages/decode.js";
import { UsageError } from "../../util/errors.js";
import { printable } from "../../util/text.js";
import { log } from "../io/log.js";
import type { Output } from "../io/output.js";
import { readText } from "../io/read-text.js";
import { EXPLAIN_COLUMNS } from "../output/csv-columns.js";
import { writeExplained } from "../output/explained.js";
import { openRows } from "../output/rows.js";
import type { Flags } from "../reading.js";

type ExplainFlags = Flags & MessageContext;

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
  for (const explanation of explainText(text, { system, signal, week, convention })) {
    if (flags.csv) for (const field of explanation.fields) rows.add({ ...explanation, ...field });
    else rows.add(explanation);
    if (explanation.check === "bad") process.exitCode = 1;
  }
  rows.flush();
}
