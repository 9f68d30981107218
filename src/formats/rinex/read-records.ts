import type { InputLocation } from "../../messages/frame.js";
import type { Satellite } from "../../messages/satellite.js";
import type { EopRecord, StatedLeap, StoRecord } from "../../messages/value-records.js";
import { dayOf } from "../../time/calendar.js";
import { DAY, modulo, WEEK } from "../../time/gps-time.js";
import { quoted } from "../../util/text.js";

/** Spoils one record, and no more of its file. */
export class DamagedRecord extends Error {}

export const INDENT = 4;
export const NUMBER_WIDTH = 19;
export const NUMBER = /^ *[+-]?(\d+[.,]?\d*|[.,]\d+)([de][+-]?\d{1,3})?$/i;
export const UNKNOWN_TIME = 0.9e9;
/** Some files give the transmission time modulo a week. One that reads as later than this after its epoch is so. */
const MAX_USE = 4 * DAY;

/** Until the whole file has been read, and its header applied. */
const NOT_STATED: StatedLeap = { kind: "count", count: null, first: 0, last: 0 };

/** Numbers may touch, so they are taken by column. A blank one is null. */
export function numberAt(line: string, column: number, indent = INDENT): number | null {
  const start = indent + column * NUMBER_WIDTH;
  const text = line.slice(start, start + NUMBER_WIDTH);
  if (text.trim() === "") return null;
  // A number that is cut, or out of its columns, would read as another value.
  const runsOn = /^\d(?![.,])/.test(line.slice(start + NUMBER_WIDTH));
  if (text.length < NUMBER_WIDTH || runsOn || !NUMBER.test(text)) {
    throw new DamagedRecord(`${quoted(text.trim())} is not a number that ends in column ${start + NUMBER_WIDTH}`);
  }
  return fortranNumber(text);
}

export function fortranNumber(text: string): number {
  return Number(text.replace(/d/i, "e").replace(",", "."));
}

export function required(line: string, column: number, name: string, indent = INDENT): number {
  const value = numberAt(line, column, indent);
  if (value === null) throw new DamagedRecord(`the record's ${name} is blank`);
  return value;
}

/** The transmission time counts from the start of the epoch's week (RINEX 4.00, Tables A30 and A31). */
export function sentAt(epoch: number, given: number): number {
  if (Math.abs(given) >= UNKNOWN_TIME) return epoch;
  const sent = epoch - modulo(epoch, WEEK) + given;
  return given >= 0 && given < WEEK && sent - epoch > MAX_USE ? sent - WEEK : sent;
}

/** Seconds since the GPS epoch. RINEX 2 has a year of two digits, from 1980 on. */
export function parseEpoch(text: string): number {
  const [year, month, dayOfMonth, hour, minute, second] = text.trim().split(/\s+/).map(fortranNumber);
  const day = dayOf(year < 100 ? 1980 + modulo(year - 80, 100) : year, month, dayOfMonth);
  if (day === null || day < 0 || !(hour < 24 && minute < 60 && second < 60))
    throw new DamagedRecord(`${quoted(text)} is not an epoch`);
  return day * DAY + hour * 3600 + minute * 60 + second;
}

function timesOf(first: string, last: string): { epoch: number; sent: number } {
  const epoch = parseEpoch(first.slice(INDENT, INDENT + NUMBER_WIDTH));
  return { epoch, sent: sentAt(epoch, numberAt(last, 0) ?? UNKNOWN_TIME) };
}

/** Throws `DamagedRecord` for a damaged record. A blank rate is zero; a blank value is damage. */
export function parseEop(satellite: Satellite, location: InputLocation, [x, y, ut1]: readonly string[]): EopRecord {
  const values = {
    pmX: required(x, 1, "xp"),
    pmXDot: numberAt(x, 2) ?? 0,
    pmY: required(y, 1, "yp"),
    pmYDot: numberAt(y, 2) ?? 0,
    deltaUt1: required(ut1, 1, "ΔUT1"),
    deltaUt1Dot: numberAt(ut1, 2) ?? 0,
  };
  const { epoch, sent } = timesOf(x, ut1);
  return { kind: "EOP", satellite, location, epoch, sent, stated: NOT_STATED, values };
}

/** Null for an offset to anything but UTC. */
export function parseSto(
  satellite: Satellite,
  location: InputLocation,
  [first, second]: readonly string[],
): StoRecord | null {
  if (!/^ *(GPUT|QZUT)\b/i.test(first.slice(INDENT + NUMBER_WIDTH))) return null;
  const [a0, a1, a2] = [1, 2, 3].map((column) => numberAt(second, column) ?? 0);
  const { epoch, sent } = timesOf(first, second);
  return { kind: "STO", satellite, location, epoch, sent, stated: NOT_STATED, a0, a1, a2 };
}
