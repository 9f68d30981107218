import type { InputLocation } from "../../messages/frame.js";
import type { Satellite } from "../../messages/satellite.js";
import type { EopRecord, StatedLeap, StoRecord } from "../../messages/value-records.js";
import { dayOf } from "../../time/calendar.js";
import { DAY, modulo, WEEK } from "../../time/gps-time.js";
import { quoted } from "../../util/text.js";
import { isInRange, type ValueName } from "./ranges.js";

/** An error that invalidates one record. The rest of the file is still read. */
export class DamagedRecord extends Error {}

export const INDENT = 4;
export const NUMBER_WIDTH = 19;
const NUMBER = /^ *[+-]?(\d+[.,]?\d*|[.,]\d+)([de][+-]?\d{1,3})?$/i;
const UNKNOWN_TIME = 0.9e9;
/** Some files give the transmission time modulo one week. A time further after its epoch is from the week before. */
const MAX_SENT_AFTER_EPOCH = 4 * DAY;

/** A placeholder, which `applyHeader` replaces once the whole file has been read. */
const NOT_STATED: StatedLeap = { kind: "count", count: null, first: 0, last: 0 };

/** Reads a number by column, since adjacent numbers may have no space between them. Returns null if it is blank. */
export function numberAt(line: string, column: number, indent = INDENT): number | null {
  const start = indent + column * NUMBER_WIDTH;
  const text = line.slice(start, start + NUMBER_WIDTH);
  if (text.trim() === "") return null;
  // A truncated or misaligned number would otherwise parse as a different value.
  const overflows = /^\d(?![.,])/.test(line.slice(start + NUMBER_WIDTH));
  if (text.length < NUMBER_WIDTH || overflows || !NUMBER.test(text)) {
    throw new DamagedRecord(`${quoted(text.trim())} is not a number that ends in column ${start + NUMBER_WIDTH}`);
  }
  return fortranNumber(text);
}

export function fortranNumber(text: string): number {
  return Number(text.replace(/d/i, "e").replace(",", "."));
}

export function inRange(name: ValueName, value: number): number {
  if (!isInRange(name, value)) throw new DamagedRecord(`the record's ${name} is ${value}, which no broadcast can hold`);
  return value;
}

export function required(line: string, column: number, name: ValueName, indent = INDENT): number {
  const value = numberAt(line, column, indent);
  if (value === null) throw new DamagedRecord(`the record's ${name} is blank`);
  return inRange(name, value);
}

/** Returns null if the value is blank. */
export function optional(line: string, column: number, name: ValueName, indent = INDENT): number | null {
  const value = numberAt(line, column, indent);
  return value === null ? null : inRange(name, value);
}

/** The transmission time counts from the start of the epoch's week (RINEX 4.00, Tables A30 and A31). */
export function sentAt(epoch: number, secondsOfWeek: number | null): number {
  if (secondsOfWeek === null || Math.abs(secondsOfWeek) >= UNKNOWN_TIME) return epoch;
  const sent = epoch - modulo(epoch, WEEK) + secondsOfWeek;
  return secondsOfWeek >= 0 && secondsOfWeek < WEEK && sent - epoch > MAX_SENT_AFTER_EPOCH ? sent - WEEK : sent;
}

/** Returns seconds since the GPS epoch. RINEX 2 has a two-digit year, which means 1980 to 2079. */
export function parseEpoch(text: string): number {
  const [year, month, dayOfMonth, hour, minute, second] = text.trim().split(/\s+/).map(fortranNumber);
  const day = dayOf(year < 100 ? 1980 + modulo(year - 80, 100) : year, month, dayOfMonth);
  if (day === null || day < 0 || !(hour < 24 && minute < 60 && second < 60))
    throw new DamagedRecord(`${quoted(text)} is not an epoch`);
  return day * DAY + hour * 3600 + minute * 60 + second;
}

function timesOf(first: string, last: string): { epoch: number; sent: number } {
  const epoch = parseEpoch(first.slice(INDENT, INDENT + NUMBER_WIDTH));
  return { epoch, sent: sentAt(epoch, numberAt(last, 0)) };
}

/** Throws `DamagedRecord` for a damaged record. A blank rate means zero, but a blank value is an error. */
export function parseEop(satellite: Satellite, location: InputLocation, [x, y, ut1]: readonly string[]): EopRecord {
  // Only the third line starts with a number, so this detects that the last two lines are swapped.
  if (/[1-9]/.test(y.slice(0, INDENT + NUMBER_WIDTH)))
    throw new DamagedRecord("the EOP record's second line has a value where it should be blank");
  const values = {
    pmX: required(x, 1, "xp"),
    pmXDot: optional(x, 2, "rate of xp") ?? 0,
    pmY: required(y, 1, "yp"),
    pmYDot: optional(y, 2, "rate of yp") ?? 0,
    deltaUt1: required(ut1, 1, "ΔUT1"),
    deltaUt1Dot: optional(ut1, 2, "rate of ΔUT1") ?? 0,
  };
  const { epoch, sent } = timesOf(x, ut1);
  return { kind: "EOP", satellite, location, epoch, sent, stated: NOT_STATED, values };
}

/** Whether one of an EOP record's rates is blank although another is not zero, as when a line has lost its end. */
export function lacksRate(lines: readonly string[]): boolean {
  const rates = lines.map((line) => numberAt(line, 2));
  return rates.includes(null) && rates.some(Boolean);
}

/** Returns null if the record is an offset to a time scale other than UTC. */
export function parseSto(satellite: Satellite, location: InputLocation, lines: readonly string[]): StoRecord | null {
  const [first, second] = lines;
  const { epoch, sent } = timesOf(first, second);
  if (!/^ *(GPUT|QZUT)\b/i.test(first.slice(INDENT + NUMBER_WIDTH))) return null;
  const [a0, a1, a2] = (["A0", "A1", "A2"] as const).map((name, index) => optional(second, index + 1, name) ?? 0);
  return { kind: "STO", satellite, location, epoch, sent, stated: NOT_STATED, a0, a1, a2 };
}
