// Applies a RINEX header's leap seconds and comments to the file's records.

import type { Satellite } from "../../messages/satellite.js";
import type { StatedLeap, ValueRecord } from "../../messages/value-records.js";
import { DAY } from "../../time/gps-time.js";
import { endsMonth, type LeapSecond, statedLeap } from "../../time/utc.js";
import { commentFinder, type RecordComment } from "./comments.js";

export interface Header {
  /** The LEAP SECONDS line: all four fields, or only Δt_LS. */
  leap: LeapSecond | number | null;
  readonly comments: RecordComment[];
}

/** Some writers copy the 8-bit WN_LSF of LNAV, which rolls over every 256 weeks. */
const WN_CYCLE_DAYS = 256 * 7;

/** Returns null if the line has no Δt_LS for GPS time. Some writers put 0 for an unknown value. */
export function parseLeapSeconds(line: string): Header["leap"] {
  const cells = [0, 1, 2, 3].map((column) => line.slice(6 * column, 6 * column + 6).trim());
  const [deltaTLs, deltaTLsf, wnLsf, dn] = cells.map(Number);
  if (!/^-?\d+$/.test(cells[0]) || deltaTLs === 0 || /BDS|BDT/i.test(line.slice(24, 60))) return null;
  const complete = cells.every((cell) => /^-?\d+$/.test(cell)) && Math.abs(deltaTLsf - deltaTLs) <= 1;
  return complete && wnLsf + dn > 0 ? statedLeap({ deltaTLs, deltaTLsf, wnLsf, dn }) : deltaTLs;
}

/**
 * Resolves the rollover of WN_LSF. A date that doesn't end a month is moved to the cycle nearest `seconds`, if it ends
 * a month there. A date in the first cycle is certainly truncated, so three earlier cycles are tried as well.
 */
function withFullWeek(leap: LeapSecond, seconds: number): LeapSecond {
  const isTruncated = leap.day <= WN_CYCLE_DAYS;
  if (!isTruncated && endsMonth(leap)) return leap;
  const cycles = Math.round((seconds / DAY - leap.day) / WN_CYCLE_DAYS);
  const extraCycles = isTruncated ? [0, -1, -2, -3] : [0];
  const dates = extraCycles.map((extra) => ({ ...leap, day: leap.day + (cycles + extra) * WN_CYCLE_DAYS }));
  return dates.find(endsMonth) ?? (isTruncated ? dates[0] : leap);
}

export function leapFromHeader(leap: Header["leap"], first: number, last: number): StatedLeap {
  if (leap === null || typeof leap === "number") return { kind: "count", count: leap, first, last };
  return { kind: "full", leap: withFullWeek(leap, first), first, last };
}

/** Adds the header's data to each record, and sorts the records by transmission time. */
export function applyHeader(records: ValueRecord[], header: Header): void {
  const findComment = commentFinder(header.comments.splice(0));
  for (const record of records) {
    const comment = findComment(record.kind, record.satellite.name, record.sent);
    if (!comment) continue;
    const { sent, uploaded, deltaTLs, weak, leap } = comment;
    Object.assign(record, { sent, uploaded }, leap ? { stated: { kind: "comment", leap } } : { deltaTLs, weak });
  }
  records.sort((a, b) => a.sent - b.sent || b.kind.localeCompare(a.kind));
  if (records.length === 0) return;
  const fromHeader = leapFromHeader(header.leap, records[0].sent, records[records.length - 1].sent);
  const latest = new Map<Satellite, StatedLeap>();
  for (const record of records) {
    if (record.stated.kind === "comment") latest.set(record.satellite, record.stated);
    Object.assign(record, { stated: latest.get(record.satellite) ?? fromHeader });
  }
}
