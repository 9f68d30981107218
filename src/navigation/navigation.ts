import { type InputItem, isNavigationRecord } from "../input/items.js";
import { ACCURACY_FIELDS, type DataSet, DELAY_FIELDS } from "../messages/data-sets.js";
import { type EopRecord, MAX_RECORDS, type NavigationRecordOf } from "../messages/value-records.js";
import { DataSetLog } from "../pointing/data-set-log.js";
import { DataError } from "../util/errors.js";
import { formatCount } from "../util/text.js";

/** A satellite may change these without a new t_oe, so each version of a record is kept. */
const CHANGING_FIELDS = [...DELAY_FIELDS, ...ACCURACY_FIELDS, "integrityFlag", "l2cPhasing"] as const;

/** The GPS and QZSS records of RINEX navigation files: what the satellites should send. */
export class Navigation {
  /** @internal Ephemerides are stored per file, so that no file's record replaces another's. */
  readonly files: { readonly name: string; readonly sets: DataSetLog; first: number; last: number }[] = [];
  /** @internal */
  readonly eop: EopRecord[] = [];
  /** @internal */
  readonly utc: NavigationRecordOf<"UTC">[] = [];
  /** @internal */
  readonly ionospheres: NavigationRecordOf<"ION">[] = [];
  /** @internal */
  readonly leaps: NavigationRecordOf<"LEAP">[] = [];
  /** @internal */
  recordCount = 0;

  /** The satellites that have an ephemeris. */
  get satellites(): string[] {
    return [...new Set(this.files.flatMap(({ sets }) => sets.satellites))].sort();
  }

  /** @internal Takes any item of an input that is read with `wantsOrbits`, and keeps the records. */
  add(item: InputItem): void {
    if (item.kind !== "EOP" && !isNavigationRecord(item)) return;
    if (++this.recordCount > MAX_RECORDS)
      throw new DataError(`over ${formatCount(MAX_RECORDS)} RINEX records; give only the files for the days you need`);
    if (item.kind === "EPH") this.addEphemeris(item);
    else if (item.kind === "EOP") this.eop.push(item);
    else if (item.kind === "UTC") this.utc.push(item);
    else if (item.kind === "ION") this.ionospheres.push(item);
    else this.leaps.push(item);
  }

  /** @internal The satellite's ephemerides whose t_oe is within `maxSeconds` of `epoch`, with their file names. */
  setsNear(sat: string, epoch: number, maxSeconds: number): { record: DataSet; file: string }[] {
    return this.files
      .filter(({ first, last }) => epoch >= first - maxSeconds && epoch <= last + maxSeconds)
      .flatMap(({ name, sets }) => sets.setsOf(sat, epoch, maxSeconds).map((record) => ({ record, file: name })));
  }

  private addEphemeris({ set, location }: NavigationRecordOf<"EPH">): void {
    if (this.files.at(-1)?.name !== location.file)
      this.files.push({
        name: location.file,
        sets: new DataSetLog(undefined, CHANGING_FIELDS),
        first: set.epoch,
        last: set.epoch,
      });
    const file = this.files[this.files.length - 1];
    file.sets.add(set);
    file.first = Math.min(file.first, set.epoch);
    file.last = Math.max(file.last, set.epoch);
  }
}
