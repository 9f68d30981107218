import { channelOf, type Frame } from "../messages/frame.js";
import { wrapWeek } from "../time/gps-time.js";

export function isLater(a: Frame, b: Frame): boolean {
  return (a.seconds !== null && b.seconds !== null ? a.seconds - b.seconds : wrapWeek(a.tow - b.tow)) > 0;
}

/** The first and last message of each satellite and signal in one input. */
export class Coverage {
  private readonly spans = new Map<number, { first: Frame; last: Frame }>();

  add(frame: Frame): void {
    const span = this.spans.get(channelOf(frame));
    if (!span) this.spans.set(channelOf(frame), { first: frame, last: frame });
    else if (isLater(frame, span.last)) span.last = frame;
    else if (isLater(span.first, frame)) span.first = frame;
  }

  /** Whether the frame lies within a span of its satellite and signal. An unknown signal matches any signal. */
  covers(frame: Frame): boolean {
    return [...this.spans.values()].some(
      ({ first, last }) =>
        first.satellite === frame.satellite &&
        (first.signal ?? frame.signal) === (frame.signal ?? first.signal) &&
        !isLater(first, frame) &&
        !isLater(frame, last),
    );
  }
}
