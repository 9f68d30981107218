// Checks of what callers pass, since plain JavaScript may pass anything.

import { UsageError } from "./errors.js";
import { printable, quoted } from "./text.js";

/** The choice that the value names, in any letter case. */
export function choiceOf<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  const chosen = choices.find((choice) => choice.toLowerCase() === String(value).trim().toLowerCase());
  if (chosen) return chosen;
  throw new UsageError(`${name} can't be ${quoted(String(value))}; choose from ${choices.join(", ")}`);
}

export function checkInteger(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new UsageError(`${name} is a whole number from ${least} to ${most}, not ${value}`);
}

/** "null", "a number", "a URL": what a caller passed, for an error message. */
function kindOfValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const name = typeof value === "object" ? (value.constructor?.name ?? "Object") : typeof value;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${printable(name === "Object" ? "object" : name)}`;
}

export function wrongTypeError(wanted: string, value: unknown): UsageError {
  return new UsageError(`expected ${wanted}; got ${kindOfValue(value)}`);
}

/** Whether the value is of that built-in class, even from another frame or realm. */
export function isBuiltIn(value: unknown, name: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

/** Content that is at hand: bytes in any buffer or view, or text. */
export type Chunk = ArrayBufferLike | ArrayBufferView | string;

/** A plain view, whatever came in, keeps the readers' loops fast. Null for what is no chunk. */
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

/** A list of names, given as a list or as one text with commas. */
export function listOf(value: string | readonly string[] | undefined): string[] {
  if (value === undefined || value === null) return [];
  const items: unknown[] = typeof value === "object" && Symbol.iterator in value ? [...value] : [value];
  return items.flatMap((item) => {
    if (typeof item !== "string" && typeof item !== "number") throw wrongTypeError("a name, or a list of names", item);
    return String(item)
      .split(",")
      .map((name) => name.trim());
  });
}

export function checkBetween(name: string, value: number, least: number, most: number, unit: string): void {
  if (typeof value === "number" && value >= least && value <= most) return;
  throw new UsageError(`${name} is in ${unit}, from ${least} to ${most}, not ${printable(String(value))}`);
}

/** For names of message fields, which are too many to list: what is wrong with the first unknown one, or null. */
export function unknownKeyAmong(names: readonly string[], known: readonly string[]): string | null {
  const wrong = names.find((name) => !known.includes(name));
  if (wrong === undefined) return null;
  const meant = known.find((name) => name.toLowerCase() === wrong.toLowerCase().replaceAll("_", ""));
  return `no message has a field ${quoted(wrong)}; ${meant ? `there is ${meant}` : "docs/fields.md lists them"}`;
}
