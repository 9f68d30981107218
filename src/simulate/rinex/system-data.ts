// The data that all satellites of one system share. Times are in seconds since the GPS epoch.

import type { Convention } from "../../messages/convention.js";
import type { System } from "../../messages/satellite.js";
import { delaysAndIonosphere, earthOrientation, midiAlmanac } from "../../messages/tables.js";
import type { NavigationRecordOf } from "../../messages/value-records.js";
import {
  eopFields,
  type Fields,
  ionosphereFields,
  midiAlmanacFields,
  utcFields,
} from "../../navigation/message-fields.js";
import type { Navigation } from "../../navigation/navigation.js";
import { DAY, modulo, WEEK } from "../../time/gps-time.js";
import { type LeapSecond, leapSecondsAt } from "../../time/utc.js";
import { minBy } from "../../util/collections.js";
import type { Span } from "../broadcast.js";
import type { Coverage } from "./coverage.js";
import type { EopUpload } from "./eop-uploads.js";
import { firstOverflow, quantise } from "./quantise.js";

export type UtcPolynomial = Pick<NavigationRecordOf<"UTC">, "epoch" | "a0" | "a1" | "a2" | "sent" | "isCnav">;

/** An almanac is renewed this often, in seconds, from the ephemeris that is nearest in time. */
const ALMANAC_LIFE = 6 * 3600;
/** An ephemeris further than this from t_oa, in seconds, gives no almanac. */
const MAX_ALMANAC_AGE = 2 * DAY;
const NO_EOP = { pmX: 0, pmXDot: 0, pmY: 0, pmYDot: 0, deltaUt1: 0, deltaUt1Dot: 0 };

/** Records in order of transmission. One from a header has no time, and counts as sent before the rest. */
class History<Item extends { readonly sent?: number }> {
  readonly items: readonly Item[];

  constructor(items: readonly Item[]) {
    this.items = items.toSorted((a, b) => (a.sent ?? 0) - (b.sent ?? 0));
  }

  /** The last record sent by then, or else the first. */
  at(now: number): Item | undefined {
    return this.items.findLast(({ sent = 0 }) => sent <= now) ?? this.items[0];
  }

  nextChange(now: number): number {
    return this.items.find(({ sent = 0 }) => sent > now)?.sent ?? Number.POSITIVE_INFINITY;
  }
}

/** RINEX 2 may give the week modulo 256 or 1024. */
function withFullWeek(record: UtcPolynomial, now: number): UtcPolynomial {
  const cycle = 256 * WEEK;
  return { ...record, epoch: record.epoch + Math.round((now - record.epoch) / cycle) * cycle };
}

function propagateUtc({ epoch: old, a0, a1, a2 }: UtcPolynomial, epoch: number): UtcPolynomial {
  const elapsed = epoch - old;
  return { epoch, a0: a0 + (a1 + a2 * elapsed) * elapsed, a1: a1 + 2 * a2 * elapsed, a2 };
}

export interface SystemSources {
  readonly navigation: Navigation;
  readonly coverage: Coverage;
  readonly span: Span;
  readonly convention: Convention;
  readonly eop: readonly EopUpload[];
  /** Replaces the records' UTC parameters. */
  readonly utc?: { readonly a0: number; readonly a1: number };
}

export class SystemData {
  readonly eop: History<EopUpload>;
  readonly utc: History<UtcPolynomial>;
  readonly ionospheres: Record<"wide" | "japan", History<NavigationRecordOf<"ION">>>;
  private readonly almanacs = new Map<number, Fields[]>();
  /** The satellites whose orbit or clock doesn't fit a midi almanac. */
  readonly withoutAlmanac = new Set<string>();

  constructor(
    private readonly system: System,
    private readonly sources: SystemSources,
  ) {
    const { navigation, span, eop } = sources;
    // A header's record counts as sent at the start of its file, so that each day's file applies in turn.
    const ofSystem = <Item extends NavigationRecordOf<"UTC" | "ION">>(records: readonly Item[]): Item[] =>
      records
        .filter((record) => record.system === system)
        .map((record) => ({
          ...record,
          sent: record.sent ?? navigation.files.find(({ name }) => name === record.location.file)?.first,
        }));
    const ionospheres = ofSystem(navigation.ionospheres);
    this.eop = new History(eop);
    this.utc = new History(ofSystem(navigation.utc).map((record) => withFullWeek(record, span.start)));
    this.ionospheres = {
      wide: new History(ionospheres.filter(({ area }) => area === "wide")),
      japan: new History(ionospheres.filter(({ area }) => area === "japan")),
    };
    for (let now = span.start; now < span.end; now += ALMANAC_LIFE - (now % ALMANAC_LIFE)) this.almanacsAt(now);
  }

  nextChange(now: number): number {
    const histories = Object.values(this.ionospheres);
    return Math.min(now - (now % ALMANAC_LIFE) + ALMANAC_LIFE, ...histories.map((each) => each.nextChange(now)));
  }

  ionosphereAt(now: number, area: "wide" | "japan"): Fields {
    const record = this.ionospheres[area].at(now);
    return record ? quantise(ionosphereFields(record), delaysAndIonosphere) : {};
  }

  /** The fields of types 32 and 33, with t_EOP = t_ot. Δt_LS is the count at the time `uploaded`. */
  eopAndUtcAt(now: number, uploaded: number, leap: LeapSecond): Fields {
    const { convention, utc: given } = this.sources;
    const eop = this.eop.at(now);
    const latest = given ? undefined : this.utc.at(now);
    const isCurrent = latest && Math.abs(latest.epoch - now) < WEEK;
    const exactEpoch = eop?.epoch ?? (isCurrent ? latest.epoch : now - (now % DAY));
    const epoch = exactEpoch - modulo(exactEpoch, earthOrientation.tEop.scale);
    // A CNAV record with that epoch has the exact values; a legacy one is coarser, and any other must be propagated.
    const exact = this.utc.items.filter((each) => each.isCnav && each.epoch === epoch);
    const record = latest && (new History(exact).at(now) ?? latest);
    const polynomial = record ? propagateUtc(record, epoch) : { epoch, a0: 0, a1: 0, a2: 0, ...given };
    const utc = utcFields(polynomial, leap, uploaded);
    const { values = NO_EOP, deltaTLs = leapSecondsAt(leap, uploaded) } = eop ?? {};
    const deltaUt1 = values.deltaUt1 + (utc.deltaTLs - deltaTLs);
    return { ...utc, ...eopFields({ values: { ...values, deltaUt1 }, epoch, sent: now }, convention, utc) };
  }

  almanacsAt(now: number): readonly Fields[] {
    const period = Math.floor(now / ALMANAC_LIFE);
    const almanacs = this.almanacs.get(period) ?? this.buildAlmanacs((period + 0.5) * ALMANAC_LIFE);
    this.almanacs.set(period, almanacs);
    return almanacs;
  }

  private buildAlmanacs(time: number): Fields[] {
    const epoch = time - ((time % WEEK) % midiAlmanac.tOa.scale);
    return [...this.sources.coverage.plans].flatMap(([{ name, system }, plan]) => {
      const nearest = minBy(plan, (a, b) => Math.abs(a.set.epoch - epoch) - Math.abs(b.set.epoch - epoch));
      if (system !== this.system || !nearest || Math.abs(nearest.set.epoch - epoch) > MAX_ALMANAC_AGE) return [];
      const fields = quantise(midiAlmanacFields(nearest.set, epoch), midiAlmanac);
      if (firstOverflow(fields, midiAlmanac) === undefined) return [fields];
      this.withoutAlmanac.add(name);
      return [];
    });
  }
}
