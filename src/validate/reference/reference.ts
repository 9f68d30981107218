import type { SinkListener } from "../../formats/sink.js";
import { isNavigationRecord } from "../../input/items.js";
import type { InputOptions } from "../../input/options.js";
import { readInput } from "../../input/read.js";
import type { Input } from "../../input/sources.js";
import { type FileSummary, isCompanionFile } from "../../input/summary.js";
import type { DataSet } from "../../messages/data-sets.js";
import { MAX_RECORDS, type NavigationRecord } from "../../messages/value-records.js";
import { DataSetLog } from "../../pointing/data-set-log.js";
import { DataError } from "../../util/errors.js";
import { formatCount } from "../../util/text.js";

/** How much of a log was compared with the simulator's input, and how well it agreed. */
export interface ReferenceFigures {
  /** The numbers of data sets with and without a record near their t_oe. */
  compared: number;
  notCompared: number;
  /** The largest differences, in metres and seconds; null if nothing was compared. */
  largestPosition: number | null;
  largestClock: number | null;
}

/** The contents of the RINEX files that were the simulator's input. */
export class Reference {
  readonly figures: ReferenceFigures = { compared: 0, notCompared: 0, largestPosition: null, largestClock: null };
  /** Ephemerides are stored per file, so that a finding can name its file and no file's record replaces another's. */
  readonly files: { readonly name: string; readonly sets: DataSetLog; first: number; last: number }[] = [];
  readonly headerRecords: Exclude<NavigationRecord, { kind: "EPH" }>[] = [];
  /** The files that gave no record, apart from a README or the like. */
  readonly filesWithoutRecords: FileSummary[] = [];
  private recordCount = 0;

  async read(
    input: Input,
    { onWarning }: InputOptions,
    listener: Pick<SinkListener, "rejection" | "warning">,
  ): Promise<void> {
    let countBeforeFile = 0;
    for await (const items of readInput(input, { onWarning, wantsOrbits: true })) {
      for (const item of items) {
        if (isNavigationRecord(item)) this.add(item);
        else if (item.kind === "rejection") listener.rejection?.(item.rejection);
        else if (item.kind === "warning") listener.warning?.(item.warning);
        else if (item.kind === "end-of-file") {
          if (this.recordCount === countBeforeFile && !isCompanionFile(item.summary))
            this.filesWithoutRecords.push(item.summary);
          countBeforeFile = this.recordCount;
        }
      }
    }
  }

  /** The satellite's records whose t_oe is within `maxSeconds` of the data set's, with their file names. */
  near({ sat, epoch }: DataSet, maxSeconds: number): { record: DataSet; file: string }[] {
    return this.files
      .filter(({ first, last }) => epoch >= first - maxSeconds && epoch <= last + maxSeconds)
      .flatMap(({ name, sets }) => sets.setsOf(sat, epoch, maxSeconds).map((record) => ({ record, file: name })));
  }

  private add(record: NavigationRecord): void {
    if (++this.recordCount > MAX_RECORDS)
      throw new DataError(
        `over ${formatCount(MAX_RECORDS)} records to check against; give only the files for the days of the log`,
      );
    if (record.kind !== "EPH") {
      this.headerRecords.push(record);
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
