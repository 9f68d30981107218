// The usual mistakes of an encoder, and which of them turns the expected bits into those that were found.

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
  /** Null if no usual mistake explains them. */
  readonly sentence: ((file: string) => string) | null;
}

interface Mistake {
  /** The raw value that the mistake would send, before it overflows the field. */
  sends(expected: DataSet): number;
  /** How much the mistake magnifies the uncertainty of the expected value. */
  readonly gain: number;
  /** The other field of a swap, whose uncertainty is then the one that counts. */
  readonly partner?: FieldName;
  sentence(file: string): string;
}

/** A mistake is named only if a wrong guess would fit the bits less often than this. */
const LARGEST_CHANCE = 0.03;
const POWERS = Array.from({ length: 24 }, (_, index) => index + 1).flatMap((power) => [power, -power]);
const SHIFTS = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((bits) => [bits, -bits]);

export function rawOf(set: DataSet, name: FieldName): number {
  return set[name] / fieldOf(name).scale;
}

/** The distance between two raw values in a field of that width, which overflows. */
function distance(a: number, b: number, width: number): number {
  return Math.abs(modulo(a - b + 2 ** (width - 1), 2 ** width) - 2 ** (width - 1));
}

function mistakesIn(name: FieldName, others: readonly FieldName[]): Mistake[] {
  const { scale, width, signed, unit } = fieldOf(name);
  const times = (factor: number, words: string, why: string): Mistake => ({
    sends: (expected) => factor * rawOf(expected, name),
    gain: Math.abs(factor),
    sentence: (file) => `${name} is ${words} the value in ${file}: ${why}`,
  });
  const whole = (reference: (sat: string) => number): Mistake => ({
    sends: (expected) => (expected[name] + reference(expected.sat)) / scale,
    gain: 1,
    sentence: (file) => `${name} is the whole value in ${file}: its reference value has not been taken off`,
  });
  const swaps = others.flatMap((partner) =>
    [scale, fieldOf(partner).scale].map(
      (step): Mistake => ({
        sends: (expected) => expected[partner] / step,
        gain: fieldOf(partner).scale / step,
        partner,
        sentence: (file) => `${name} has the value of ${partner} in ${file}: the two are swapped`,
      }),
    ),
  );
  const signAndMagnitude: Mistake = {
    sends: (expected) => (expected[name] < 0 ? 2 ** (width - 1) : 0) + Math.abs(rawOf(expected, name)),
    gain: 1,
    sentence: (file) =>
      `${name} is the value in ${file} as sign and magnitude, where the message needs two's complement`,
  };
  const inSemicircles = unit.startsWith("sc");
  return [
    { sends: () => 0, gain: 0, sentence: (file) => `${name} is zero: the value in ${file} has not been filled in` },
    times(-1, "minus", "its sign is reversed"),
    times(
      Math.PI,
      "π times",
      inSemicircles ? "radians, where the message needs semicircles" : "it needs no conversion",
    ),
    times(1 / Math.PI, "1/π times", inSemicircles ? "it was divided by π twice" : "this field is not in semicircles"),
    ...(name === "deltaA" ? [whole((sat) => ORBIT_REFERENCES.semiMajorAxis[systemOfName(sat)])] : []),
    ...(name === "deltaOmegaDot" ? [whole(() => ORBIT_REFERENCES.nodeRate)] : []),
    ...(signed ? [signAndMagnitude] : []),
    ...swaps,
    ...POWERS.map((power) =>
      times(
        2 ** power,
        `${power > 0 ? "" : "1/"}${2 ** Math.abs(power)} times`,
        `it was scaled by ${formatScale(scale / 2 ** power)}, where the message needs ${formatScale(scale)}`,
      ),
    ),
  ];
}

/** The largest miss in steps of the field, if the mistake explains the field in every comparison; otherwise null. */
function missOf({ sends, gain, partner }: Mistake, name: FieldName, comparisons: readonly Comparison[]): number | null {
  const { width } = fieldOf(name);
  const source = partner ?? name;
  let chance = 1;
  let largest = 0;
  for (const comparison of comparisons) {
    const slack = gain === 0 ? 0.5 : (gain * toleranceOf(source, comparison)) / fieldOf(source).scale + 1;
    const miss = distance(rawOf(comparison.found, name), sends(comparison.expected), width);
    if (!(miss <= slack)) return null;
    chance *= Math.min(1, (2 * slack) / 2 ** width);
    largest = Math.max(largest, miss);
  }
  return chance < LARGEST_CHANCE ? largest : null;
}

/** Whether the field's bits are `bits` places late, or early if that is negative. Its neighbours' bits are left out. */
function isShifted(name: FieldName, bits: number, comparison: Comparison): boolean {
  const { width, scale } = fieldOf(name);
  const [found, expected] = [comparison.found, comparison.expected].map((set) => rawOf(set, name));
  const slack = toleranceOf(name, comparison) / scale;
  return bits > 0
    ? distance(found, expected / 2 ** bits, width - bits) <= slack / 2 ** bits + 1
    : distance(found / 2 ** -bits, expected, width + bits) <= slack + 1;
}

/** The wrong fields of one message type, if all of its fields from the first of them on are shifted alike. */
function shiftOf(wrong: readonly FieldName[], comparisons: readonly Comparison[]): Diagnosis | null {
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
  return { fields: [first, ...rest], sentence: () => `the fields from ${first} on are ${how}: ${cause}` };
}

/** Sorts the wrong fields of these comparisons by their causes. */
export function diagnose(comparisons: readonly Comparison[]): Diagnosis[] {
  const wrong = COMPARED_FIELDS.filter((name) => comparisons.some((each) => each.wrong.includes(name)));
  const showing = (names: readonly FieldName[]): Comparison[] =>
    comparisons.filter((each) => names.some((name) => each.wrong.includes(name)));
  const explained = new Set<FieldName>();
  const singly = (name: FieldName): Diagnosis[] => {
    if (explained.has(name)) return [];
    const fitting = mistakesIn(
      name,
      COMPARED_FIELDS.filter((other) => other !== name && wrong.includes(other)),
    ).flatMap((mistake) => {
      const miss = missOf(mistake, name, showing([name]));
      return miss === null ? [] : { mistake, miss };
    });
    const best = minBy(fitting, (a, b) => a.miss - b.miss)?.mistake;
    const fields = best?.partner && !explained.has(best.partner) ? [name, best.partner] : [name];
    for (const each of fields) explained.add(each);
    return [{ fields, sentence: best?.sentence ?? null }];
  };
  return groupBy(wrong, typeOf).flatMap((names) => {
    const apart = names.flatMap(singly);
    const isZero = (name: FieldName): boolean => showing([name]).every(({ found }) => found[name] === 0);
    if (names.length > 2 && names.every(isZero))
      return {
        fields: names,
        sentence: (file) => `${names.join(", ")} are zero: the values in ${file} have not been filled in`,
      };
    const isOneCause = apart.length === 1 && apart[0].sentence !== null;
    const unexplained = apart.flatMap(({ fields, sentence }) => (sentence ? [] : fields));
    return (
      (isOneCause ? null : shiftOf(names, showing(names))) ?? [
        ...apart.filter(({ sentence }) => sentence),
        ...(unexplained.length > 0 ? [{ fields: unexplained, sentence: null }] : []),
      ]
    );
  });
}
