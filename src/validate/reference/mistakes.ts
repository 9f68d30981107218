// Finds the common encoder mistake that turns the expected bits into the bits that were received.

import { type DataSet, ORBIT_FIELDS } from "../../messages/data-sets.js";
import { formatScale } from "../../messages/layout.js";
import { ORBIT_REFERENCES } from "../../messages/orbit.js";
import { systemOfName } from "../../messages/satellite.js";
import { modulo } from "../../time/gps-time.js";
import { groupBy, minBy } from "../../util/collections.js";
import { counted } from "../../util/text.js";
import { COMPARED_FIELDS, type Comparison, type FieldName, fieldOf, toleranceOf, typeOf } from "./compare.js";

/** One or more wrong fields with one cause. */
export interface Diagnosis {
  readonly fields: readonly FieldName[];
  /** Describes the cause; null if no common mistake explains the fields. */
  readonly describe: ((file: string) => string) | null;
}

interface Mistake {
  /** The raw value that the mistake would send for a correct raw value, before it overflows the field. */
  apply(raw: number, sat: string): number;
  /** The factor by which the mistake multiplies the value. */
  readonly gain: number;
  /** For a swap, the other field, whose correct value is the input of `apply`. */
  readonly partner?: FieldName;
  describe(file: string): string;
}

/** A diagnosis with an estimate of the probability that unrelated values would fit it as well. */
interface Fit extends Diagnosis {
  readonly chance: number;
}

/** A mistake is reported only if the probability that it fits the bits by chance is at most this. */
const MAX_CHANCE = 0.01;
/** With this many unexplained fields the data may be unrelated to the record, and some field would fit by chance. */
const MIN_UNRELATED_FIELDS = 4;
const MAX_CHANCE_IF_UNRELATED = 1e-7;
/** An inexact match counts this many times less, since one of the many mistakes is often near any value. */
const INEXACT_PENALTY = 10;
/** The relative precision of a value in RINEX, which has 12 digits. */
const RINEX_PRECISION = 1e-11;
const POWERS = Array.from({ length: 24 }, (_, index) => index + 1).flatMap((power) => [power, -power]);
const SHIFTS = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((bits) => [bits, -bits]);

export function rawOf(set: DataSet, name: FieldName): number {
  return set[name] / fieldOf(name).scale;
}

/** The distance between two raw values, modulo 2^width. */
function distance(a: number, b: number, width: number): number {
  return Math.abs(modulo(a - b + 2 ** (width - 1), 2 ** width) - 2 ** (width - 1));
}

function candidateMistakes(name: FieldName, others: readonly FieldName[]): Mistake[] {
  const { scale, width, signed, unit } = fieldOf(name);
  const scaledBy = (factor: number, words: string, why: string): Mistake => ({
    apply: (raw) => factor * raw,
    gain: Math.abs(factor),
    describe: (file) => `${name} is ${words} the value in ${file}: ${why}`,
  });
  const notSubtracted = (reference: (sat: string) => number): Mistake => ({
    apply: (raw, sat) => raw + reference(sat) / scale,
    gain: 1,
    describe: (file) => `${name} is the full value in ${file}: its reference value was not subtracted`,
  });
  const swaps = others.flatMap((partner) =>
    [scale, fieldOf(partner).scale].map(
      (step): Mistake => ({
        apply: (raw) => (raw * fieldOf(partner).scale) / step,
        gain: fieldOf(partner).scale / step,
        partner,
        describe: (file) => `${name} has the value of ${partner} in ${file}: the two are swapped`,
      }),
    ),
  );
  const signAndMagnitude: Mistake = {
    apply: (raw) => (raw < 0 ? 2 ** (width - 1) : 0) + Math.abs(raw),
    gain: 1,
    describe: (file) => `${name} is the value in ${file} as sign and magnitude, instead of two's complement`,
  };
  const isAngle = unit.startsWith("sc");
  return [
    scaledBy(-1, "minus", "its sign is reversed"),
    scaledBy(Math.PI, "π times", isAngle ? "radians, where the message needs semicircles" : "it needs no conversion"),
    scaledBy(1 / Math.PI, "1/π times", isAngle ? "it was divided by π twice" : "this field is not in semicircles"),
    ...(name === "deltaA" ? [notSubtracted((sat) => ORBIT_REFERENCES.semiMajorAxis[systemOfName(sat)])] : []),
    ...(name === "deltaOmegaDot" ? [notSubtracted(() => ORBIT_REFERENCES.nodeRate)] : []),
    ...(signed ? [signAndMagnitude] : []),
    ...swaps,
    ...POWERS.map((power) =>
      scaledBy(
        2 ** power,
        `${power > 0 ? "" : "1/"}${2 ** Math.abs(power)} times`,
        `it was scaled by ${formatScale(scale / 2 ** power)}, where the message needs ${formatScale(scale)}`,
      ),
    ),
  ];
}

