// Finds where a source lies in time, by reading its start with no warnings or callbacks.

import type { Frame } from "../messages/frame.js";
import type { ValueRecord } from "../messages/value-records.js";
import { nearestOccurrence, WEEK, wrapWeek } from "../time/gps-time.js";
import type { InputItem } from "./items.js";
import type { InputOptions } from "./options.js";
import { readInput } from "./read.js";
import { isRepeatable, type Source } from "./sources.js";

/** A message, or a RINEX EOP or STO record. */
export type TimedItem = Frame | ValueRecord;

export function isTimed(item: InputItem): item is TimedItem {
  return item.kind === "frame" || item.kind === "EOP" || item.kind === "STO";
}

/** Returns a function that gives each item's time: seconds since the GPS epoch, or of the week if that is unknown. */
export function itemClock(): (item: TimedItem) => number {
  // A message whose TOW count is past the end of the week takes the time of the message before it.
  let latest = 0;
  return (item) => {
    if (item.kind !== "frame") return item.sent;
    const { week, tow } = item.stamp;
    if (tow < WEEK) latest = (week ?? 0) * WEEK + tow;
    return latest;
  };
}

/** The times of the first `count` messages, or of all if there are fewer. `onRead` is called with each one read. */
export async function firstTimes(
  source: Source,
  options: InputOptions,
  count: number,
  onRead?: (item: TimedItem) => void,
): Promise<number[]> {
  const times: number[] = [];
  const timeOf = itemClock();
  const silent = { ...options, onFile: undefined, onExtras: undefined, onWarning: undefined, onRejection: undefined };
  for await (const items of readInput(source, silent)) {
    for (const item of items.filter(isTimed)) {
      if (times.length < count) times.push(timeOf(item));
      onRead?.(item);
    }
    if (times.length === count) break;
  }
  return times;
}

/** This is more messages than all the satellites send at one instant. */
const ENOUGH_TO_ORDER = 256;

/** The sources in the order in which they start; or as given, if one of them can't be read twice. */
export async function inOrderOfStart(sources: readonly Source[], options: InputOptions): Promise<readonly Source[]> {
  if (sources.length < 2 || !sources.every(isRepeatable)) return sources;
  const previews: { source: Source; times: number[] }[] = [];
  for (const source of sources) previews.push({ source, times: await firstTimes(source, options, ENOUGH_TO_ORDER) });
  const starts = previews.flatMap(({ times }) => times.slice(0, 1));
  const startsWithWeek = starts.filter((seconds) => seconds >= WEEK);
  // A file with no week is sorted next to the file whose time of week is nearest.
  const withWeek = (seconds = 0): number => {
    const distance = (other: number): number => Math.abs(wrapWeek(other - seconds));
    const near =
      startsWithWeek.length > 0
        ? startsWithWeek.reduce((a, b) => (distance(b) < distance(a) ? b : a))
        : Math.min(...starts, WEEK);
    return seconds >= WEEK ? seconds : nearestOccurrence(seconds, near);
  };
  return previews
    .map(({ source, times }) => ({ source, first: withWeek(times[0]), last: withWeek(times.at(-1)) }))
    .sort((a, b) => a.first - b.first || a.last - b.last || a.source.name.localeCompare(b.source.name))
    .map(({ source }) => source);
}
