import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import { ephemeris1 } from "../../messages/tables.js";
import { isTruncatedWeek } from "../../messages/week.js";
import { DAY, WEEK, wrapWeek } from "../../time/gps-time.js";
import type { Reason } from "../../util/errors.js";
import type { WarningKind } from "../../util/warning-kinds.js";

const conflict = (message: string): Reason<WarningKind> => ({ kind: "week-conflict", message });

/** A warning if the frame's week is a guess or its sources disagree. `givenWeek` is the user's, for the first frame. */
export function weekWarning(frame: Frame, givenWeek: number | undefined): Reason<WarningKind> | null {
  const { week, weekSource, logSeconds, tow } = frame;
  if (tow >= WEEK) return null;
  if (givenWeek !== undefined && week !== givenWeek)
    return conflict(`the given week, ${givenWeek}, is not used: the data says week ${week}`);
  if (weekSource === "rollover") {
    const message = `the log's week is out by a multiple of 1024, so week ${week} is used`;
    return { kind: "week-rollover", message };
  }
  if (weekSource === "utc-epoch") {
    const message = `week ${week} is a guess from a type 33's WN_ot, and wrong if its upload is old`;
    return { kind: "week-guessed", message };
  }
  if (weekSource === "carried")
    return { kind: "week-carried", message: `week ${week} is a guess from the messages beyond a jump in time` };
  if (weekSource === "disputed")
    return conflict("the type 10s disagree on the week with no majority, so each satellite keeps its own");
  if (frame.type === 10 && tow > 0 && week !== null) {
    const wn = readNumber(frame.bytes, ephemeris1.wn);
    if (wn === week) return null;
    if (isTruncatedWeek(wn, week))
      return conflict(`${frame.satellite.name}'s type 10 says week ${wn}, the low ten bits of ${week}, which is used`);
    const other = weekSource === "container" ? "the log says" : "the type 10s around it say";
    return conflict(`${frame.satellite.name}'s type 10 says week ${wn}, but ${other} ${week}, which is used`);
  }
  if (logSeconds === tow || logSeconds === null || Math.abs(wrapWeek(logSeconds - tow)) <= DAY) return null;
  return conflict(`the log says second ${logSeconds} but the message says ${tow}, so its week may be wrong`);
}
