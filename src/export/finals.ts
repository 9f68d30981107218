import { resultAt, toGpsTime } from "../eop/answers.js";
import { uncertaintyOf } from "../eop/evaluate.js";
import { requirePairs } from "../eop/refusals.js";
import { type GateOptions, ResultGate } from "../eop/result-gate.js";
import type { EopStore } from "../eop/store.js";
import { DataError } from "../errors.js";
import { finalsRow } from "../formats/finals.js";
import { readEop } from "../input/api.js";
import type { InputOptions } from "../input/read-files.js";
import type { Input } from "../input/sources.js";
import type { WaitOptions } from "../input/waiting.js";
import { checkedOptions } from "../options.js";
import { isoDate } from "../time/calendar.js";
import { DAY, toSeconds } from "../time/gps-time.js";
import { leapSecondsAt, statedLeap } from "../time/utc.js";

const DAYS_AHEAD = 7;

/** The UTC days from each pair's reception to a week after it, in order. */
function coveredDays(store: EopStore): number[] {
  const days = new Set<number>();
  for (const { complete, utc } of store.pairs()) {
    const day = Math.floor((toSeconds(complete) - leapSecondsAt(statedLeap(utc), toSeconds(complete))) / DAY);
    for (let ahead = 0; ahead <= DAYS_AHEAD; ahead++) days.add(day + ahead);
  }
  return [...days].sort((a, b) => a - b);
}

export function finalsTable(store: EopStore, options: GateOptions): string {
  requirePairs(store);
  const gate = new ResultGate(options);
  const rows = coveredDays(store).map((day, index, all) => {
    if (index > 0 && day > all[index - 1] + 1) {
      const between = `${isoDate(all[index - 1])} and ${isoDate(day)}`;
      options.onWarning?.(`there are no rows between ${between}, which the data says nothing about`, "", "no-rows");
    }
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
  input: Input,
  options: InputOptions & GateOptions & WaitOptions = {},
): Promise<string> {
  return finalsTable((await readEop(input, options)).store, checkedOptions(options));
}
