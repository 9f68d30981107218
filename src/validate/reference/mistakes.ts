// Finds the common encoder mistake that turns the expected bits into the bits that were received.

import type { DataSet } from "../../messages/data-sets.js";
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
  /** The raw value that the mistake would send, before it overflows the field. */
  rawValue(expected: DataSet): number;
  /** How much the mistake magnifies the uncertainty of the expected value. */
  readonly gain: number;
  /** For a swap, the other field. Its tolerance applies instead of this field's. */
  readonly partner?: FieldName;
  describe(file: string): string;
}

/** A mistake is reported only if the probability that it fits the bits by chance is below this. */
const MAX_CHANCE_FIT = 0.03;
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
    rawValue: (expected) => factor * rawOf(expected, name),
    gain: Math.abs(factor),
    describe: (file) => `${name} is ${words} the value in ${file}: ${why}`,
  });
  const notSubtracted = (reference: (sat: string) => number): Mistake => ({
    rawValue: (expected) => (expected[name] + reference(expected.sat)) / scale,
    gain: 1,
    describe: (file) => `${name} is the full value in ${file}: its reference value was not subtracted`,
  });
  const swaps = others.flatMap((partner) =>
    [scale, fieldOf(partner).scale].map(
      (step): Mistake => ({
        rawValue: (expected) => expected[partner] / step,
        gain: fieldOf(partner).scale / step,
        partner,
        describe: (file) => `${name} has the value of ${partner} in ${file}: the two are swapped`,
      }),
    ),
  );
  const signAndMagnitude: Mistake = {
    rawValue: (expected) => (expected[name] < 0 ? 2 ** (width - 1) : 0) + Math.abs(rawOf(expected, name)),
    gain: 1,
    describe: (file) => `${name} is the value in ${file} as sign and magnitude, instead of two's complement`,
  };
  const isAngle = unit.startsWith("sc");
  return [
    { rawValue: () => 0, gain: 0, describe: (file) => `${name} is zero: the value in ${file} has not been filled in` },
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

/** The largest residual in LSBs, if the mistake explains the field in every comparison; otherwise null. */
function residualOf(mistake: Mistake, name: FieldName, comparisons: readonly Comparison[]): number | null {
  const { rawValue, gain, partner } = mistake;
  const { width } = fieldOf(name);
  const source = partner ?? name;
  let chance = 1;
  let largest = 0;
  for (const comparison of comparisons) {
    const tolerance = gain === 0 ? 0.5 : (gain * toleranceOf(source, comparison)) / fieldOf(source).scale + 1;
    const residual = distance(rawOf(comparison.found, name), rawValue(comparison.expected), width);
    if (!(residual <= tolerance)) return null;
    chance *= Math.min(1, (2 * tolerance) / 2 ** width);
    largest = Math.max(largest, residual);
  }
  return chance < MAX_CHANCE_FIT ? largest : null;
}

/** Whether the field is `bits` bits late (early if negative). Bits shifted in from a neighbour are ignored. */
function isShifted(name: FieldName, bits: number, comparison: Comparison): boolean {
  const { width, scale } = fieldOf(name);
  const [found, expected] = [comparison.found, comparison.expected].map((set) => rawOf(set, name));
  const tolerance = toleranceOf(name, comparison) / scale;
  return bits > 0
    ? distance(found, expected / 2 ** bits, width - bits) <= tolerance / 2 ** bits + 1
    : distance(found / 2 ** -bits, expected, width + bits) <= tolerance + 1;
}

/** Diagnoses a bit shift: every field after the first wrong one in a message type is shifted by the same amount. */
function diagnoseShift(wrong: readonly FieldName[], comparisons: readonly Comparison[]): Diagnosis | null {
  const [first, ...rest] = wrong.toSorted((a, b) => fieldOf(a).start - fieldOf(b).start);
  const later = COMPARED_FIELDS.filter(
    (name) => typeOf(name) === typeOf(first) && fieldOf(name).start > fieldOf(first).start,
  );
  const explains = (bits: number): boolean =>
    comparisons.every((each) =>
      later.every((name) => Number.isNaN(each.found[name] + each.expected[name]) || isShifted(name, bits, each)),
    );
  const bits = rest.length > 0 ? SHIFTS.find(explains) : undefined;
  if (bits === undefined) return null;
  const how = `${counted(Math.abs(bits), "bit")} too ${bits > 0 ? "late" : "early"}`;
  const cause = `it, or a field before it, is too ${bits > 0 ? "wide" : "narrow"}`;
  return { fields: [first, ...rest], describe: () => `the fields from ${first} on are ${how}: ${cause}` };
}

/** Groups the wrong fields of these comparisons by cause. */
export function diagnose(comparisons: readonly Comparison[]): Diagnosis[] {
  const wrong = COMPARED_FIELDS.filter((name) => comparisons.some((each) => each.wrongFields.includes(name)));
  const withWrong = (names: readonly FieldName[]): Comparison[] =>
    comparisons.filter((each) => names.some((name) => each.wrongFields.includes(name)));
  const explained = new Set<FieldName>();
  const diagnoseField = (name: FieldName): Diagnosis[] => {
    if (explained.has(name)) return [];
    const others = wrong.filter((other) => other !== name);
    const fitting = candidateMistakes(name, others).flatMap((mistake) => {
      const residual = residualOf(mistake, name, withWrong([name]));
      return residual === null ? [] : { mistake, residual };
    });
    const best = minBy(fitting, (a, b) => a.residual - b.residual)?.mistake;
    const fields = best?.partner && !explained.has(best.partner) ? [name, best.partner] : [name];
    for (const each of fields) explained.add(each);
    return [{ fields, describe: best?.describe ?? null }];
  };
  return groupBy(wrong, typeOf).flatMap((names) => {
    const separate = names.flatMap(diagnoseField);
    const isZero = (name: FieldName): boolean => withWrong([name]).every(({ found }) => found[name] === 0);
    if (names.length > 2 && names.every(isZero))
      return {
        fields: names,
        describe: (file) => `${names.join(", ")} are zero: the values in ${file} have not been filled in`,
      };
    const isOneCause = separate.length === 1 && separate[0].describe !== null;
    const unexplained = separate.flatMap(({ fields, describe }) => (describe ? [] : fields));
    const shift = isOneCause ? null : diagnoseShift(names, withWrong(names));
    if (shift) return shift;
    const diagnosed = separate.filter(({ describe }) => describe);
    return unexplained.length > 0 ? [...diagnosed, { fields: unexplained, describe: null }] : diagnosed;
  });
}
