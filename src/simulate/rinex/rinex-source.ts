import { DELAY_FIELDS } from "../../messages/data-sets.js";
import type { Satellite } from "../../messages/satellite.js";
import { delaysAndIonosphere, ephemeris1, ephemeris2, NO_DELAY, utc } from "../../messages/tables.js";
import { dataSetFields, type Fields } from "../../navigation/message-fields.js";
import { WEEK } from "../../time/gps-time.js";
import { type LeapSecond, leapEnd } from "../../time/utc.js";
import { DataError } from "../../util/errors.js";
import type { DataSource, SatelliteData } from "../broadcast.js";
import { ZERO_TYPE_30 } from "../transmitter.js";
import { formatTime } from "./coverage.js";
import type { OnAir } from "./cutovers.js";
import { firstOverflow, quantise } from "./quantise.js";
import type { SystemData } from "./system-data.js";

const DATA_SET_LAYOUT = { ...ephemeris1, ...ephemeris2, ...delaysAndIonosphere };
const UNAVAILABLE_DELAYS = Object.fromEntries(DELAY_FIELDS.map((name) => [name, NO_DELAY]));

/** Every type is within its maximum interval. QZSS must send type 32, even if there is nothing to put in it. */
function scheduleOf({ system }: Satellite, shared: SystemData): number[] {
  const group = (third: number, fourth: number): number[] => [10, 11, 30, 33, 10, 11, third, fourth];
  if (system === "gps") return shared.eop.items.length > 0 ? group(37, 32) : group(30, 37);
  return [35, shared.ionospheres.japan.items.length > 0 ? 61 : 30, 37].flatMap((type) => group(type, 32));
}

function fieldsOf({ set, predicted }: OnAir): Fields {
  const { l2Health, l5Health } = set;
  const upload = { tOp: predicted % WEEK, wnOp: Math.floor(predicted / WEEK) % 256 };
  const defaults = set.isLegacy ? { ...upload, l2Health, l5Health } : UNAVAILABLE_DELAYS;
  const fields = { ...ZERO_TYPE_30, uraEd: 0, integrityFlag: 0, l2cPhasing: 0, ...defaults, ...dataSetFields(set) };
  return quantise(fields, DATA_SET_LAYOUT);
}

/** One satellite's data from RINEX records. `plan` has its data sets from the start of the broadcast, with no gap. */
export class RinexSource implements DataSource {
  readonly schedule: readonly number[];
  private readonly sets: readonly (OnAir & { readonly fields: Fields })[];
  /** When the broadcast first had each t_op. */
  private readonly firstSent = new Map<number, number>();

  /** Throws `DataError` if a record has a value that CNAV can't hold. */
  constructor(
    private readonly satellite: Satellite,
    plan: readonly OnAir[],
    private readonly shared: SystemData,
    private readonly leap: LeapSecond,
    private readonly inputName: string,
  ) {
    this.schedule = scheduleOf(satellite, shared);
    this.sets = plan.map((each) => ({ ...each, fields: fieldsOf(each) }));
    for (const { fields, set } of this.sets)
      this.requireFit(fields, firstOverflow(fields, DATA_SET_LAYOUT), `ephemeris for ${formatTime(set.epoch)}`);
  }

  get uploads(): readonly OnAir[] {
    return this.sets;
  }

  dataAt(now: number): SatelliteData | null {
    const { shared, leap } = this;
    const onAir = this.sets.find(({ until }) => now < until);
    if (!onAir) return null;
    // Types 32 and 33 change only with t_op, by which a receiver pairs them.
    const firstSent = this.firstSent.get(onAir.predicted) ?? now;
    this.firstSent.set(onAir.predicted, firstSent);
    // QZSS's t_op is in the future, so it may pass a leap second before the time does.
    const eopAndUtc = shared.eopAndUtcAt(firstSent, Math.min(onAir.predicted, now), leap);
    this.requireFit(eopAndUtc, firstOverflow(quantise(eopAndUtc, utc), utc), "UTC parameters");
    const leapTime = now < leapEnd(leap) ? leapEnd(leap) : Number.POSITIVE_INFINITY;
    return {
      fields: { ...onAir.fields, ...shared.ionosphereAt(now, "wide"), ...eopAndUtc },
      japanIonosphere: shared.ionosphereAt(now, "japan"),
      almanacs: shared.almanacsAt(now),
      until: Math.min(onAir.until, shared.nextChange(now), leapTime, now - (now % WEEK) + WEEK),
    };
  }

  private requireFit(fields: Fields, overflow: string | undefined, record: string): void {
    if (overflow === undefined) return;
    const value = `${overflow} of ${Number(fields[overflow].toPrecision(6))}`;
    throw new DataError(`${this.inputName}: CNAV can't hold the ${value} in ${this.satellite.name}'s ${record}`);
  }
}
