// One data set against the RINEX records near it.

import { ACCURACY_FIELDS, CLOCK_FIELDS, type DataSet, DELAY_FIELDS, ORBIT_FIELDS } from "../../messages/data-sets.js";
import type { NumberField } from "../../messages/layout.js";
import { EARTH, ORBIT_REFERENCES, SEMICIRCLE } from "../../messages/orbit.js";
import { type System, systemOfName } from "../../messages/satellite.js";
import { delaysAndIonosphere, ephemeris1, ephemeris2 } from "../../messages/tables.js";
import { clockAt, meanMotion, positionAt } from "../../pointing/ephemeris.js";
import { norm, plus } from "../../pointing/matrix.js";
import { modulo, WEEK } from "../../time/gps-time.js";
import { minBy } from "../../util/collections.js";
import type { Reference } from "./reference.js";

export const COMPARED_FIELDS = [...ORBIT_FIELDS, ...CLOCK_FIELDS, ...DELAY_FIELDS, ...ACCURACY_FIELDS] as const;
export type FieldName = (typeof COMPARED_FIELDS)[number];

const TABLES = { ...delaysAndIonosphere, ...ephemeris2, ...ephemeris1 };

export function fieldOf(name: FieldName): NumberField {
  return TABLES[name];
}

/** The message type that carries the field. Any clock block has the clock; type 30 stands for them. */
export function typeOf(name: FieldName): number {
  return name in ephemeris1 ? 10 : name in ephemeris2 ? 11 : 30;
}

/** Seconds between two t_oe up to which the sets are compared. */
export const REACH: Readonly<Record<System, number>> = { gps: 7200, qzss: 3600 };
/** Metres and seconds. Live CNAV is within 3.6 m and 4.7 ns of the legacy message. */
export const OUTCOME_LIMITS = { position: 10, clock: 15e-9 };

/**
 * In the fields' own units: three times the most seen between live CNAV and legacy records. The legacy message has no
 * rates of A and Δn, so their limits, like af1's, are what moves the outcome past its limit.
 */
const LIMITS: Partial<Record<FieldName, number>> = {
  deltaA: 100,
  aDot: 0.05,
  deltaN0: 2.5e-10 / SEMICIRCLE,
  deltaN0Dot: 1e-12 / SEMICIRCLE,
  m0: 0.012 / SEMICIRCLE,
  e: 2e-5,
  omega: 0.012 / SEMICIRCLE,
  omega0: 2e-6 / SEMICIRCLE,
  i0: 2.5e-6 / SEMICIRCLE,
  deltaOmegaDot: 6e-10 / SEMICIRCLE,
  i0Dot: 3e-10 / SEMICIRCLE,
  cis: 7e-7,
  cic: 7e-7,
  crs: 75,
  crc: 75,
  cus: 4e-6,
  cuc: 4e-6,
  af0: 15e-9,
  af1: 4e-12,
};
const SAME_FOR_QZSS: readonly FieldName[] = ["m0", "omega", "af0", "af1"];
const QZSS_FACTOR = 30;

export interface Comparison {
  readonly found: DataSet;
  /** The record that fits best, carried to the set's t_oe. */
  readonly expected: DataSet;
  readonly file: string;
  /** Whether the record is the same CNAV data, so that every field must match. */
  readonly isSameData: boolean;
  /** The largest differences in position and clock: metres and seconds. */
  readonly position: number;
  readonly clock: number;
  /** Seconds by which the set runs ahead of the record along its track. */
  readonly ahead: number;
  readonly isRight: boolean;
  readonly wrong: readonly FieldName[];
}

/** How far the field may be from the expected value, in its own unit; infinite if it can't be compared. */
export function toleranceOf(name: FieldName, { found, isSameData }: Pick<Comparison, "found" | "isSameData">): number {
  // A little more than one step, for the digits that RINEX drops.
  if (isSameData) return 1.02 * fieldOf(name).scale;
  const factor = systemOfName(found.sat) === "qzss" && !SAME_FOR_QZSS.includes(name) ? QZSS_FACTOR : 1;
  return factor * (LIMITS[name] ?? Number.POSITIVE_INFINITY);
}

/** An angle in semicircles, brought between -1 and 1. */
function wrappedAngle(angle: number): number {
  return modulo(angle + 1, 2) - 1;
}

/** The record as it would read with the set's t_oe. */
function carried(record: DataSet, epoch: number): DataSet {
  const elapsed = epoch - record.epoch;
  const since = epoch - record.clockEpoch;
  // Ω0 counts from the start of its week, so it steps by the Earth's turn when the week changes.
  const weeks = Math.floor(epoch / WEEK) - Math.floor(record.epoch / WEEK);
  const node = (ORBIT_REFERENCES.nodeRate + record.deltaOmegaDot) * elapsed - (EARTH.rate * weeks * WEEK) / SEMICIRCLE;
  return {
    ...record,
    epoch,
    clockEpoch: epoch,
    m0: wrappedAngle(record.m0 + (meanMotion(record, elapsed) * elapsed) / SEMICIRCLE),
    omega: wrappedAngle(record.omega),
    omega0: wrappedAngle(record.omega0 + node),
    i0: record.i0 + record.i0Dot * elapsed,
    af0: record.af0 + (record.af1 + record.af2 * since) * since,
  };
}

function compareWith(found: DataSet, record: DataSet, file: string): Comparison {
  const isSameData = !record.isLegacy && record.epoch === found.epoch && record.predicted === found.predicted;
  const half = (record.epoch - found.epoch) / 2;
  const offsets = [0, -1800, 1800];
  const misses = offsets.map((offset) => plus(positionAt(found, half + offset), positionAt(record, offset - half), -1));
  const position = Math.max(...misses.map(norm));
  const clock = Math.max(
    ...offsets.map((offset) => Math.abs(clockAt(found, half + offset) - clockAt(record, offset - half))),
  );
  const isNear = position <= OUTCOME_LIMITS.position && clock <= OUTCOME_LIMITS.clock;
  const expected = carried(record, found.epoch);
  const differs = (name: FieldName): boolean => {
    const difference = found[name] - expected[name];
    const size = Math.abs(fieldOf(name).unit === "sc" ? wrappedAngle(difference) : difference);
    return size > toleranceOf(name, { found, isSameData });
  };
  const wrong = isSameData || !isNear ? COMPARED_FIELDS.filter(differs) : [];
  const lead = wrappedAngle(found.m0 + found.omega - expected.m0 - expected.omega) * SEMICIRCLE;
  const ahead = lead / meanMotion(record, 0);
  const isRight = isSameData ? wrong.length === 0 : isNear;
  return { found, expected, file, isSameData, position, clock, ahead, isRight, wrong };
}

/** The same CNAV data decides, if a file has it; or else any record that agrees; or else the nearest. Null if none is near. */
export function compare(found: DataSet, reference: Reference): Comparison | null {
  const records = reference.near(found, REACH[systemOfName(found.sat)]);
  const away = ({ record }: { record: DataSet }): number => Math.abs(record.epoch - found.epoch);
  const all = records.sort((a, b) => away(a) - away(b)).map(({ record, file }) => compareWith(found, record, file));
  const deciding = all.some(({ isSameData }) => isSameData) ? all.filter(({ isSameData }) => isSameData) : all;
  const right = deciding.filter(({ isRight }) => isRight);
  return minBy(right, (a, b) => a.position - b.position) ?? deciding[0] ?? null;
}
