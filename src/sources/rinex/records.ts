import type { EopValues } from "../../eop/pair.js";
import { DataError } from "../../errors.js";
import type { Satellite } from "../../messages/satellite.js";
import { quoted } from "../../text.js";
import { dayOf } from "../../time/calendar.js";
import { DAY, lastOccurrence } from "../../time/gps-time.js";

interface Timed {
  readonly satellite: Satellite;
  readonly line: number;
  /** Both in seconds since the GPS epoch. */
  readonly epoch: number;
  readonly sent: number;
}

export interface EopRecord extends Timed {
  readonly values: EopValues;
}

export interface StoRecord extends Timed {
  readonly a0: number;
  readonly a1: number;
  readonly a2: number;
}

export const INDENT = 4;
export const NUMBER_WIDTH = 19;
const NUMBER = /^ *[+-]?(\d+[.,]?\d*|[.,]\d+)([de][+-]?\d{1,3})?$/i;
const UNKNOWN_TIME = 0.9e9;
/** An epoch may lie this far before its transmission; the rest of a week is left for it to lie ahead. */
const OLDEST_EPOCH = 2 * DAY;

/** Numbers may touch, so they are taken by column. A blank one is null. */
function numberAt(line: string, column: number): number | null {
  const start = INDENT + column * NUMBER_WIDTH;
  const text = line.slice(start, start + NUMBER_WIDTH);
  if (text.trim() === "") return null;
  // A number that is cut, or out of its columns, would read as another value.
  const runsOn = /^\d(?![.,])/.test(line.slice(start + NUMBER_WIDTH));
  if (text.length < NUMBER_WIDTH || runsOn || !NUMBER.test(text)) {
    throw new DataError(`${quoted(text.trim())} is not a number that ends in column ${start + NUMBER_WIDTH}`);
  }
  return Number(text.replace(/d/i, "e").replace(",", "."));
}

function required(line: string, column: number, name: string): number {
  const value = numberAt(line, column);
  if (value === null) throw new DataError(`the record's ${name} is blank`);
  return value;
}

function timed(satellite: Satellite, line: number, first: string, last: string): Timed {
  const text = first.slice(INDENT, INDENT + NUMBER_WIDTH);
  const [year, month, dayOfMonth, hour, minute, second] = text.trim().split(/\s+/).map(Number);
  const day = dayOf(year, month, dayOfMonth);
  if (day === null || day < 0 || !(hour < 24 && minute < 60 && second < 60))
    throw new DataError(`${quoted(text)} is not an epoch`);
  const epoch = day * DAY + hour * 3600 + minute * 60 + second;
  const sent = numberAt(last, 0) ?? UNKNOWN_TIME;
  return { satellite, line, epoch, sent: sent >= UNKNOWN_TIME ? epoch : lastOccurrence(sent, epoch + OLDEST_EPOCH) };
}

/** Throws `DataError` for a damaged record. A blank rate is zero; a blank value is damage. */
export function parseEop(satellite: Satellite, line: number, [x, y, ut1]: readonly string[]): EopRecord {
  const values = {
    pmX: required(x, 1, "xp"),
    pmXDot: numberAt(x, 2) ?? 0,
    pmY: required(y, 1, "yp"),
    pmYDot: numberAt(y, 2) ?? 0,
    deltaUt1: required(ut1, 1, "ΔUT1"),
    deltaUt1Dot: numberAt(ut1, 2) ?? 0,
  };
  return { ...timed(satellite, line, x, ut1), values };
}

/** Null for an offset to anything but UTC. */
export function parseSto(satellite: Satellite, line: number, [first, second]: readonly string[]): StoRecord | null {
  if (!/^ *(GPUT|QZUT)\b/i.test(first.slice(INDENT + NUMBER_WIDTH))) return null;
  const [a0, a1, a2] = [1, 2, 3].map((column) => numberAt(second, column) ?? 0);
  return { ...timed(satellite, line, first, second), a0, a1, a2 };
}
