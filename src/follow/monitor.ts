// Warns when messages or pairs stop arriving, and again when they resume. Durations are in seconds.

import { concat } from "../bits/bytes.js";
import type { SatelliteRefusal } from "../eop/refusals.js";
import { Decoder } from "../input/api.js";
import { MAX_CONTINUOUS_GAP } from "../messages/week.js";
import { DAY } from "../time/gps-time.js";
import { mergeReasons } from "../util/collections.js";
import type { Reason } from "../util/errors.js";
import { formatDuration } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";

const MAX_SILENCE = 600;
const MAX_WITHOUT_PAIR = 6 * 3600;
const TICK = 10;
/** This many of a source's last bytes are kept, so that a warning can say what it sends instead of CNAV. */
const SAMPLE_BYTES = 8192;

type Warn = (text: string, file: string, kind: WarningKind) => void;

/** Fires when something has been missing for `limit` seconds, and then once a day. */
class Alarm {
  /** How long it had been missing at the last check. */
  private missing = 0;
  private due: number;

  constructor(private readonly limit: number) {
    this.due = limit;
  }

  fires(missing: number): boolean {
    this.missing = missing;
    if (missing < this.due) return false;
    this.due = missing + DAY;
    return true;
  }

  /** If the alarm had fired, returns how long the thing was missing. */
  reset(): string | null {
    const hadFired = this.due > this.limit;
    this.due = this.limit;
    return hadFired ? formatDuration(this.missing) : null;
  }
}

/** Watches one receiver's messages. */
export class FeedMonitor {
  /** Seconds since any source gave a pair, measured by the times of this receiver's messages. */
  sincePair = 0;
  /** The longest interval between two of this receiver's messages in that time. */
  longestGap = 0;
  private latest = Number.NaN;
  private silence = 0;
  private readonly alarm = new Alarm(MAX_SILENCE);
  private sample: Uint8Array | null = null;
  private unrecognisedKind: string | null = null;

  constructor(
    private readonly name: string,
    private readonly warn: Warn,
  ) {}

  receivedBytes(chunk: Uint8Array): void {
    this.sample = concat([this.sample ?? new Uint8Array(), chunk.subarray(-SAMPLE_BYTES)]).slice(-SAMPLE_BYTES);
  }

  /** `seconds` is the time of reception, or null if that is unknown. */
  receivedMessage(seconds: number | null): void {
    if (seconds !== null) {
      if (seconds > this.latest) {
        this.sincePair += seconds - this.latest;
        this.longestGap = Math.max(this.longestGap, seconds - this.latest);
      }
      // Signals arrive slightly out of order, so only a long step back in time is followed.
      if (!(seconds < this.latest && seconds > this.latest - MAX_CONTINUOUS_GAP)) this.latest = seconds;
    }
    const missed = this.alarm.reset();
    if (missed || this.unrecognisedKind)
      this.warn(`CNAV messages are back${missed ? ` after ${missed}` : ""}`, this.name, "resumed");
    [this.silence, this.sample, this.unrecognisedKind] = [0, null, null];
  }

  unrecognised({ kind, message }: Reason): void {
    if (kind !== this.unrecognisedKind) this.warn(`no CNAV message: ${message}`, this.name, "unrecognised");
    this.unrecognisedKind = kind;
  }

  tick(seconds: number): void {
    this.silence += seconds;
    if (!this.alarm.fires(this.silence)) return;
    this.warn(`no CNAV message for ${formatDuration(this.silence)}; ${this.describeSample()}`, this.name, "silent");
    this.sample = null;
  }

  private describeSample(): string {
    if (!this.sample) return "no data is arriving";
    const decoder = new Decoder();
    decoder.push(this.sample);
    decoder.end();
    return `of the data that does arrive, ${decoder.summary.problem ?? "it is not what was asked for"}`;
  }
}

/** Watches each source for messages, and all of them together for pairs. */
export class Monitor {
  private readonly feeds: FeedMonitor[] = [];
  private readonly alarm = new Alarm(MAX_WITHOUT_PAIR);
  private readonly timer = setInterval(() => this.tick(), 1000 * TICK);
  private tickedAt = Date.now();
  private sincePair = 0;

  /** `refusals` says why the messages since the last pair have made none. */
  constructor(
    private readonly warn: Warn,
    private readonly refusals: () => readonly SatelliteRefusal[],
  ) {
    // In Node, this timer alone must not keep a program running.
    this.timer.unref?.();
  }

  feed(name: string): FeedMonitor {
    const feed = new FeedMonitor(name, this.warn);
    this.feeds.push(feed);
    return feed;
  }

  /** Warns if no pair has arrived for too long, either by the computer's clock or by the messages' own times. */
  checkPairs(): void {
    const missing = this.feeds.reduce((max, { sincePair }) => Math.max(max, sincePair), this.sincePair);
    if (!this.alarm.fires(missing)) return;
    const problem = `no usable pair of types 32 and 33 has been received for ${formatDuration(missing)}`;
    const reasons = mergeReasons(this.refusals()).map(({ message }) => message);
    // After an outage, a new message is refused against the old one of the other type, but that isn't the cause.
    const gap = Math.max(0, ...this.feeds.map(({ longestGap }) => longestGap));
    if (gap >= MAX_WITHOUT_PAIR) reasons.unshift(`the messages have a gap of ${formatDuration(gap)}`);
    this.warn([problem, ...reasons].join("; "), "", "no-pair");
  }

  /** A repeat of a known pair counts too. */
  receivedPair(): void {
    const missed = this.alarm.reset();
    if (missed) this.warn(`pairs of types 32 and 33 are back after ${missed}`, "", "resumed");
    this.sincePair = 0;
    for (const feed of this.feeds) [feed.sincePair, feed.longestGap] = [0, 0];
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    // If the computer's clock is set back, a whole tick is still counted.
    const seconds = Math.max(TICK, (Date.now() - this.tickedAt) / 1000);
    this.tickedAt = Date.now();
    this.sincePair += seconds;
    for (const feed of this.feeds) feed.tick(seconds);
    this.checkPairs();
  }
}
