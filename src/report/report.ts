import { resultAt } from "../eop/answers.js";
import { type GateOptions, ResultGate } from "../eop/result-gate.js";
import { IersStatistics } from "../iers/statistics.js";
import { checkedReadOptions } from "../input/options.js";
import { collecting, requireMessages } from "../input/read-files.js";
import type { Input } from "../input/sources.js";
import { spanOf } from "../input/span.js";
import type { FileSummary } from "../input/summary.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { MessageOf } from "../messages/records.js";
import { WEEK } from "../time/gps-time.js";
import { type ValidateOptions, Validator } from "../validate/validator.js";
import { ActivityLog } from "./activity.js";
import { sampleCurves } from "./curves.js";
import { renderPage } from "./html.js";
import { SessionLog } from "./sessions.js";
import { TimeAxis } from "./time-axis.js";

const MOST_TEXTS = 100;

/** One HTML page about the input, which needs no other file and no network. */
export async function report(input: Input, given: ValidateOptions & GateOptions = {}): Promise<string> {
  const options = checkedReadOptions(given);
  const activity = new ActivityLog();
  const heard = new SessionLog();
  const statistics = new IersStatistics();

  const files: FileSummary[] = [];
  const texts = new Map<string, MessageOf<15 | 36>>();

  const frame = (each: Frame): void => {
    if (each.seconds !== null && each.tow < WEEK) {
      activity.add(each);
      heard.addMessage(each.seconds);
    }
    if ((each.type !== 15 && each.type !== 36) || texts.size >= MOST_TEXTS) return;
    const message = decodeFrame(each) as MessageOf<15 | 36>;
    if (!texts.has(message.text)) texts.set(message.text, message);
  };
  const validator = new Validator(collecting(options, files));
  const validation = await validator.run(input, { frame, record: ({ sent }) => heard.addRecord(sent) });
  const { store } = validator;
  requireMessages(files);
  const span = store.hasPair ? spanOf(files) : null;
  const axis = new TimeAxis(heard.sessions);
  const latest = span && resultAt(store, span.last);
  return renderPage({
    files,
    store,
    validation,
    latest: latest && new ResultGate(options).admits(latest) ? latest : null,
    texts: [...texts.values()],
    plots: {
      segments: axis.segments,
      curves: span && sampleCurves(store, axis, options.iers, statistics),
      activity: activity.along(axis),
    },
    spreads: options.iers ? statistics.spreads : null,
  });
}
