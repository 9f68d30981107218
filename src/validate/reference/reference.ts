import type { SinkListener } from "../../formats/sink.js";
import type { InputOptions } from "../../input/options.js";
import { readInput } from "../../input/read.js";
import type { Input } from "../../input/sources.js";
import { type FileSummary, isCompanionFile } from "../../input/summary.js";
import type { System } from "../../messages/satellite.js";
import type { StoRecord } from "../../messages/value-records.js";
import { Navigation } from "../../navigation/navigation.js";
import type { SkippedComparison } from "./coverage.js";

export const SYSTEM_NAMES: Readonly<Record<System, string>> = { gps: "GPS", qzss: "QZSS" };

/** How much of a log was compared with the simulator's input, and how well it agreed. */
export interface ReferenceFigures {
  /** The numbers of data sets with and without a record near their t_oe. */
  compared: number;
  notCompared: number;
  /** The largest differences, in metres and seconds; null if nothing was compared. */
  largestPosition: number | null;
  largestClock: number | null;
  /** The kinds of data that were not compared, in whole or in part, and why. */
  skipped?: SkippedComparison[];
}

/** The contents of the RINEX files that were the simulator's input. */
export class Reference extends Navigation {
  readonly figures: ReferenceFigures = { compared: 0, notCompared: 0, largestPosition: null, largestClock: null };
  /** The satellites whose type 32 or leap-second count contradicts the files. They can outvote no other. */
  readonly contradicting = new Set<string>();
  /** The files that gave no record, apart from a README or the like. */
  readonly filesWithoutRecords: FileSummary[] = [];
  /** The STO records that come from CNAV. Other UTC records come from the legacy message, whose values differ. */
  readonly cnavUtc: StoRecord[] = [];

  async read(
    input: Input,
    { onWarning }: InputOptions,
    listener: Pick<SinkListener, "rejection" | "warning">,
  ): Promise<void> {
    let countBeforeFile = 0;
    for await (const items of readInput(input, { onWarning, wantsOrbits: true })) {
      for (const item of items) {
        this.add(item);
        if (item.kind === "STO") this.cnavUtc.push(item);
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
}
