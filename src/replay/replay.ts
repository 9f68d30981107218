import { requirePairs } from "../eop/refusals.js";
import { ResultGate, type ResultLimits } from "../eop/result-gate.js";
import { checkedReadOptions, type InputOptions } from "../input/options.js";
import type { Input } from "../input/sources.js";
import { PairWait, type WaitOptions } from "../input/waiting.js";
import { TimeWindow } from "../input/window.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { MAX_SIGNAL_SKEW_SECONDS } from "../messages/satellite.js";
import { toSeconds, WEEK } from "../time/gps-time.js";
import type { TimeInput } from "../time/parse-time.js";
import { untilAborted } from "../util/abort.js";
import { DataError } from "../util/errors.js";
import { EventFinder, type ReplayEvent } from "./events.js";
import { type Arrival, inTimeOrder, REORDER_WINDOW } from "./merge.js";
import { type PaceOptions, Pacer } from "./pacer.js";

/** How to read the input, how fast to play it, and which part. */
export interface ReplayOptions extends InputOptions, PaceOptions, WaitOptions, ResultLimits {
  /** Play only this window, both ends included. Earlier messages are read first, without waiting. */
  from?: TimeInput;
  to?: TimeInput;
}

interface Instant {
  readonly seconds: number;
  readonly frames: Frame[];
  readonly events: ReplayEvent[];
}

class Playback {
  readonly finder: EventFinder;
  private readonly window: TimeWindow;

  constructor(private readonly options: ReplayOptions) {
    this.finder = new EventFinder(options);
    this.window = new TimeWindow(options);
  }

  async *instants(input: Input): AsyncGenerator<Instant> {
    const { abort, onWarning } = this.options;
    const { window } = this;
    const ordered = inTimeOrder(input, this.options, (item) => window.add(item));
    let now = 0;
    let played = false;
    let warned = false;
    try {
      for (;;) {
        const arrivals: Arrival[] | undefined = (await untilAborted(ordered.next(), abort))?.value;
        if (!arrivals || abort?.aborted) break;
        const { seconds, frame } = arrivals[0];
        if (seconds < now - MAX_SIGNAL_SKEW_SECONDS && !warned) {
          warned = true;
          const warning = `time runs backwards over more than ${REORDER_WINDOW} messages; the late ones are played at once`;
          onWarning?.(warning, frame?.file ?? "", "disorder");
        }
        now = Math.max(now, seconds);
        if (window.isAfter(now)) break;
        const events = this.finder.advance(now, arrivals);
        if (window.isBefore(now)) continue;
        played = true;
        const inWindow = events.filter((each) => each.event !== "leap" || !window.isBefore(toSeconds(each)));
        yield { seconds: now, frames: arrivals.flatMap((arrival) => arrival.frame ?? []), events: inWindow };
      }
    } finally {
      ordered.return(undefined).catch(() => {});
    }
    if (!played && !abort?.aborted)
      throw new DataError("no message lies in the window", {
        reasons: now < WEEK ? [{ kind: "no-week", message: "the input has no week" }] : [],
      });
  }
}

/**
 * Plays the input in message time, using only past data. At the end it throws `DataError` if there was never a pair.
 * @example (await replay(log).next()).value.event; // "leap-announced"
 */
export async function* replay(input: Input, given: ReplayOptions = {}): AsyncGenerator<ReplayEvent> {
  const options = checkedReadOptions(given);
  const playback = new Playback(options);
  const pacer = new Pacer(options);
  const gate = new ResultGate(options);
  const wait = new PairWait(playback.finder.store, options);
  for await (const { seconds, frames, events } of playback.instants(input)) {
    for (const event of [...events, null]) {
      await pacer.until(event?.event === "leap" ? toSeconds(event) : seconds);
      if (options.abort?.aborted) return;
      if (event && (event.event !== "ut1" || gate.admits(event))) yield event;
    }
    for (const frame of frames) wait.add(frame);
    wait.report();
  }
  if (!options.abort?.aborted) requirePairs(playback.finder.store);
}

export async function* replayFrames(input: Input, options: ReplayOptions): AsyncGenerator<Frame[]> {
  const pacer = new Pacer(options);
  for await (const { seconds, frames } of new Playback(options).instants(input)) {
    if (frames.length === 0) throw new DataError("RINEX holds values, not messages, so it has none to replay");
    await pacer.until(seconds);
    if (options.abort?.aborted) return;
    yield frames;
  }
}

/** Yields the decoded messages in time order, paced as in `replay`. */
export async function* replayMessages(input: Input, given: ReplayOptions = {}): AsyncGenerator<Message> {
  const options = checkedReadOptions(given);
  for await (const frames of replayFrames(input, options))
    yield* frames.map((frame) => decodeFrame(frame, options.convention));
}
