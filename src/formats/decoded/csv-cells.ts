import { fieldError } from "../../messages/encode.js";
import type { Field, NumberField } from "../../messages/layout.js";
import { LAST_WEEK, WEEK } from "../../time/gps-time.js";
import { DataError } from "../../util/errors.js";
import { csvText, quoted } from "../../util/text.js";
import { plainText } from "../scanning/lines.js";
import { plainNumber } from "../scanning/spreadsheet.js";

// From CSV cells, as a spreadsheet may have saved them, to the values of a message's fields.

const TRUTHS: Readonly<Record<string, boolean>> = {
  true: true,
  false: false,
  "1": true,
  "0": false,
  wahr: true,
  falsch: false,
  vrai: true,
  faux: false,
};
/** The keys beside a type's fields that reach the thousands. */
const LARGEST: Readonly<Record<string, number>> = {
  week: LAST_WEEK,
  tow: WEEK,
  towCount: 2 ** 17,
  listRank: Number.POSITIVE_INFINITY,
  ismCrc: 2 ** 32,
};
/** A spreadsheet keeps this many digits of what it takes for a number. */
const SPREADSHEET_DIGITS = 15;
/** A value with fewer digits than this is taken for an edit, even where the original would round to it. */
const ROUNDED_DIGITS = 3;

function lostDigits(name: string, cell: string, remedy = ""): DataError {
  return new DataError(
    `${name} is ${quoted(cell)}, which has lost digits; ${remedy}open the column as text, or delete it to keep the bits of hex`,
  );
}

/** A cell that is not a number stays text, and the encoder then refuses it. */
function numberOf(cell: string): number | string {
  const plain = plainNumber(cell);
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : cell;
}

/** One mark before three digits is a thousands mark, but "600,000" may also be 600 to three places. */
function wholeNumber(name: string, cell: string, most: number, original: unknown): number | string {
  const [, thousands, rest] = /^(-?[1-9]\d{0,2})[.,](\d{3})$/.exec(cell) ?? [];
  if (!thousands) return numberOf(cell);
  const [small, large] = [Number(thousands), Number(thousands + rest)];
  if (rest !== "000" || large === original) return large;
  if (small === original || Math.abs(large) > most) return small;
  throw new DataError(`${name} is ${quoted(cell)}, which could be ${small} or ${large}; write it with no mark`);
}

function measured(name: string, cell: string, { scale, width }: NumberField, original: unknown): number | string {
  if (scale >= 1) return wholeNumber(name, cell, scale * 2 ** width, original);
  const value = numberOf(cell);
  if (typeof value !== "number" || typeof original !== "number" || Math.abs(value - original) < scale / 2) return value;
  const digits = cell.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
  if (digits >= ROUNDED_DIGITS && digits <= SPREADSHEET_DIGITS && Number(original.toPrecision(digits)) === value)
    throw lostDigits(name, cell, "if that is meant, add zeros to it; else ");
  return value;
}

/** Zeros in front are all that can be put back. */
function binaryDigits(name: string, cell: string, width: number, original: unknown): string {
  const digits = cell.replace(/^'/, "");
  const significant = digits.replace(/^0+/, "");
  const isRounded =
    digits.padStart(width, "0") !== original &&
    /^0+$/.test(significant.slice(SPREADSHEET_DIGITS)) &&
    Math.abs(Number(digits) / Number(original) - 1) < 1e-13;
  if (/^[\d.,]+e\+?\d+$/i.test(digits) || isRounded) throw lostDigits(name, cell);
  return /^[01]+$/.test(digits) ? digits.padStart(width, "0") : digits;
}

function textOf(cell: string, original: unknown): string {
  if (typeof original === "string" && csvText(original).trim() === cell.trim()) return original;
  return cell
    .replace(/^'(?=\s*[=+\-@])/, "")
    .replace(/\\u00([0-9a-f]{2})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function packetsOf(name: string, cell: string): unknown {
  try {
    return JSON.parse(cell);
  } catch {
    throw fieldError(name, cell, "a list in JSON");
  }
}

/** For keys beside the type's fields. `original` is the value in the row's `hex`. */
export function headerValue(name: string, cell: string, original?: unknown): unknown {
  if (name === "alert") return Object.hasOwn(TRUTHS, cell.toLowerCase()) ? TRUTHS[cell.toLowerCase()] : cell;
  if (name === "convention") return cell.toLowerCase();
  if (name === "signal") return cell.toUpperCase();
  if (["sat", "hex", "reserved"].includes(name)) return cell;
  return wholeNumber(name, cell, LARGEST[name] ?? 0, original);
}

/** `original` is the value in the row's `hex`. Throws `DataError` where that shows digits to have been lost. */
export function fieldValue(name: string, field: Field, cell: string, original: unknown): unknown {
  if (field.kind === "text") return textOf(cell, original);
  if (field.kind === "packets") return packetsOf(name, cell);
  return field.kind === "number"
    ? measured(name, plainText(cell).trim(), field, original)
    : binaryDigits(name, plainText(cell).trim(), field.width, original);
}
