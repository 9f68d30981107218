// Run-time checks of arguments, since a JavaScript caller may pass anything.

import { UsageError } from "./errors.js";
import { printable, quoted } from "./text.js";

/** Returns the choice that matches `value`, ignoring case. Throws `UsageError` if there is none. */
export function choiceOf<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const chosen = choices.find((choice) => choice.toLowerCase() === String(value).trim().toLowerCase());
  if (chosen) return chosen;
  throw new UsageError(`${name} can't be ${quoted(String(value))}; choose from ${choices.join(", ")}`);
}

export function checkInteger(name: string, value: number | undefined, min: number, max: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  throw new UsageError(`${name} is a whole number from ${min} to ${max}, not ${value}`);
}

/** Describes a value's type for an error message: "null", "a number", "a URL". */
function describeType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const name = typeof value === "object" ? (value.constructor?.name ?? "Object") : typeof value;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${printable(name === "Object" ? "object" : name)}`;
}

export function wrongTypeError(expected: string, value: unknown): UsageError {
  return new UsageError(`expected ${expected}; got ${describeType(value)}`);
}

/** Whether the value is of that built-in class, even from another frame or realm. */
export function isBuiltIn(value: unknown, name: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

/** Data in memory: bytes in any buffer or view, or text. */
export type Chunk = ArrayBufferLike | ArrayBufferView | string;

/** Converts a `Chunk` to a plain Uint8Array, since one array type keeps the readers fast. Null for other values. */
export function bytesOf(value: unknown): Uint8Array | null {
  if (typeof value === "string") return new TextEncoder().encode(value);
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = isBuiltIn(value, "ArrayBuffer") || isBuiltIn(value, "SharedArrayBuffer");
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : null;
}

export function requireBytes(value: unknown): Uint8Array {
  const bytes = bytesOf(value);
  if (!bytes) throw wrongTypeError("a Uint8Array, an ArrayBuffer or a string", value);
  return bytes;
}

/** Splits at commas, semicolons and spaces. A list with no item gives one empty item, for the caller to refuse. */
export function splitList(text: string): string[] {
  // A satellite may be written with a space, as "G 3" is in RINEX 2.
  return text.match(/[GJ] \d+(?![^\s,;])|[^\s,;]+/gi) ?? [""];
}

/** Accepts names as an array, or as one string with commas or spaces between them. */
export function listOf(value: string | readonly string[] | undefined): string[] {
  if (value === undefined || value === null) return [];
  const items: unknown[] = typeof value === "object" && Symbol.iterator in value ? [...value] : [value];
  return items.flatMap((item) => {
    if (typeof item !== "string" && typeof item !== "number") throw wrongTypeError("a name, or a list of names", item);
    return splitList(String(item));
  });
}

export function checkBetween(name: string, value: number, min: number, max: number, unit: string): void {
  if (typeof value === "number" && value >= min && value <= max) return;
  throw new UsageError(`${name} is in ${unit}, from ${min} to ${max}, not ${printable(String(value))}`);
}

/** The broadcast fields behind the keys of an Earth orientation result, by the key in lower case. */
const FIELDS_OF_RESULTS = new Map([
  ["xp", "pmX"],
  ["yp", "pmY"],
  ...["ut1", "dut1", "ut1minusutc", "ut1minusgps"].map((key) => [key, "deltaUt1"] as const),
]);

/** An error message for the first unknown field name, or null. The valid names are too many to list in it. */
export function unknownFieldMessage(names: readonly string[], known: readonly string[]): string | null {
  const unknownName = names.find((name) => !known.includes(name));
  if (unknownName === undefined) return null;
  const field = FIELDS_OF_RESULTS.get(unknownName.toLowerCase());
  if (field)
    return `no message has a field ${quoted(unknownName)}; the broadcast field is ${field}, and cnav ut1 gives the value at any time`;
  const suggestion = known.find((name) => name.toLowerCase() === unknownName.toLowerCase().replaceAll("_", ""));
  return `no message has a field ${quoted(unknownName)}; ${suggestion ? `there is ${suggestion}` : "docs/fields.md lists them"}`;
}
