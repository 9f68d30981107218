import { DataError } from "../../errors.js";
import type { Place } from "../../messages/frame.js";
import type { Satellite } from "../../messages/satellite.js";
import type { EopRecord, StatedLeap, StoRecord } from "../../messages/value-records.js";
import { quoted } from "../../text.js";
import { dayOf } from "../../time/calendar.js";
import { DAY, modulo, WEEK } from "../../time/gps-time.js";

export const INDENT = 4;
export const NUMBER_WIDTH = 19;
const NUMBER = /^ *[+-]?(\d+[.,]?\d*|[.,]\d+)([de][+-]?\d{1,3})?$/i;
const UNKNOWN_TIME = 0.9e9;
/** Some files give the transmission time modulo a week. One that reads as later than this after its epoch is so. */
const LONGEST_USE = 4 * DAY;

/** Until the whole file has been read, and its header applied. */
const NOT_STATED: StatedLeap = { kind: "count", count: null, first: 0, last: 0 };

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

/** The transmission time counts from the start of the epoch's week (RINEX 4.00, Tables A30 and A31). */
function sentAt(epoch: number, given: number): number {
  if (Math.abs(given) >= UNKNOWN_TIME) return epoch;
  const sent = epoch - modulo(epoch, WEEK) + given;
  return given >= 0 && given < WEEK && sent - epoch > LONGEST_USE ? sent - WEEK : sent;
}

function timesOf(first: string, last: string): { epoch: number; sent: number } {
  const text = first.slice(INDENT, INDENT + NUMBER_WIDTH);
  const [year, month, dayOfMonth, hour, minute, second] = text.trim().split(/\s+/).map(Number);
  const day = dayOf(year, month, dayOfMonth);
  if (day === null || day < 0 || !(hour < 24 && minute < 60 && second < 60))
    throw new DataError(`${quoted(text)} is not an epoch`);
  const epoch = day * DAY + hour * 3600 + minute * 60 + second;
  return { epoch, sent: sentAt(epoch, numberAt(last, 0) ?? UNKNOWN_TIME) };
}

/** Throws `DataError` for a damaged record. A blank rate is zero; a blank value is damage. */
export function parseEop(satellite: Satellite, place: Place, [x, y, ut1]: readonly string[]): EopRecord {
  const values = {
    pmX: required(x, 1, "xp"),
    pmXDot: numberAt(x, 2) ?? 0,
    pmY: required(y, 1, "yp"),
    pmYDot: numberAt(y, 2) ?? 0,
    deltaUt1: required(ut1, 1, "ΔUT1"),
    deltaUt1Dot: numberAt(ut1, 2) ?? 0,
  };
  const { epoch, sent } = timesOf(x, ut1);
  return { kind: "EOP", satellite, place, epoch, sent, stated: NOT_STATED, values };
}

/** Null for an offset to anything but UTC. */
export function parseSto(satellite: Satellite, place: Place, [first, second]: readonly string[]): StoRecord | null {
  if (!/^ *(GPUT|QZUT)\b/i.test(first.slice(INDENT + NUMBER_WIDTH))) return null;
  const [a0, a1, a2] = [1, 2, 3].map((column) => numberAt(second, column) ?? 0);
  const { epoch, sent } = timesOf(first, second);
  return { kind: "STO", satellite, place, epoch, sent, stated: NOT_STATED, a0, a1, a2 };
}
