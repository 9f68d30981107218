// The one mapping from RINEX records to message fields. `simulate` sends these fields, and `validate` compares with them.

import { type Convention, conventionOfValue } from "../messages/convention.js";
import { ACCURACY_FIELDS, CLOCK_FIELDS, type DataSet, DELAY_FIELDS, ORBIT_FIELDS } from "../messages/data-sets.js";
import { EARTH, ORBIT_REFERENCES, SEMICIRCLE } from "../messages/orbit.js";
import { requireSatellite } from "../messages/satellite.js";
import { ephemeris1, IONOSPHERE_TERMS } from "../messages/tables.js";
import type { EopRecord, NavigationRecordOf } from "../messages/value-records.js";
import { MIDI_REFERENCES } from "../pointing/almanac.js";
import { meanMotion } from "../pointing/ephemeris.js";
import { DAY, fromSeconds, modulo, WEEK } from "../time/gps-time.js";
import { type LeapSecond, leapFields, leapSecondsAt } from "../time/utc.js";

/** Values by the names and units of messages/tables.ts. A field that the record doesn't determine is absent. */
export type Fields = Readonly<Record<string, number>>;

const CNAV_FLAGS = ["l1Health", "l2Health", "l5Health", "integrityFlag", "l2cPhasing"] as const;

/** Wraps an angle in semicircles to the range -1 to 1. */
export function wrapAngle(angle: number): number {
  return modulo(angle + 1, 2) - 1;
}

function pick(set: DataSet, names: readonly Exclude<keyof DataSet, "sat">[]): Fields {
  return Object.fromEntries(names.filter((name) => !Number.isNaN(set[name])).map((name) => [name, set[name]]));
}

/** Propagates the record's elements and clock to another reference time, in seconds since the GPS epoch. */
export function propagate(record: DataSet, epoch: number): DataSet {
  const elapsed = epoch - record.epoch;
  const clockElapsed = epoch - record.clockEpoch;
  if (elapsed === 0 && clockElapsed === 0) return record;
  // Ω0 refers to the start of the week, so it changes by a week of Earth rotation at each week boundary.
  const weeks = Math.floor(epoch / WEEK) - Math.floor(record.epoch / WEEK);
  const node = (ORBIT_REFERENCES.nodeRate + record.deltaOmegaDot) * elapsed - (EARTH.rate * weeks * WEEK) / SEMICIRCLE;
  return {
    ...record,
    epoch,
    clockEpoch: epoch,
    m0: wrapAngle(record.m0 + (meanMotion(record, elapsed) * elapsed) / SEMICIRCLE),
    omega0: wrapAngle(record.omega0 + node),
    i0: record.i0 + record.i0Dot * elapsed,
    af0: record.af0 + (record.af1 + record.af2 * clockElapsed) * clockElapsed,
    af1: record.af1 + 2 * record.af2 * clockElapsed,
  };
}

/** CNAV's t_oe is a multiple of 300 s, and equals t_oc. A legacy record is propagated back to such a time. */
export function asCnav(record: DataSet): DataSet {
  return propagate(record, record.epoch - modulo(record.epoch, ephemeris1.tOe.scale));
}

/** The fields of types 10 and 11, the clock block, and type 30's delays and WN_op. */
export function dataSetFields(record: DataSet): Fields {
  const set = asCnav(record);
  const common = {
    ...pick(set, [...ORBIT_FIELDS, ...CLOCK_FIELDS, ...DELAY_FIELDS, ...ACCURACY_FIELDS]),
    // Some writers give angles from 0 to 2π.
    ...Object.fromEntries((["m0", "omega", "omega0"] as const).map((name) => [name, wrapAngle(set[name])])),
    tOe: set.epoch % WEEK,
    tOc: set.epoch % WEEK,
  };
  if (set.isLegacy) return { ...common, l1Health: set.l1Health };
  const { week, tow: tOp } = fromSeconds(set.predicted);
  return { ...common, ...pick(set, CNAV_FLAGS), tOp, wnOp: week % 256 };
}

/** Type 33's fields. `seconds` is the time of the upload, which decides whether Δt_LS includes `leap`. */
export function utcFields(
  { epoch, a0, a1, a2 }: Pick<NavigationRecordOf<"UTC">, "epoch" | "a0" | "a1" | "a2">,
  leap: LeapSecond,
  seconds: number,
): Fields {
  const { week: wnOt, tow: tOt } = fromSeconds(epoch);
  return { a0, a1, a2, tOt, wnOt, deltaTLs: leapSecondsAt(leap, seconds), ...leapFields(leap), deltaTLsf: leap.after };
}

/** Type 32's fields in `convention`. A record in the other convention is converted with `utc`, its type 33's fields. */
export function eopFields(
  { values, epoch, sent }: Pick<EopRecord, "values" | "epoch" | "sent">,
  convention: Convention,
  utc: Fields,
): Fields {
  const { deltaUt1, deltaUt1Dot } = values;
  const { deltaTLs, a0 = 0, a1 = 0 } = utc;
  const own = conventionOfValue(deltaUt1, deltaUt1, deltaTLs, sent) ?? convention;
  // UT1-GPS = UT1-UTC - (Δt_LS + A0 + A1 τ), and τ is 0 at t_EOP.
  const sign = own === convention ? 0 : convention === "ut1-gps" ? -1 : 1;
  return {
    ...values,
    tEop: epoch % WEEK,
    deltaUt1: deltaUt1 + sign * (deltaTLs + a0),
    deltaUt1Dot: deltaUt1Dot + sign * a1 * DAY,
  };
}

/** The ionosphere of type 30, or of QZSS's type 61 if the record's area is "japan". */
export function ionosphereFields({ terms }: NavigationRecordOf<"ION">): Fields {
  return Object.fromEntries(IONOSPHERE_TERMS.map((name, index) => [name, terms[index]]));
}

/** Type 37's almanac of the record's satellite. `epoch` is t_oa, in seconds since the GPS epoch. */
export function midiAlmanacFields(record: DataSet, epoch: number): Fields {
  const { system, number } = requireSatellite(record.sat);
  // An almanac has no rate of inclination, and no correction to the mean motion, so √A absorbs that.
  const set = propagate({ ...record, i0Dot: 0, deltaN0Dot: 0, af2: 0 }, epoch);
  const [reference] = MIDI_REFERENCES[system].toSorted((a, b) => Math.abs(a.i0 - set.i0) - Math.abs(b.i0 - set.i0));
  const { week: wnA, tow: tOa } = fromSeconds(epoch);
  return {
    ...pick(set, ["l1Health", "l2Health", "l5Health"]),
    wnA,
    tOa,
    prnA: number,
    e: Math.max(0, set.e - reference.e),
    deltaI: set.i0 - reference.i0,
    omegaDot: ORBIT_REFERENCES.nodeRate + set.deltaOmegaDot,
    sqrtA: (EARTH.gm / meanMotion(set, 0) ** 2) ** (1 / 6),
    omega0: wrapAngle(set.omega0),
    omega: wrapAngle(set.omega),
    m0: wrapAngle(set.m0),
    almanacAf0: set.af0,
    almanacAf1: set.af1,
  };
}
