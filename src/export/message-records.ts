import { equalUnderMask, maskOf } from "../bits/mask.js";
import { ephemerisRecord, ionRecord } from "../formats/rinex/write-records.js";
import { DataSetWatcher } from "../messages/data-set-watcher.js";
import type { DataSet } from "../messages/data-sets.js";
import type { Frame } from "../messages/frame.js";
import { readNumber, readRaw } from "../messages/layout.js";
import { delaysAndIonosphere, IONOSPHERE_TERMS } from "../messages/tables.js";
import { MAX_RECORDS } from "../messages/value-records.js";
import { DataSetLog } from "../pointing/data-set-log.js";
import { WEEK } from "../time/gps-time.js";
import { DataError } from "../util/errors.js";
import { formatCount } from "../util/text.js";

const MODEL_FIELDS = IONOSPHERE_TERMS.map((name) => delaysAndIonosphere[name]);
const MODEL_MASK = maskOf(MODEL_FIELDS);

interface IonosphereModel {
  readonly sat: string;
  readonly type: number;
  readonly terms: readonly number[];
  sent: number;
}

/** A set with its group delays replaces one without; otherwise the copy that was sent first is kept. */
function shouldReplace(set: DataSet, known: DataSet): boolean {
  return (Number(Number.isNaN(known.tGd)) - Number(Number.isNaN(set.tGd)) || known.sent - set.sent) > 0;
}

/** Collects the distinct ephemerides and ionosphere models of a log, to be written as RINEX records. */
export class MessageRecords {
  private readonly watcher = new DataSetWatcher();
  private readonly sets = new DataSetLog(shouldReplace);
  private readonly models = new Map<string, IonosphereModel>();
  /** The last model received for each satellite and message type. Most messages repeat it. */
  private readonly latest = new Map<number, { bytes: Uint8Array; model: IonosphereModel }>();

  get satellites(): string[] {
    return [...this.sets.satellites, ...[...this.latest.values()].map(({ model }) => model.sat)];
  }

  add(frame: Frame): void {
    const { seconds, type, satellite } = frame;
    const set = this.watcher.add(frame);
    if (set) this.sets.add(set);
    if (type !== 30 && !(type === 61 && satellite.system === "qzss")) return;
    if (seconds === null || frame.tow >= WEEK || frame.listRank > 1 || frame.prnField !== satellite.number) return;
    const model = this.modelOf(frame);
    model.sent = Math.min(model.sent, seconds);
  }

  /** Yields the text of each record, ordered by kind, satellite and time. */
  *texts(): Generator<string> {
    for (const sat of this.sets.satellites)
      for (const set of this.sets.setsOf(sat).sort((a, b) => a.sent - b.sent)) yield ephemerisRecord(set);
    const models = [...this.models.values()].sort((a, b) => a.sat.localeCompare(b.sat) || a.sent - b.sent);
    for (const { sat, type, terms, sent } of models) yield ionRecord(sat, type, terms, sent);
  }

  private modelOf({ satellite, type, bytes }: Frame): IonosphereModel {
    const slot = satellite.index * 64 + type;
    const last = this.latest.get(slot);
    if (last && equalUnderMask(MODEL_MASK, last.bytes, bytes)) return last.model;
    const terms = MODEL_FIELDS.map((field) => readNumber(bytes, field));
    const key = [slot, ...MODEL_FIELDS.map((field) => readRaw(bytes, field))].join();
    const model = this.models.get(key) ?? { sat: satellite.name, type, terms, sent: Number.POSITIVE_INFINITY };
    if (this.models.set(key, model).size > MAX_RECORDS)
      throw new DataError(`over ${formatCount(MAX_RECORDS)} ionosphere models; export the input in parts`);
    this.latest.set(slot, { bytes: bytes.slice(), model });
    return model;
  }
}
