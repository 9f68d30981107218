// Compares one broadcast data set with the RINEX records whose t_oe is near its own.

import { ACCURACY_FIELDS, CLOCK_FIELDS, type DataSet, DELAY_FIELDS, ORBIT_FIELDS } from "../../messages/data-sets.js";
import type { NumberField } from "../../messages/layout.js";
import { SEMICIRCLE } from "../../messages/orbit.js";
import { type System, systemOfName } from "../../messages/satellite.js";
import { delaysAndIonosphere, ephemeris1, ephemeris2 } from "../../messages/tables.js";
import { propagate, wrapAngle } from "../../navigation/message-fields.js";
import { clockAt, meanMotion, positionAt } from "../../pointing/ephemeris.js";
import { addScaled, norm } from "../../pointing/matrix.js";
import { minBy } from "../../util/collections.js";
import type { Reference } from "./reference.js";

export const COMPARED_FIELDS = [...ORBIT_FIELDS, ...CLOCK_FIELDS, ...DELAY_FIELDS, ...ACCURACY_FIELDS] as const;
export type FieldName = (typeof COMPARED_FIELDS)[number];

const TABLES = { ...delaysAndIonosphere, ...ephemeris2, ...ephemeris1 };

export function fieldOf(name: FieldName): NumberField {
  return TABLES[name];
}

/** The message type that carries the field. The clock fields are in several types, and are reported as type 30. */
export function typeOf(name: FieldName): number {
  return name in ephemeris1 ? 10 : name in ephemeris2 ? 11 : 30;
}

/** A data set and a record are compared only if their t_oe differ by at most this many seconds. */
const MAX_TOE_DIFFERENCE: Readonly<Record<System, number>> = { gps: 7200, qzss: 3600 };
/** The largest allowed errors, in metres and seconds. Live CNAV is within 3.6 m and 4.7 ns of the legacy message. */
export const MAX_ERROR = { position: 10, clock: 15e-9 };

/**
 * Limits in each field's unit: three times the largest difference seen between live CNAV and legacy records. The legacy
 * message has no rates of A and Δn, so their limits, like af1's, are the values that exceed `MAX_ERROR`.
 */
const FIELD_LIMITS: Partial<Record<FieldName, number>> = {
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
  /** The best-fitting record, propagated to the data set's t_oe. */
  readonly expected: DataSet;
  readonly file: string;
  /** Whether the record is the same CNAV data, so that every field must match. */
  readonly isSameData: boolean;
  /** The largest differences in position (metres) and clock (seconds). */
  readonly position: number;
  readonly clock: number;
  /** Seconds by which the set runs ahead of the record along its track. */
  readonly secondsAhead: number;
  readonly isCorrect: boolean;
  readonly wrongFields: readonly FieldName[];
}

/** How far the field may be from the expected value, in its own unit; infinite if it can't be compared. */
export function toleranceOf(name: FieldName, { found, isSameData }: Pick<Comparison, "found" | "isSameData">): number {
  // Allow slightly more than one LSB, because RINEX rounds its values.
  if (isSameData) return 1.02 * fieldOf(name).scale;
  const factor = systemOfName(found.sat) === "qzss" && !SAME_FOR_QZSS.includes(name) ? QZSS_FACTOR : 1;
  return factor * (FIELD_LIMITS[name] ?? Number.POSITIVE_INFINITY);
}

function compareWith(found: DataSet, record: DataSet, file: string): Comparison {
  const isSameData = !record.isLegacy && record.epoch === found.epoch && record.predicted === found.predicted;
  const toMidpoint = (record.epoch - found.epoch) / 2;
  const offsets = [0, -1800, 1800];
  const errors = offsets.map((offset) =>
    addScaled(positionAt(found, toMidpoint + offset), positionAt(record, offset - toMidpoint), -1),
  );
  const position = Math.max(...errors.map(norm));
  const clock = Math.max(
    ...offsets.map((offset) => Math.abs(clockAt(found, toMidpoint + offset) - clockAt(record, offset - toMidpoint))),
  );
  const isWithinLimits = position <= MAX_ERROR.position && clock <= MAX_ERROR.clock;
  const expected = propagate(record, found.epoch);
  const differs = (name: FieldName): boolean => {
    const difference = found[name] - expected[name];
    const size = Math.abs(fieldOf(name).unit === "sc" ? wrapAngle(difference) : difference);
    return size > toleranceOf(name, { found, isSameData });
  };
  const wrongFields = isSameData || !isWithinLimits ? COMPARED_FIELDS.filter(differs) : [];
  const lead = wrapAngle(found.m0 + found.omega - expected.m0 - expected.omega) * SEMICIRCLE;
  const secondsAhead = lead / meanMotion(record, 0);
  const isCorrect = isSameData ? wrongFields.length === 0 : isWithinLimits;
  return { found, expected, file, isSameData, position, clock, secondsAhead, isCorrect, wrongFields };
}

/** Uses the same CNAV data if a file has it, else the best agreeing record, else the nearest. Null if none is near. */
export function compare(found: DataSet, reference: Reference): Comparison | null {
  const records = reference.setsNear(found.sat, found.epoch, MAX_TOE_DIFFERENCE[systemOfName(found.sat)]);
  const toeDistance = ({ record }: { record: DataSet }): number => Math.abs(record.epoch - found.epoch);
  const all = records
    .sort((a, b) => toeDistance(a) - toeDistance(b))
    .map(({ record, file }) => compareWith(found, record, file));
  const candidates = all.some(({ isSameData }) => isSameData) ? all.filter(({ isSameData }) => isSameData) : all;
  const correct = candidates.filter(({ isCorrect }) => isCorrect);
  return minBy(correct, (a, b) => a.position - b.position) ?? candidates[0] ?? null;
}
