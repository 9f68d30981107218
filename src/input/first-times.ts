import type { SinkListener } from "../formats/sink.js";
import type { Frame } from "../messages/frame.js";
import type { ValueRecord } from "../messages/value-records.js";
import { nearestOccurrence, WEEK, wrapWeek } from "../time/gps-time.js";
import { type InputOptions, readInSteps } from "./read-files.js";
import { isRepeatable, type Source } from "./sources.js";

// Where a source lies in time, from a silent look at its start.

/** Calls back with each message's or record's time: seconds since the GPS epoch, or of the week if that is unknown. */
export function timing(arrive: (seconds: number, frame?: Frame, record?: ValueRecord) => void): SinkListener {
  // A message whose TOW count is past the end of the week takes the time of the message before it.
  let latest = 0;
  return {
    frame(frame): void {
      const { week, tow } = frame.stamp;
      if (tow < WEEK) latest = (week ?? 0) * WEEK + tow;
      arrive(latest, frame);
    },
    record: (record) => arrive(record.sent, undefined, record),
  };
}

/** Sees each message or record as it is read, which is before its turn comes. */
export type Peek = (frame?: Frame, record?: ValueRecord) => void;

/** The times of the first `count` messages, or of all if there are fewer. */
export async function firstTimes(source: Source, options: InputOptions, count: number, peek?: Peek): Promise<number[]> {
  const times: number[] = [];
  const listener = timing((seconds, frame, record) => {
    if (times.length < count) times.push(seconds);
    peek?.(frame, record);
  });
  const silent = { ...options, onFile: undefined, onExtras: undefined, onWarning: undefined, onRejection: undefined };
  for await (const _ of readInSteps(source, silent, listener)) if (times.length === count) break;
  return times;
}

/** More than all the satellites send at one instant. */
const ENOUGH_TO_ORDER = 256;

/** The sources in the order in which they start; as given, if one can't be read twice. */
export async function inOrderOfStart(sources: readonly Source[], options: InputOptions): Promise<readonly Source[]> {
  if (sources.length < 2 || !sources.every(isRepeatable)) return sources;
  const looks: { source: Source; times: number[] }[] = [];
  for (const source of sources) looks.push({ source, times: await firstTimes(source, options, ENOUGH_TO_ORDER) });
  const starts = looks.flatMap(({ times }) => times.slice(0, 1));
  const dated = starts.filter((seconds) => seconds >= WEEK);
  // A file with no week goes beside the one that is nearest to it in the week.
  const placed = (seconds = 0): number => {
    const away = (other: number): number => Math.abs(wrapWeek(other - seconds));
    const near = dated.length > 0 ? dated.reduce((a, b) => (away(b) < away(a) ? b : a)) : Math.min(...starts, WEEK);
    return seconds >= WEEK ? seconds : nearestOccurrence(seconds, near);
  };
  return looks
    .map(({ source, times }) => ({ source, first: placed(times[0]), last: placed(times.at(-1)) }))
    .sort((a, b) => a.first - b.first || a.last - b.last || a.source.name.localeCompare(b.source.name))
    .map(({ source }) => source);
}
