// What a RINEX header adds to each of its file's records.

import type { Satellite } from "../../messages/satellite.js";
import type { StatedLeap, ValueRecord } from "../../messages/value-records.js";
import { DAY } from "../../time/gps-time.js";
import { endsMonth, type LeapSecond, statedLeap } from "../../time/utc.js";
import { commentFinder, type RecordComment } from "./comments.js";

export interface Header {
  /** From the LEAP SECONDS line: all four fields, or a count alone. */
  leap: LeapSecond | number | null;
  readonly comments: RecordComment[];
}

/** Some writers copy WN_LSF from the legacy message, where it repeats after so many days. */
const SHORT_WEEK_CYCLE = 256 * 7;

/** Null if the line has no count for GPS time. A count of 0 is a blank that a writer filled in. */
export function parseLeapSeconds(line: string): Header["leap"] {
  const cells = [0, 1, 2, 3].map((column) => line.slice(6 * column, 6 * column + 6).trim());
  const [deltaTLs, deltaTLsf, wnLsf, dn] = cells.map(Number);
  if (!/^-?\d+$/.test(cells[0]) || deltaTLs === 0 || /BDS|BDT/i.test(line.slice(24, 60))) return null;
  const complete = cells.every((cell) => /^-?\d+$/.test(cell)) && Math.abs(deltaTLsf - deltaTLs) <= 1;
  return complete && wnLsf + dn > 0 ? statedLeap({ deltaTLs, deltaTLsf, wnLsf, dn }) : deltaTLs;
}

/**
 * A date that isn't a month's end may be out by whole cycles; if the one nearest to `seconds` is a month's end, that is
 * meant. A date in the first cycle is surely cut short, so there earlier cycles are tried too.
 */
function withFullWeek(leap: LeapSecond, seconds: number): LeapSecond {
  const isShort = leap.day <= SHORT_WEEK_CYCLE;
  if (!isShort && endsMonth(leap)) return leap;
  const cycles = Math.round((seconds / DAY - leap.day) / SHORT_WEEK_CYCLE);
  const dates = (isShort ? [0, -1, -2, -3] : [0]).map((more) => ({
    ...leap,
    day: leap.day + (cycles + more) * SHORT_WEEK_CYCLE,
  }));
  return dates.find(endsMonth) ?? (isShort ? dates[0] : leap);
}

function statedBy({ leap }: Header, first: number, last: number): StatedLeap {
  if (leap === null || typeof leap === "number") return { kind: "count", count: leap, first, last };
  return { kind: "full", leap: withFullWeek(leap, first), first, last };
}

/** Gives each record what the header says of it, and puts them in the order sent. */
export function applyHeader(records: ValueRecord[], header: Header): void {
  const commentOn = commentFinder(header.comments.splice(0));
  for (const record of records) {
    const comment = commentOn(record.kind, record.satellite.name, record.sent);
    if (!comment) continue;
    const { sent, uploaded, deltaTLs, weak, leap } = comment;
    Object.assign(record, { sent, uploaded }, leap ? { stated: { kind: "comment", leap } } : { deltaTLs, weak });
  }
  records.sort((a, b) => a.sent - b.sent || b.kind.localeCompare(a.kind));
  if (records.length === 0) return;
  const general = statedBy(header, records[0].sent, records[records.length - 1].sent);
  const latest = new Map<Satellite, StatedLeap>();
  for (const record of records) {
    if (record.stated.kind === "comment") latest.set(record.satellite, record.stated);
    Object.assign(record, { stated: latest.get(record.satellite) ?? general });
  }
}
