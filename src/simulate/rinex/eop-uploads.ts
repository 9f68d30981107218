// The leap second and Earth orientation that a RINEX file states. Times are in seconds since the GPS epoch.

import { isNear, isPostLeapSign, leapOfRecord } from "../../eop/leap-seconds.js";
import { leapFromHeader } from "../../formats/rinex/header.js";
import type { System } from "../../messages/satellite.js";
import { type EopValues, recordUploadTime } from "../../messages/value-records.js";
import { eopFields } from "../../navigation/message-fields.js";
import type { Navigation } from "../../navigation/navigation.js";
import { DAY, WEEK } from "../../time/gps-time.js";
import { BUILT_IN_LIST } from "../../time/leap-list.js";
import { type LeapSecond, leapSecondsAt } from "../../time/utc.js";
import { minBy } from "../../util/collections.js";
import type { Span } from "../broadcast.js";

/** Type 32's values, where ΔUT1 is UT1-UTC for a GPS-UTC of `deltaTLs`. */
export interface EopUpload {
  readonly sent: number;
  readonly epoch: number;
  readonly values: EopValues;
  readonly deltaTLs: number;
}

/** The leap second in the header of the file nearest to `time`, or else in the built-in list. */
export function leapOfFiles({ leaps, files }: Navigation, time: number): LeapSecond {
  const distance = ({ location }: (typeof leaps)[number]): number => {
    const { first = 0, last = 0 } = files.find(({ name }) => name === location.file) ?? {};
    return Math.max(first - time, time - last);
  };
  const header = minBy(leaps, (a, b) => distance(a) - distance(b));
  const stated = leapFromHeader(header?.leap ?? null, time, time);
  const leap = leapOfRecord({ stated, sent: time, epoch: time }, BUILT_IN_LIST);
  // When none is pending, type 33 refers to the last one.
  const last = BUILT_IN_LIST.leaps.findLast(({ day }) => day * DAY <= time);
  return leap.day > 0 ? leap : { ...leap, day: Math.max(1, last?.day ?? 1) };
}

/** The system's EOP records near the span, or else the other system's. `shift` is added to their GPS-UTC. */
export function eopOfFiles(navigation: Navigation, system: System, { start, end }: Span, shift: number): EopUpload[] {
  const near = navigation.eop.filter(({ epoch }) => epoch > start - WEEK && epoch < end + WEEK);
  const own = near.filter(({ satellite }) => satellite.system === system);
  return (own.length > 0 ? own : near).map((record) => {
    const { sent, epoch } = record;
    const leap = leapOfRecord(record, BUILT_IN_LIST);
    const count = record.deltaTLs ?? leapSecondsAt(leap, recordUploadTime(record));
    const utc = navigation.utc.find((each) => each.system === record.satellite.system && each.epoch === epoch);
    const fields = eopFields(record, "ut1-utc", { deltaTLs: count, a0: utc?.a0 ?? 0, a1: utc?.a1 ?? 0 });
    const values = { ...record.values, deltaUt1: fields.deltaUt1, deltaUt1Dot: fields.deltaUt1Dot };
    // A record may be logged long after its upload, so next to a leap second the sign shows which side it is from.
    const side = isPostLeapSign(leap, values.deltaUt1) ? leap.after : leap.before;
    const usesSign =
      record.deltaTLs === undefined && isNear(leap, sent, epoch) && values.deltaUt1 === record.values.deltaUt1;
    return { sent, epoch, values, deltaTLs: (usesSign ? side : count) + shift };
  });
}
