import { checkInteger, listOf } from "../util/arguments.js";
import { UsageError } from "../util/errors.js";
import { quoted } from "../util/text.js";

/** The types in which QZSS relays GPS data are left out, since they don't describe the sender's own system. */
const TYPES_BY_NAME = {
  eop: [32],
  utc: [33],
  ephemeris: [10, 11],
  clock: [30, 31, 32, 33, 34, 35, 36, 37, 61],
  almanac: [12, 31, 37],
  text: [15, 36],
} as const;

/** A name for the message types that carry one kind of data. */
export type TypeName = keyof typeof TYPES_BY_NAME;
export type TypesNamed<Name extends TypeName> = (typeof TYPES_BY_NAME)[Name][number];
export const TYPE_NAMES = Object.keys(TYPES_BY_NAME) as TypeName[];

function typesOfItem(item: string): readonly number[] {
  const name = TYPE_NAMES.find((each) => each === item.toLowerCase());
  if (name) return TYPES_BY_NAME[name];
  if (/^\d+$/.test(item) && Number(item) <= 63) return [Number(item)];
  const shown = /^\d+$/.test(item) ? item : quoted(item);
  throw new UsageError(`there is no type ${shown}: types run from 0 to 63, or are named ${TYPE_NAMES.join(", ")}`);
}

/** The distinct types that numbers, names or lists of them stand for. Throws `UsageError` for any other value. */
export function parseTypes(types: number | string | readonly (number | string)[]): number[] {
  const numbers = [types].flat().flatMap((type) => {
    if (typeof type === "string") return listOf(type).flatMap(typesOfItem);
    checkInteger("a type", type, 0, 63);
    return [type];
  });
  return [...new Set(numbers)];
}
