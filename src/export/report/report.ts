import { IersStatistics } from "../../eop/iers.js";
import { EopTracker } from "../../eop/tracker.js";
import { decodeFrame } from "../../messages/decode.js";
import type { Frame } from "../../messages/frame.js";
import type { MessageOf } from "../../messages/records.js";
import type { FileSummary } from "../../sources/census.js";
import { type Input, requireMessages } from "../../sources/input.js";
import { feeding } from "../../sources/read.js";
import { spanOf } from "../../sources/span.js";
import { toSeconds } from "../../time/gps-time.js";
import { type ValidateOptions, Validator } from "../../validate/validator.js";
import { ActivityLog } from "./activity.js";
import { sampleCurves } from "./curves.js";
import { renderPage } from "./html.js";

const MOST_TEXTS = 100;

/** One HTML page about the input, which needs no other file and no network. */
export async function report(input: Input, options: ValidateOptions = {}): Promise<string> {
  const [tracker, activity, statistics] = [new EopTracker(options), new ActivityLog(), new IersStatistics()];
  const feed = feeding(tracker);
  const files: FileSummary[] = [];
  const texts = new Map<string, MessageOf<15 | 36>>();
  const onFile = (summary: FileSummary): void => {
    files.push(summary);
    options.onFile?.(summary);
  };
  const frame = (each: Frame): void => {
    feed.frame(each);
    activity.add(each);
    if ((each.type !== 15 && each.type !== 36) || texts.size >= MOST_TEXTS) return;
    const message = decodeFrame(each) as MessageOf<15 | 36>;
    if (!texts.has(message.text)) texts.set(message.text, message);
  };
  const validation = await new Validator({ ...options, onFile }).run(input, { ...feed, frame });
  requireMessages(files);
  const span = tracker.pairs().length > 0 ? spanOf(files) : null;
  return renderPage({
    files,
    tracker,
    validation,
    latest: span && tracker.at(span.last),
    texts: [...texts.values()],
    plots: {
      curves: span && sampleCurves(tracker, toSeconds(span.first), toSeconds(span.last), options.iers, statistics),
      activity: activity.activity,
    },
    spreads: options.iers ? statistics.spreads : null,
  });
}
