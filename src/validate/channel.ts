import { CRC_START } from "../bits/crc24q.js";
import { readUnsigned } from "../bits/fields.js";
import { CHANNELS, channelOf, type Frame } from "../messages/frame.js";
import { L2C_PERIOD, L5_PERIOD, type System } from "../messages/satellite.js";
import { CONTINUOUS } from "../messages/week.js";
import { WEEK, wrapWeek } from "../time/gps-time.js";

/** How far a container's exact time may be from the TOW count. */
const CLOCK_TOLERANCE = 1;

/** Seconds by which the container's time is later than the message's own; 0 if they agree or it has none. */
export function clockError(frame: Frame): number {
  const error = frame.logSeconds === null ? 0 : wrapWeek(frame.logSeconds - frame.tow);
  return Math.abs(error) > CLOCK_TOLERANCE + frame.logSlack ? error : 0;
}

/** One satellite's one signal, as time passes on it. */
export class Channel {
  /** Seconds since the channel's first message. */
  elapsed = 0;
  /** Seconds since the message before; NaN for the first, and for one whose count is no time. */
  step = Number.NaN;
  /** One message's length: by the signal or, if that isn't known, by the shortest step so far. */
  period: number;
  /** Whether this message is the one before, again. */
  repeated = false;
  private seconds = Number.NaN;
  private dated = false;
  private crc = -1;

  /** The file that it was last heard in, and whether this message is its first in that file. */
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
    // A wrong count, once reported, must not also look like a gap.
    const seconds = (frame.seconds ?? frame.tow) + Math.round(clockError(frame) / L5_PERIOD) * L5_PERIOD;
    const step = seconds - this.seconds;
    const wrapped = wrapWeek(seconds - this.seconds);
    const dated = frame.week !== null;
    // Nor must a wrong week look like a wrong count.
    this.step =
      !(dated && this.dated) ||
      (frame.logWeek === null && frame.weekSource !== "container" && wrapped > 0 && wrapped <= CONTINUOUS)
        ? wrapped
        : step;
    this.seconds = seconds;
    this.dated = dated;
    if (this.step > 0) this.elapsed += this.step;
    if (this.step === L5_PERIOD && frame.signal === null) this.period = L5_PERIOD;
    const crc = readUnsigned(frame.bytes, CRC_START, 24);
    this.repeated = this.step === 0 && crc === this.crc;
    this.crc = crc;
  }
}

/** The channels, which run on from file to file. A file that goes back in time is another log of the same sky. */
export class Channels {
  private readonly all = new Array<Channel | undefined>(CHANNELS).fill(undefined);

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

/** State that a rule keeps for each channel. */
export function perChannel<State>(create: (channel: Channel) => State): (channel: Channel) => State {
  const states = new WeakMap<Channel, State>();
  return (channel) => states.get(channel) ?? (states.set(channel, create(channel)).get(channel) as State);
}

/** " on L5"; nothing where the signal isn't known. */
export function onSignal({ signal }: Frame): string {
  return signal ? ` on ${signal}` : "";
}
