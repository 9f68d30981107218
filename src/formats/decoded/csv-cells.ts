import { fieldError } from "../../messages/encode.js";
import type { Field, NumberField } from "../../messages/layout.js";
import { LAST_WEEK, WEEK } from "../../time/gps-time.js";
import { DataError } from "../../util/errors.js";
import { csvText, quoted } from "../../util/text.js";
import { plainText } from "../scanning/lines.js";
import { plainNumber } from "../scanning/spreadsheet.js";

// Converts CSV cells to field values, allowing for the changes that a spreadsheet makes when it saves them.

/** Spreadsheets write booleans in the user's language. */
const TRUE_WORDS = ["true", "1", "wahr", "vrai"];
const FALSE_WORDS = ["false", "0", "falsch", "faux"];
/** The maximum values of the keys that are not message fields and can exceed 999. */
const MAX_VALUES: Readonly<Record<string, number>> = {
  week: LAST_WEEK,
  tow: WEEK,
  towCount: 2 ** 17,
  listRank: Number.POSITIVE_INFINITY,
  ismCrc: 2 ** 32,
};
/** A spreadsheet keeps this many significant digits of a number. */
const SPREADSHEET_DIGITS = 15;
/** A value with fewer digits than this counts as an edit, even if the original rounds to it. */
const MIN_ROUNDED_DIGITS = 3;

function lostDigits(name: string, cell: string, remedy = ""): DataError {
  return new DataError(
    `${name} is ${quoted(cell)}, which has lost digits; ${remedy}open the column as text, or delete it to keep the bits of hex`,
  );
}

function booleanOf(cell: string): boolean | string {
  if (TRUE_WORDS.includes(cell.toLowerCase())) return true;
  return FALSE_WORDS.includes(cell.toLowerCase()) ? false : cell;
}

/** A cell that is not a number is returned as text, which the encoder then rejects. */
function numberOf(cell: string): number | string {
  const plain = plainNumber(cell);
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : cell;
}

/** "600,006" is read as 600006. "600,000" may be 600000 or 600, so `original` and `max` decide. */
function wholeNumber(name: string, cell: string, max: number, original: unknown): number | string {
  const [, thousands, rest] = /^(-?[1-9]\d{0,2})[.,](\d{3})$/.exec(cell) ?? [];
  if (!thousands) return numberOf(cell);
  const [small, large] = [Number(thousands), Number(thousands + rest)];
  if (rest !== "000" || large === original) return large;
  if (small === original || Math.abs(large) > max) return small;
  throw new DataError(`${name} is ${quoted(cell)}, which could be ${small} or ${large}; write it without a separator`);
}

function scaledNumber(name: string, cell: string, { scale, width }: NumberField, original: unknown): number | string {
  if (scale >= 1) return wholeNumber(name, cell, scale * 2 ** width, original);
  const value = numberOf(cell);
  if (typeof value !== "number" || typeof original !== "number" || Math.abs(value - original) < scale / 2) return value;
  const digits = cell.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;
  if (digits >= MIN_ROUNDED_DIGITS && digits <= SPREADSHEET_DIGITS && Number(original.toPrecision(digits)) === value)
    throw lostDigits(name, cell, "if the value is intended, append zeros to it; otherwise ");
  return value;
}

/** Restores the leading zeros that a spreadsheet drops. Throws if it has lost any other digits. */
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

/** Parses a key that is not one of the message type's fields. `original` is its value in the row's `hex`. */
export function headerValue(name: string, cell: string, original?: unknown): unknown {
  if (name === "alert") return booleanOf(cell);
  if (name === "convention") return cell.toLowerCase();
  if (name === "signal") return cell.toUpperCase();
  if (["sat", "hex", "reserved"].includes(name)) return cell;
  return wholeNumber(name, cell, MAX_VALUES[name] ?? 0, original);
}

/** Parses a field. Throws `DataError` if `original`, its value in the row's `hex`, shows that digits were lost. */
export function fieldValue(name: string, field: Field, cell: string, original: unknown): unknown {
  if (field.kind === "text") return textOf(cell, original);
  if (field.kind === "packets") return packetsOf(name, cell);
  const text = plainText(cell).trim();
  if (field.kind === "number") return scaledNumber(name, text, field, original);
  return binaryDigits(name, text, field.width, original);
}
