// A page that `report` wrote doesn't hold the log, which may be large and may give away the receiver's position. If it
// lists every message, though, those can be read again as decoded JSON Lines.

import type { TrackerOptions } from "../eop/tracker.js";
import type { Source } from "../input/sources.js";
import { DataError } from "../util/errors.js";
import { counted } from "../util/text.js";
import type { ValidateOptions } from "../validate/validator.js";
import { analyse, type PageData } from "./analyse.js";
import { snapshotOptions } from "./eop-snapshot.js";
import { messageIn } from "./message-list.js";
import { whyIncomplete } from "./stored-gaps.js";
import { type ShownVerdict, shownVerdict } from "./verdict.js";

/** A page's `PageData` and its snapshot, each as JSON. */
export interface PageJson {
  readonly data: string;
  readonly snapshot: string;
}

const LEVELS: readonly ShownVerdict["level"][] = ["ok", "warning", "error"];

/** Adds the findings of a comparison. The stored findings all stay, as the log's damage is not in its messages. */
function withComparison(stored: ShownVerdict, added: ShownVerdict, rules: readonly string[]): ShownVerdict {
  const { level, headline } = LEVELS.indexOf(added.level) > LEVELS.indexOf(stored.level) ? added : stored;
  const isCompared = (rule: string): boolean => rules.includes(rule);
  return {
    ...stored,
    level,
    headline,
    count: `Before the comparison: ${stored.count}. It adds ${counted(added.findings.length, "finding")}.`,
    findings: [...added.findings, ...stored.findings],
    checked: [...new Set([...stored.checked, ...added.checked.filter(isCompared)])],
    unchecked: stored.unchecked.filter(({ rule }) => !(isCompared(rule) && added.checked.includes(rule))),
    notCompared: [...stored.notCompared, ...added.notCompared],
  };
}

export class StoredLog {
  readonly options: TrackerOptions;
  private readonly data: PageData;
  /** For each file, the rows of its messages in the list. */
  private readonly rowsOfFile: number[][];

  /** Throws `DataError` if the page lacks part of its input. */
  constructor(private readonly json: PageJson) {
    this.data = JSON.parse(json.data);
    this.options = snapshotOptions(json.snapshot);
    const reason = whyIncomplete(this.data);
    if (reason) throw new DataError(`${reason}; drop the original files here too`);
    const { rows, origins } = this.data.messages;
    this.rowsOfFile = this.data.files.map(() => []);
    for (const [row, [, , , , , origin]] of rows.entries()) this.rowsOfFile[origins[origin][0]].push(row);
  }

  /** One source for each file. They can be read only once, which keeps them in the stored order. */
  sources(): Source[] {
    const { files, messages, convention } = this.data;
    function* linesOf(rows: readonly number[]): Generator<string> {
      for (const row of rows) yield `${JSON.stringify(messageIn(messages, row, convention))}\n`;
    }
    return files.map(({ name }, file) => ({ name, data: linesOf(this.rowsOfFile[file]) }));
  }

  /** The stored report, with what an IERS table and RINEX files add to it. */
  async compare({
    iers,
    against,
  }: Pick<ValidateOptions, "iers" | "against">): Promise<{ data: PageData; snapshot: string }> {
    const stored = this.data;
    const { data, validation, summaries } = await analyse(this.sources(), { ...this.options, iers, against });
    const rules = ["iers", "reference"];
    const findings = validation.findings.flatMap((finding) => {
      const file = summaries.findIndex((summary) => summary.file === finding.file);
      if (file < 0) return finding; // It is about a RINEX file.
      if (!rules.includes(finding.rule)) return [];
      // A line of the JSON Lines becomes that message's location in the log.
      const row = stored.messages.rows[this.rowsOfFile[file][finding.at - 1]];
      return row ? { ...finding, unit: stored.messages.origins[row[5]][1], at: row[6] } : finding;
    });
    const ok = findings.every(({ severity }) => severity !== "error");
    const added = shownVerdict({ ...validation, ok, findings }, summaries, stored.messages);
    const { curves, plots, spreads } = iers ? data : stored;
    const verdict = withComparison(stored.verdict, added, rules);
    const comparison = data.comparison ?? stored.comparison;
    return { data: { ...stored, verdict, curves, plots, spreads, comparison }, snapshot: this.json.snapshot };
  }
}
