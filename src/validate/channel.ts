import { CRC_START } from "../bits/crc24q.js";
import { readUnsigned } from "../bits/fields.js";
import { CHANNEL_COUNT, channelOf, type Frame } from "../messages/frame.js";
import { L2C_PERIOD, L5_PERIOD, type System } from "../messages/satellite.js";
import { MAX_CONTINUOUS_GAP } from "../messages/week.js";
import { WEEK, wrapWeek } from "../time/gps-time.js";

/** The largest allowed difference between a container's exact time and the TOW count, in seconds. */
const MAX_CLOCK_ERROR = 1;

/** Container time minus message time, in seconds; 0 if they agree or the container has no time. */
export function clockError(frame: Frame): number {
  const error = frame.logSeconds === null ? 0 : wrapWeek(frame.logSeconds - frame.tow);
  return Math.abs(error) > MAX_CLOCK_ERROR + frame.logTimeUncertainty ? error : 0;
}

/** The timing state of one signal of one satellite. */
export class Channel {
  /** Seconds since the channel's first message. */
  elapsed = 0;
  /** Seconds since the previous message; NaN for the first message, and for one whose TOW is out of range. */
  step = Number.NaN;
  /** The duration of a message in seconds. If the signal is unknown, it is 12 until a step of 6 is seen. */
  period: number;
  /** Whether this message is a duplicate of the previous one. */
  isDuplicate = false;
  private seconds = Number.NaN;
  private hasWeek = false;
  private crc = -1;
  /** The index of the file that the latest message came from, and whether it is the channel's first in that file. */
  file = 0;
  startsFile = false;
  readonly system: System;

  constructor(frame: Frame) {
    this.system = frame.satellite.system;
    this.period = frame.signal === "L5" ? L5_PERIOD : L2C_PERIOD;
  }

  advance(frame: Frame): void {
    if (frame.tow >= WEEK) {
      this.step = Number.NaN;
      return;
    }
    // Correct a wrong TOW count by the container's time, so that it is not also reported as a gap.
    const seconds = (frame.seconds ?? frame.tow) + Math.round(clockError(frame) / L5_PERIOD) * L5_PERIOD;
    const wrapped = wrapWeek(seconds - this.seconds);
    const hasWeek = frame.week !== null;
    // Unless the container gives the week, take a short step modulo a week, so that a wrong WN is not also a TOW error.
    const isShort =
      frame.logWeek === null && frame.weekSource !== "container" && wrapped > 0 && wrapped <= MAX_CONTINUOUS_GAP;
    this.step = hasWeek && this.hasWeek && !isShort ? seconds - this.seconds : wrapped;
    this.seconds = seconds;
    this.hasWeek = hasWeek;
    if (this.step > 0) this.elapsed += this.step;
    if (this.step === L5_PERIOD && frame.signal === null) this.period = L5_PERIOD;
    const crc = readUnsigned(frame.bytes, CRC_START, 24);
    this.isDuplicate = this.step === 0 && crc === this.crc;
    this.crc = crc;
  }
}

/** Channels continue across files. A file that goes back in time is a separate recording, so it starts new ones. */
export class Channels {
  private readonly all = new Array<Channel | undefined>(CHANNEL_COUNT).fill(undefined);
  private file = 0;

  nextFile(): void {
    this.file++;
  }

  advance(frame: Frame): Channel {
    const index = channelOf(frame);
    let channel = this.all[index];
    channel?.advance(frame);
    if (!channel || (channel.file !== this.file && channel.step < 0)) {
      channel = this.all[index] = new Channel(frame);
      channel.advance(frame);
    }
    channel.startsFile = channel.file !== this.file;
    channel.file = this.file;
    return channel;
  }
}

/** Returns a function that gives a rule's state for a channel, creating it on first use. */
export function perChannel<State>(create: (channel: Channel) => State): (channel: Channel) => State {
  const states = new WeakMap<Channel, State>();
  return (channel) => states.get(channel) ?? (states.set(channel, create(channel)).get(channel) as State);
}

/** Returns a suffix such as " on L5", or "" if the signal is unknown. */
export function onSignal({ signal }: Frame): string {
  return signal ? ` on ${signal}` : "";
}
