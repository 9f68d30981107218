import type { Rejection } from "../../formats/sink.js";
import { isNavigationRecord } from "../../input/items.js";
import type { InputOptions } from "../../input/options.js";
import { readInput } from "../../input/read.js";
import type { Input } from "../../input/sources.js";
import type { DataSet } from "../../messages/data-sets.js";
import { MAX_RECORDS, type NavigationRecord } from "../../messages/value-records.js";
import { DataSetLog } from "../../pointing/data-set-log.js";
import { DataError } from "../../util/errors.js";
import { formatCount } from "../../util/text.js";

/** How much of a log was compared with the simulator's input, and how well it agreed. */
export interface ReferenceFigures {
  /** Data sets that had a record near them, and those that had none. */
  compared: number;
  notCompared: number;
  /** The largest differences, in metres and seconds; null if nothing was compared. */
  largestPosition: number | null;
  largestClock: number | null;
}

/** What the RINEX files that a simulator was fed hold. */
export class Reference {
  readonly figures: ReferenceFigures = { compared: 0, notCompared: 0, largestPosition: null, largestClock: null };
  /** Each file's ephemerides, apart, so that a finding can name its file and files that differ hide nothing. */
  readonly files: { readonly name: string; readonly sets: DataSetLog; first: number; last: number }[] = [];
  readonly others: Exclude<NavigationRecord, { kind: "EPH" }>[] = [];
  private size = 0;

  async read(input: Input, { onWarning }: InputOptions, onRejection: (rejection: Rejection) => void): Promise<void> {
    for await (const items of readInput(input, { onWarning, onRejection, wantsOrbits: true }))
      for (const item of items) if (isNavigationRecord(item)) this.add(item);
  }

  /** The satellite's records whose t_oe is within `reach` of the set's, with their files' names. */
  near({ sat, epoch }: DataSet, reach: number): { record: DataSet; file: string }[] {
    return this.files
      .filter(({ first, last }) => epoch >= first - reach && epoch <= last + reach)
      .flatMap(({ name, sets }) => sets.setsOf(sat, epoch, reach).map((record) => ({ record, file: name })));
  }

  private add(record: NavigationRecord): void {
    if (++this.size > MAX_RECORDS)
      throw new DataError(
        `over ${formatCount(MAX_RECORDS)} records to check against; give only the files of the log's days`,
      );
    if (record.kind !== "EPH") {
      this.others.push(record);
      return;
    }
    const { set, location } = record;
    if (this.files.at(-1)?.name !== location.file)
      this.files.push({ name: location.file, sets: new DataSetLog(), first: set.epoch, last: set.epoch });
    const file = this.files[this.files.length - 1];
    file.sets.add(set);
    file.first = Math.min(file.first, set.epoch);
    file.last = Math.max(file.last, set.epoch);
  }
}
