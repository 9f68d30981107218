import { resultAt, toGpsTime } from "../eop/answers.js";
import { uncertaintyOf } from "../eop/evaluate.js";
import type { Pair } from "../eop/pair.js";
import { requirePairs } from "../eop/refusals.js";
import { type GateOptions, ResultGate } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import type { EopTracker } from "../eop/tracker.js";
import { finalsRow, ownFinalsRows } from "../formats/finals.js";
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
/** A followed table keeps so many past days. */
const DAYS_KEPT = 366;

function dayOfReception({ complete, utc }: Pair): number {
  return Math.floor((toSeconds(complete) - leapSecondsAt(statedLeap(utc), toSeconds(complete))) / DAY);
}

/** The UTC days from each pair's reception to a week after it. */
function coveredDays(pairs: readonly Pair[]): number[] {
  const received = new Set(pairs.map(dayOfReception));
  return [...received].flatMap((day) => Array.from({ length: DAYS_AHEAD + 1 }, (_, ahead) => day + ahead));
}

/** For a follower: the table as it stands, and the day by the computer's clock. */
export interface Written {
  readonly text: string;
  readonly today: number;
}

/** The days of a table, in order, and the rows that stay as they were written. */
function daysOf(pairs: readonly Pair[], written?: Written): { days: number[]; kept: Map<number, string> } {
  const latest = dayOfReception(pairs[pairs.length - 1]);
  const kept = new Map([...ownFinalsRows(written?.text ?? "")].filter(([day]) => day < latest));
  const days = [...new Set([...kept.keys(), ...coveredDays(pairs)])].sort((a, b) => a - b);
  if (!written) return { days, kept };
  // By the clock too, so that a false date far ahead can't wipe out the past.
  const first = Math.min(latest, written.today) - DAYS_KEPT;
  return { days: days.filter((day) => day >= first).slice(-(DAYS_KEPT + DAYS_AHEAD + 1)), kept };
}

export function finalsTable(store: EopStore, options: GateOptions, written?: Written): string {
  requirePairs(store);
  const gate = new ResultGate(options);
  const { days, kept } = daysOf(store.pairs(), written);
  const rows = days.map((day, index) => {
    if (index > 0 && day > days[index - 1] + 1) {
      const between = `${isoDate(days[index - 1])} and ${isoDate(day)}`;
      options.onWarning?.(`there are no rows between ${between}, which the data says nothing about`, "", "no-rows");
    }
    if (kept.has(day)) return kept.get(day);
    const result = resultAt(store, toGpsTime(store, { day, second: 0 }));
    // That a prediction fades is what its flag and its error columns say already.
    const notices = result.notices?.filter(({ kind }) => kind !== "stale");
    if (!gate.admits(result, notices)) return "";
    const errors =
      result.status === "doubtful" ? uncertaintyOf(result) : { ut1: result.ut1Bound, pole: result.poleBound };
    const row = finalsRow(day, result, errors);
    if (!row)
      options.onWarning?.(`there is no row for ${isoDate(day)}, whose values don't fit the columns`, "", "no-rows");
    return row ?? "";
  });
  if (rows.every((each) => each === "")) throw new DataError("every row of the table is refused");
  return rows.join("");
}

/**
 * Daily rows in the IERS's finals2000A layout, flagged as predictions, from each pair's reception to a week after it.
 * The error columns are the bounds, or in a doubtful row the protection levels. Notices go to `onWarning`.
 */
export async function exportFinals(
  input: Input | EopTracker,
  options: InputOptions & GateOptions & WaitOptions = {},
): Promise<string> {
  const tracker = await trackerOf(input, options);
  return finalsTable(tracker.store, { ...tracker.options, ...checkedOptions(options) });
}
