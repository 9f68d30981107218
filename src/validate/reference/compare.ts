// Compares one broadcast data set with the RINEX records whose t_oe is near its own.

import { DATA_SET_KEYS, type DataSet } from "../../messages/data-sets.js";
import type { NumberField } from "../../messages/layout.js";
import { SEMICIRCLE } from "../../messages/orbit.js";
import { type System, systemOfName } from "../../messages/satellite.js";
import { delaysAndIonosphere, ephemeris1, ephemeris2 } from "../../messages/tables.js";
import { asCnav, dataSetFields, propagate, wrapAngle } from "../../navigation/message-fields.js";
import { clockAt, meanMotion, positionAt } from "../../pointing/ephemeris.js";
import { addScaled, norm } from "../../pointing/matrix.js";
import { minBy } from "../../util/collections.js";
import { stepTolerance } from "./fields.js";
import type { Reference } from "./reference.js";

const TABLES = { ...delaysAndIonosphere, ...ephemeris2, ...ephemeris1 };

export type FieldName = keyof DataSet & keyof typeof TABLES;

/** The message fields that a data set holds. `dataSetFields` decides which of them a record determines. */
const SET_FIELDS = DATA_SET_KEYS.filter((name): name is FieldName => name in TABLES);
/** One-bit fields are listed apart, because almost any mistake would explain one bit. */
export const FLAG_FIELDS = SET_FIELDS.filter((name) => fieldOf(name).width === 1);
export const COMPARED_FIELDS = SET_FIELDS.filter((name) => fieldOf(name).width > 1);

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

/** The steps of the legacy message (IS-GPS-200N Tables 20-I and 20-III). A's is that of √A, 2^-19, at GPS's height. */
// biome-ignore format: a table
const LEGACY_STEPS: Partial<Record<FieldName, number>> = {
  deltaA: 0.02, deltaN0: 2 ** -43, m0: 2 ** -31, e: 2 ** -33, omega: 2 ** -31, omega0: 2 ** -31, i0: 2 ** -31,
  deltaOmegaDot: 2 ** -43, i0Dot: 2 ** -43, cis: 2 ** -29, cic: 2 ** -29, crs: 2 ** -5, crc: 2 ** -5,
  cus: 2 ** -29, cuc: 2 ** -29, af0: 2 ** -31, af1: 2 ** -43, af2: 2 ** -55, tGd: 2 ** -31,
};
/** On GPS these outlast a data set, so they must equal those of a nearby record even if its t_oe differs. */
const LASTING_FIELDS: readonly FieldName[] = ["tGd", "l1Health", "l2Health", "l5Health"];

export interface Comparison {
  readonly found: DataSet;
  /** The best-fitting record, propagated to the data set's t_oe. A field that it doesn't determine is NaN. */
  readonly expected: DataSet;
  readonly file: string;
  /** Whether the record is the same data, so that every field must match. */
  readonly isSameData: boolean;
  /** The largest differences in position (metres) and clock (seconds). */
  readonly position: number;
  readonly clock: number;
  /** Seconds by which the set runs ahead of the record along its track. */
  readonly secondsAhead: number;
  readonly wrongFields: readonly FieldName[];
  /** Whether the position or clock is wrong although none of their fields exceeds its limit. */
  readonly isUnexplained: boolean;
}

type Pairing = Pick<Comparison, "found" | "expected" | "isSameData">;

function limitOf(name: FieldName, system: System): number {
  const factor = system === "qzss" && !SAME_FOR_QZSS.includes(name) ? QZSS_FACTOR : 1;
  return factor * (FIELD_LIMITS[name] ?? Number.POSITIVE_INFINITY);
}

/** How far the field may be from the expected value, in its own unit; infinite if it can't be compared. */
export function toleranceOf(name: FieldName, { found, expected, isSameData }: Pairing): number {
  const system = systemOfName(found.sat);
  if (!isSameData && !(system === "gps" && LASTING_FIELDS.includes(name))) return limitOf(name, system);
  return stepTolerance((expected.isLegacy && LEGACY_STEPS[name]) || fieldOf(name).scale);
}

function differs(name: FieldName, pairing: Pairing): boolean {
  // GPS marks L5 unhealthy on air, and simulators clear that flag so that receivers use the signal.
  if (name === "l5Health" && pairing.found.l5Health === 0) return false;
  const difference = pairing.found[name] - pairing.expected[name];
  return Math.abs(fieldOf(name).unit === "sc" ? wrapAngle(difference) : difference) > toleranceOf(name, pairing);
}

