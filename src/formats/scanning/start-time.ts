import type { Frame } from "../../messages/frame.js";
import { periodOf } from "../../messages/satellite.js";
import { wrapWeek } from "../../time/gps-time.js";

/** For logs that give a message's start time. TOW minus that time is its duration: 6 s on L5, 12 s on L2C. */
export function setStartTime(frame: Frame, week: number, seconds: number): void {
  if (!(week > 0 && Number.isFinite(seconds))) return;
  frame.readHeader();
  const duration = Math.round(wrapWeek(frame.tow - seconds));
  frame.signal ??= duration === periodOf("L5") ? "L5" : duration === periodOf("L2C") ? "L2C" : null;
  frame.logWeek = week;
  frame.logSeconds = seconds + periodOf(frame.signal ?? "L5");
}
