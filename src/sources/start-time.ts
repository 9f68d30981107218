import type { Frame } from "../messages/frame.js";
import { periodOf } from "../messages/satellite.js";
import { wrapWeek } from "../time/gps-time.js";

/** For logs that stamp a message with its start: the distance to its TOW count, 6 or 12 s, gives the signal. */
export function setStartTime(frame: Frame, week: number, seconds: number): void {
  if (!(week > 0 && Number.isFinite(seconds))) return;
  frame.readHeader();
  const length = Math.round(wrapWeek(frame.tow - seconds));
  frame.signal ??= length === periodOf("L5") ? "L5" : length === periodOf("L2C") ? "L2C" : null;
  frame.logWeek = week;
  frame.logSeconds = seconds + periodOf(frame.signal ?? "L5");
}