function expectedFrom(record: DataSet, epoch: number): DataSet {
  const expected = { ...propagate(record, epoch) };
  const fields = dataSetFields(expected);
  for (const name of SET_FIELDS) expected[name] = fields[name] ?? Number.NaN;
  return expected;
}

function isSameUpload(found: DataSet, record: DataSet): boolean {
  return !record.isLegacy && record.epoch === found.epoch && record.predicted === found.predicted;
}

/** On air, QZSS's legacy and CNAV messages have different values under one t_oe. GPS's never share a t_oe. */
function isSameDataAs(found: DataSet, record: DataSet): boolean {
  return systemOfName(found.sat) === "gps" ? asCnav(record).epoch === found.epoch : isSameUpload(found, record);
}

function compareWith(found: DataSet, record: DataSet, file: string): Comparison {
  const toMidpoint = (record.epoch - found.epoch) / 2;
  const offsets = [0, -1800, 1800];
  const errors = offsets.map((offset) =>
    addScaled(positionAt(found, toMidpoint + offset), positionAt(record, offset - toMidpoint), -1),
  );
  const position = Math.max(...errors.map(norm));
  const clock = Math.max(
    ...offsets.map((offset) => Math.abs(clockAt(found, toMidpoint + offset) - clockAt(record, offset - toMidpoint))),
  );
  const expected = expectedFrom(record, found.epoch);
  const isSameData = isSameDataAs(found, record);
  const isBeyondLimits = !isSameData && !(position <= MAX_ERROR.position && clock <= MAX_ERROR.clock);
  const names = isSameData ? SET_FIELDS : SET_FIELDS.filter((name) => isBeyondLimits && name in FIELD_LIMITS);
  const wrongFields = names.filter((name) => differs(name, { found, expected, isSameData }));
  const lead = wrapAngle(found.m0 + found.omega - expected.m0 - expected.omega) * SEMICIRCLE;
  const secondsAhead = lead / meanMotion(record, 0);
  const isUnexplained = isBeyondLimits && wrongFields.length === 0;
  return { found, expected, file, isSameData, position, clock, secondsAhead, wrongFields, isUnexplained };
}

/** Adds the lasting fields that no nearby record agrees with. */
function withLastingFields(best: Comparison, all: readonly Comparison[]): Comparison {
  const expected = { ...best.expected };
  const wrong = LASTING_FIELDS.filter((name) => {
    const determining = all.filter((each) => !Number.isNaN(each.expected[name]));
    if (determining.length === 0 || !determining.every((each) => differs(name, each))) return false;
    expected[name] = determining[0].expected[name];
    return true;
  });
  return { ...best, expected, wrongFields: [...best.wrongFields, ...wrong] };
}

/** Uses the same data if a file has it, else the best agreeing record, else the nearest. Null if none is near. */
export function compare(found: DataSet, reference: Reference): Comparison | null {
  const near = reference.setsNear(found.sat, found.epoch, MAX_TOE_DIFFERENCE[systemOfName(found.sat)]);
  for (const isSame of [isSameUpload, isSameDataAs]) {
    const same = near.filter(({ record }) => isSame(found, record));
    const comparisons = same.map(({ record, file }) => compareWith(found, record, file));
    if (same.length > 0) return minBy(comparisons, (a, b) => a.wrongFields.length - b.wrongFields.length);
  }
  if (near.length === 0) return null;
  const toeDistance = ({ record }: { record: DataSet }): number => Math.abs(record.epoch - found.epoch);
  const all = near
    .sort((a, b) => toeDistance(a) - toeDistance(b))
    .map(({ record, file }) => compareWith(found, record, file));
  const correct = all.filter(({ wrongFields, isUnexplained }) => wrongFields.length === 0 && !isUnexplained);
  return withLastingFields(minBy(correct, (a, b) => a.position - b.position) ?? all[0], all);
}

/** The comparison with another satellite's record that has the data set's orbit; null if there is none. */
export function findOtherSatellite(found: DataSet, reference: Reference): Comparison | null {
  const system = systemOfName(found.sat);
  const maxSeconds = MAX_TOE_DIFFERENCE[system];
  const isNearEccentricity = (e: number): boolean => Math.abs(e - found.e) <= limitOf("e", system);
  const matches = reference.files.flatMap(({ name, sets }) =>
    sets.satellites
      .filter((sat) => sat !== found.sat && systemOfName(sat) === system)
      .filter((sat) => sets.valuesOf("e", sat, found.epoch, maxSeconds).some(isNearEccentricity))
      .flatMap((sat) => sets.setsOf(sat, found.epoch, maxSeconds))
      .map((record) => compareWith(found, record, name))
      .filter(({ position }) => position <= MAX_ERROR.position),
  );
  return minBy(matches, (a, b) => a.position - b.position);
}
