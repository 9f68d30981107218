// Chooses a broadcast's start and satellites from what the records cover. Times are in seconds since the GPS epoch.

import { requireSatellite, type Satellite } from "../../messages/satellite.js";
import { ephemeris1 } from "../../messages/tables.js";
import type { Navigation } from "../../navigation/navigation.js";
import { formatIso } from "../../time/calendar.js";
import { DAY, formatGps, fromSeconds } from "../../time/gps-time.js";
import { BUILT_IN_LIST, listedCount } from "../../time/leap-list.js";
import { readingAt } from "../../time/utc.js";
import { DataError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { coveredUntil, type OnAir, planCutovers } from "./cutovers.js";

const MAX_SPANS_SHOWN = 3;

export const formatTime = (seconds: number): string => formatGps(fromSeconds(seconds));

function formatAsUtc(seconds: number): string {
  const offset = listedCount(BUILT_IN_LIST, Math.floor(seconds / DAY));
  const reading = (count: number) => readingAt(fromSeconds(seconds), -count);
  // Just after GPS midnight, UTC is still on the day before, which may have another count.
  return `${formatIso(reading(listedCount(BUILT_IN_LIST, reading(offset).day)), 0)}Z`;
}

/** Both forms that a start time can take, since few people know a date's GPS week. */
function describeSpan(span: readonly number[]): string {
  return `${span.map(formatTime).join(" to ")} (${span.map(formatAsUtc).join(" to ")})`;
}

function describeSpans(plan: readonly OnAir[]): string {
  const spans: [number, number][] = [];
  for (const { from, until } of plan.toSorted((a, b) => a.from - b.from)) {
    const last = spans.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], until);
    else spans.push([from, until]);
  }
  const shown = spans.slice(0, MAX_SPANS_SHOWN).map(describeSpan);
  return shown.join(", ") + (spans.length > MAX_SPANS_SHOWN ? " and more" : "") || "no time";
}

export class Coverage {
  readonly plans = new Map<Satellite, OnAir[]>();
  /** What to call the input in a message. */
  readonly name: string;
  private readonly wanted: Satellite[] | undefined;

  /** Without `names`, any satellite will do. */
  constructor(
    private readonly navigation: Navigation,
    names: readonly string[] | undefined,
  ) {
    const { files, satellites } = navigation;
    this.name = files.length === 1 ? printable(files[0].name) : `the input of ${counted(files.length, "file")}`;
    for (const satellite of satellites.map(requireSatellite)) {
      const records = files.flatMap(({ sets }) => sets.setsOf(satellite.name));
      this.plans.set(satellite, planCutovers(records, satellite.system));
    }
    this.wanted = names && [...new Set(names.map(requireSatellite))];
    const absent = this.wanted?.filter((satellite) => !this.plans.has(satellite)).map(({ name }) => name) ?? [];
    if (absent.length > 0)
      throw this.error(`has no ephemeris of ${absent.join(" or ")}; it has ${satellites.join(" ")}`);
  }

  planOf(satellite: Satellite): readonly OnAir[] {
    return this.plans.get(satellite) ?? [];
  }

  /** The first t_oe, or else the nearest later, and then earlier, time from which the whole duration is covered. */
  defaultStart(duration: number): number {
    const step = ephemeris1.tOe.scale;
    const first = Math.ceil(Math.min(...this.navigation.files.map((file) => file.first)) / step) * step;
    const starts = (this.wanted ?? [...this.plans.keys()]).flatMap((satellite) =>
      this.planOf(satellite).flatMap(({ from }, index, plan) => (plan[index - 1]?.until === from ? [] : from)),
    );
    starts.sort((a, b) => Number(a < first) - Number(b < first) || Math.abs(a - first) - Math.abs(b - first));
    return [first, ...starts].find((start) => this.covers(start, start + duration)) ?? first;
  }

  /** The wanted satellites, which must be covered throughout, or else all that have a data set at the start. */
  satellitesFor(start: number, end: number): Satellite[] {
    const untilOf = (satellite: Satellite): number => coveredUntil(this.planOf(satellite), start);
    const all = [...this.plans.keys()];
    if (this.covers(start, end)) return this.wanted ?? all.filter((satellite) => untilOf(satellite) > start);
    const lacking = this.wanted?.find((satellite) => untilOf(satellite) < end);

    if (lacking)
      throw this.error(
        `has no data set of ${lacking.name} for ${formatTime(untilOf(lacking))}; it covers ${describeSpans(this.planOf(lacking))}`,
      );
    const spans = describeSpans([...this.plans.values()].flat());
    throw this.error(
      `covers no satellite from ${formatTime(start)} to ${formatTime(end)}; its data sets cover ${spans}`,
    );
  }

  private covers(start: number, end: number): boolean {
    const isCovered = (satellite: Satellite): boolean => coveredUntil(this.planOf(satellite), start) >= end;
    return this.wanted ? this.wanted.every(isCovered) : [...this.plans.keys()].some(isCovered);
  }

  private error(problem: string): DataError {
    return new DataError("", { reasons: [{ kind: "no-data-set", message: `${this.name} ${problem}` }] });
  }
}