/** Whether the set is another fit of the record's orbit, as live CNAV is of a legacy record, rather than a copy of it. */
function isSeparateFit({ found, expected, isSameData, wrongFields }: Comparison): boolean {
  const correct = ORBIT_FIELDS.filter((name) => !wrongFields.includes(name));
  const differing = correct.filter((name) => Math.abs(rawOf(found, name) - rawOf(expected, name)) > 1);
  return !isSameData && differing.length > correct.length / 2;
}

/**
 * The probability that unrelated bits would match the mistake as closely; NaN if it does not give the bits that were
 * found. An encoder may round or truncate, before or after the mistake. In a separate fit, the mistake's input is known
 * only to within the field's tolerance.
 */
function chanceOf({ apply, gain, partner }: Mistake, name: FieldName, comparison: Comparison): number {
  const { found, expected } = comparison;
  const source = partner ?? name;
  const correct = rawOf(expected, source);
  const sent = Math.round(rawOf(found, name));
  const residualOf = (value: number): number => distance(sent, value, fieldOf(name).width);
  const values = [correct, Math.round(correct), Math.trunc(correct)].map((raw) => apply(raw, expected.sat));
  const precision = gain * Math.abs(correct) * RINEX_PRECISION;
  if (values.some((value) => residualOf(value) < (Number.isInteger(value) ? 0.5 : 1) + precision))
    return chanceOfMatching([sent], Math.max(1, gain));
  const residual = residualOf(values[0]);
  const tolerance = (gain * toleranceOf(source, comparison)) / fieldOf(source).scale;
  if (!(residual <= tolerance && isSeparateFit(comparison))) return Number.NaN;
  return chanceOfMatching([sent], INEXACT_PENALTY * Math.max(gain, 2 * residual + 1));
}

/**
 * The probability of matching all these raw values by chance. Real values fill little of their fields' ranges, so each
 * counts by its own size, in units of `step`.
 */
function chanceOfMatching(values: readonly number[], step: number): number {
  return values.reduce((chance, raw) => chance * Math.min(1, step / (2 * Math.abs(raw) + 1)), 1);
}

/** One comparison for each pair of values that the field has, since a repeat is no further evidence. */
function distinct(comparisons: readonly Comparison[], name: FieldName): Comparison[] {
  return [...new Map(comparisons.map((each) => [`${each.found[name]} ${each.expected[name]}`, each])).values()];
}

/** The mistakes that reproduce the field in every comparison that has it wrong. */
function fitsOf(name: FieldName, others: readonly FieldName[], comparisons: readonly Comparison[]): Fit[] {
  const wrong = distinct(withWrong(comparisons, [name]), name);
  if (wrong.every(({ found }) => found[name] === 0)) return [zeroFit([name])];
  return candidateMistakes(name, others).flatMap((mistake) => {
    const { partner, describe } = mistake;
    const chance = wrong.reduce((product, each) => product * chanceOf(mistake, name, each), 1);
    return Number.isNaN(chance) ? [] : { fields: partner ? [name, partner] : [name], describe, chance };
  });
}

/** Zero is a common value in real data, so it is the weakest evidence that is accepted. */
function zeroFit(fields: readonly FieldName[]): Fit {
  const describe = (file: string): string =>
    fields.length > 1
      ? `${fields.join(", ")} are zero: the values in ${file} have not been filled in`
      : `${fields[0]} is zero: the value in ${file} has not been filled in`;
  return { fields, describe, chance: MAX_CHANCE ** fields.length };
}

function withWrong(comparisons: readonly Comparison[], names: readonly FieldName[]): Comparison[] {
  return comparisons.filter((each) => names.some((name) => each.wrongFields.includes(name)));
}

/** The bits of a raw value, each with its position in the message. */
function bitsOf(name: FieldName, raw: number): [position: number, bit: string][] {
  const { start, width } = fieldOf(name);
  const digits = modulo(Math.round(raw), 2 ** width)
    .toString(2)
    .padStart(width, "0");
  return [...digits].map((bit, index) => [start + index, bit]);
}

