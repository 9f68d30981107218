import { resultAt, toGpsTime } from "../eop/answers.js";
import { uncertaintyOf } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import { requirePairs } from "../eop/refusals.js";
import { type GateOptions, ResultGate } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import type { EopTracker } from "../eop/tracker.js";
import { exportedFinalsRows, finalsRow } from "../formats/finals.js";
import { trackerOf } from "../input/api.js";
import type { InputOptions } from "../input/options.js";
import type { Input } from "../input/sources.js";
import type { WaitOptions } from "../input/waiting.js";
import { checkedOptions } from "../options.js";
import { isoDate } from "../time/calendar.js";
import { DAY, toSeconds } from "../time/gps-time.js";
import { leapSecondsAt, statedLeap } from "../time/utc.js";
import { DataError } from "../util/errors.js";

const DAYS_AHEAD = 7;
/** A follower's table keeps at most this many past days. */
const MAX_PAST_DAYS = 366;

function dayOfReception({ complete, utc }: Pair): number {
  return Math.floor((toSeconds(complete) - leapSecondsAt(statedLeap(utc), toSeconds(complete))) / DAY);
}

/** The UTC days from each pair's reception to a week after it. */
function coveredDays(pairs: readonly Pair[]): number[] {
  const received = new Set(pairs.map(dayOfReception));
  return [...received].flatMap((day) => Array.from({ length: DAYS_AHEAD + 1 }, (_, ahead) => day + ahead));
}

/** A follower's current table, and today's day number according to the system clock. */
export interface ExistingTable {
  readonly text: string;
  readonly today: number;
}

/** Returns the table's days in order, and the existing rows that are preserved unchanged. */
function daysOf(pairs: readonly Pair[], existing?: ExistingTable): { days: number[]; preserved: Map<number, string> } {
  const latest = dayOfReception(pairs[pairs.length - 1]);
  const preserved = new Map([...exportedFinalsRows(existing?.text ?? "")].filter(([day]) => day < latest));
  const days = [...new Set([...preserved.keys(), ...coveredDays(pairs)])].sort((a, b) => a - b);
  if (!existing) return { days, preserved };
  // The system clock also limits the cutoff, so that a wrong date far in the future can't delete past rows.
  const first = Math.min(latest, existing.today) - MAX_PAST_DAYS;
  return { days: days.filter((day) => day >= first).slice(-(MAX_PAST_DAYS + DAYS_AHEAD + 1)), preserved };
}

export function finalsTable(store: EopStore, options: GateOptions, existing?: ExistingTable): string {
  requirePairs(store);
  const gate = new ResultGate(options);
  const { days, preserved } = daysOf(store.pairs(), existing);
  const warn = (message: string): void => options.onWarning?.(message, "", "no-rows");
  const rows = days.map((day, index) => {
    if (index > 0 && day > days[index - 1] + 1)
      warn(`there are no rows between ${isoDate(days[index - 1])} and ${isoDate(day)}, which the input doesn't cover`);
    if (preserved.has(day)) return preserved.get(day);
    const result = resultAt(store, toGpsTime(store, { day, second: 0 }));
    // The prediction flag and the error columns already show that a row is stale.
    const notices = result.notices?.filter(({ kind }) => kind !== "stale");
    if (!gate.admits(result, notices)) return "";
    const row = finalsRow(day, result, uncertaintyOf(result));
    if (!row) warn(`there is no row for ${isoDate(day)}, whose values don't fit the columns`);
    return row ?? "";
  });
  if (rows.every((each) => each === "")) throw new DataError("every row of the table is refused");
  return rows.join("");
}

/**
 * Daily rows in the IERS's finals2000A layout, flagged as predictions, from each pair's reception to a week after it.
 * The error columns are the bound that `cnav ut1` shows: see `uncertaintyOf`. Notices go to `onWarning`.
 */
export async function exportFinals(
  input: Input | EopTracker,
  options: InputOptions & GateOptions & WaitOptions = {},
): Promise<string> {
  const tracker = await trackerOf(input, options);
  return finalsTable(tracker.store, { ...tracker.options, ...checkedOptions(options) });
}
