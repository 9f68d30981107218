import { DataError } from "../errors.js";
import { type DataSet, DataSetAssembler } from "../messages/data-sets.js";
import type { Message } from "../messages/records.js";
import { MOST_RECORDS } from "../messages/value-records.js";
import { grouped } from "../text.js";
import { WEEK } from "../time/gps-time.js";
import { Timeline } from "../time/timeline.js";

/** Every distinct data set of each satellite, by its t_oe. Instants are in seconds since the GPS epoch. */
export class DataSetLog {
  private readonly assembler = new DataSetAssembler();
  private readonly bySatellite = new Map<string, Timeline<DataSet>>();
  private size = 0;

  get satellites(): string[] {
    return [...this.bySatellite.keys()].sort();
  }

  add(message: Message): void {
    const { sat, week, tow } = message;
    if (week === null || tow >= WEEK || message.prn !== undefined || (message.listRank ?? 1) > 1) return;
    const set = this.assembler.add(message, week * WEEK + tow);
    if (!set) return;
    const sets = this.bySatellite.get(sat) ?? new Timeline<DataSet>(({ epoch }) => epoch);
    this.bySatellite.set(sat, sets);
    const [known] = sets.around(set.epoch, 1, 0);
    if (known && (set.predicted - known.predicted || set.sent - known.sent) <= 0) return;
    if (known) sets.remove(known);
    else if (++this.size > MOST_RECORDS)
      throw new DataError(`over ${grouped(MOST_RECORDS)} data sets; split the input`);
    sets.add(set);
  }

  all(sat: string): DataSet[] {
    return this.bySatellite.get(sat)?.between() ?? [];
  }

  /** The one whose t_oe is nearest, within `reach`; of two as near, the newer. */
  nearest(sat: string, seconds: number, reach: number): DataSet | undefined {
    const sets = this.bySatellite.get(sat);
    const away = ({ epoch }: DataSet): number => Math.abs(epoch - seconds);
    return [
      ...(sets?.after(seconds, 1, seconds + reach) ?? []),
      ...(sets?.upTo(seconds, 1, seconds - reach) ?? []),
    ].sort((a, b) => away(a) - away(b) || b.predicted - a.predicted)[0];
  }
}