/** Whether every expected bit of these fields is found `shift` bits later, wherever that is still within them. */
function isShifted(names: readonly FieldName[], shift: number, { found, expected }: Comparison): boolean {
  const known = (set: DataSet): FieldName[] => names.filter((name) => !Number.isNaN(rawOf(set, name)));
  const sent = new Map(known(found).flatMap((name) => bitsOf(name, rawOf(found, name))));
  return known(expected).every((name) =>
    [Math.floor, Math.ceil].some((round) =>
      bitsOf(name, round(rawOf(expected, name))).every(
        ([position, bit]) => (sent.get(position + shift) ?? bit) === bit,
      ),
    ),
  );
}

/** Fits a bit shift: the first wrong field of a message type and all that follow it are moved by the same amount. */
function fitShift(wrong: readonly FieldName[], comparisons: readonly Comparison[]): Fit | null {
  const fields = wrong.toSorted((a, b) => fieldOf(a).start - fieldOf(b).start);
  const [first] = fields;
  const moved = COMPARED_FIELDS.filter(
    (name) => typeOf(name) === typeOf(first) && fieldOf(name).start >= fieldOf(first).start,
  );
  const shift = SHIFTS.find((bits) => comparisons.every((each) => isShifted(moved, bits, each)));
  if (fields.length < 2 || shift === undefined) return null;
  const values = fields.flatMap((name) =>
    distinct(withWrong(comparisons, [name]), name).map(({ expected }) => rawOf(expected, name)),
  );
  const chance = chanceOfMatching(values, 2 ** Math.abs(shift));
  const how = `${counted(Math.abs(shift), "bit")} too ${shift > 0 ? "late" : "early"}`;
  const cause = `it, or a field before it, is too ${shift > 0 ? "wide" : "narrow"}`;
  return { fields, chance, describe: () => `the fields from ${first} on are ${how}: ${cause}` };
}

/** The mistakes that reproduce the wrong fields with at most the given chance. No field is in two of them. */
function bestFits(wrong: readonly FieldName[], comparisons: readonly Comparison[], maxChance: number): Fit[] {
  const othersOf = (name: FieldName): FieldName[] => wrong.filter((other) => other !== name);
  const fits = new Map(wrong.map((name) => [name, fitsOf(name, othersOf(name), comparisons)]));
  // A swap has to reproduce both of its fields.
  const withReverse = (fit: Fit): Fit[] => {
    const [name, partner] = fit.fields;
    if (!partner) return [fit];
    const reverse = fits.get(partner)?.find(({ fields }) => fields[1] === name);
    return reverse ? [{ ...fit, chance: fit.chance * reverse.chance }] : [];
  };
  const chosen: Fit[] = [];
  const isAcceptable = ({ fields, chance }: Fit): boolean =>
    chance <= maxChance && !chosen.some((other) => other.fields.some((name) => fields.includes(name)));
  for (const names of groupBy(wrong, typeOf)) {
    const isAllZero = names.every((name) => withWrong(comparisons, [name]).every(({ found }) => found[name] === 0));
    const common = names.length > 2 && isAllZero ? zeroFit(names) : fitShift(names, withWrong(comparisons, names));
    if (common && isAcceptable(common)) chosen.push(common);
    for (const name of names) {
      const candidates = (fits.get(name) ?? []).flatMap(withReverse).filter(isAcceptable);
      const best = minBy(candidates, (a, b) => a.chance - b.chance);
      if (best) chosen.push(best);
    }
  }
  return chosen;
}

/** Groups the wrong fields of these comparisons by cause. A cause is named only if it reproduces the bits. */
export function diagnose(comparisons: readonly Comparison[]): Diagnosis[] {
  const wrong = COMPARED_FIELDS.filter((name) => comparisons.some((each) => each.wrongFields.includes(name)));
  const unexplainedBy = (fits: readonly Fit[]): FieldName[] =>
    wrong.filter((name) => !fits.some(({ fields }) => fields.includes(name)));
  let fits = bestFits(wrong, comparisons, MAX_CHANCE);
  if (unexplainedBy(fits).length >= MIN_UNRELATED_FIELDS) fits = bestFits(wrong, comparisons, MAX_CHANCE_IF_UNRELATED);
  const unexplained = groupBy(unexplainedBy(fits), typeOf).map((fields) => ({ fields, describe: null }));
  return [...fits, ...unexplained].sort((a, b) => typeOf(a.fields[0]) - typeOf(b.fields[0]));
}
