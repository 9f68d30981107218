// A follower says when something stops, and when it is back. Durations are in seconds.

import { concat } from "../bits/bytes.js";
import { Decoder } from "../input/api.js";
import { CONTINUOUS } from "../messages/week.js";
import { DAY } from "../time/gps-time.js";
import type { Reason } from "../util/errors.js";
import { durationOf } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";

const MAX_SILENCE = 600;
const MAX_WITHOUT_PAIR = 6 * 3600;
const TICK = 10;
/** So many of a source's last bytes are looked at to say what it is sending. */
const SAMPLE_BYTES = 8192;

type Warn = (text: string, file: string, kind: WarningKind) => void;

/** Goes off once something has been missing for so long, and then daily. */
class Alarm {
  /** For how long it had been missing when last checked. */
  private missing = 0;
  private due: number;

  constructor(private readonly limit: number) {
    this.due = limit;
  }

  goesOff(missing: number): boolean {
    this.missing = missing;
    if (missing < this.due) return false;
    this.due = missing + DAY;
    return true;
  }

  /** Returns for how long it was missing, if the alarm had gone off. */
  reset(): string | null {
    const hadGoneOff = this.due > this.limit;
    this.due = this.limit;
    return hadGoneOff ? durationOf(this.missing) : null;
  }
}

/** Watches one receiver's messages. */
export class FeedWatch {
  /** Message time that has passed here since any source gave a pair. */
  sincePair = 0;
  private latest = Number.NaN;
  private silence = 0;
  private readonly alarm = new Alarm(MAX_SILENCE);
  private sample: Uint8Array | null = null;
  private unrecognisedKind: string | null = null;

  constructor(
    private readonly name: string,
    private readonly warn: Warn,
  ) {}

  hearBytes(chunk: Uint8Array): void {
    this.sample = concat([this.sample ?? new Uint8Array(), chunk.subarray(-SAMPLE_BYTES)]).slice(-SAMPLE_BYTES);
  }

  /** `seconds` is null for what has no time of reception. */
  hearMessage(seconds: number | null): void {
    if (seconds !== null) {
      if (seconds > this.latest) this.sincePair += seconds - this.latest;
      // Signals come a little out of step. Only a longer step back starts the count afresh.
      if (!(seconds < this.latest && seconds > this.latest - CONTINUOUS)) this.latest = seconds;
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

  pass(seconds: number): void {
    this.silence += seconds;
    if (!this.alarm.goesOff(this.silence)) return;
    this.warn(`no CNAV message for ${durationOf(this.silence)}; ${this.describeSample()}`, this.name, "silent");
    this.sample = null;
  }

  private describeSample(): string {
    if (!this.sample) return "nothing at all is coming";
    const decoder = new Decoder();
    decoder.push(this.sample);
    decoder.end();
    return `as for what is coming, ${decoder.summary.problem ?? "it is not what was asked for"}`;
  }
}

/** Watches each source for messages, and all of them together for pairs. */
export class Watch {
  private readonly feeds: FeedWatch[] = [];
  private readonly alarm = new Alarm(MAX_WITHOUT_PAIR);
  private readonly timer = setInterval(() => this.tick(), 1000 * TICK);
  private tickedAt = Date.now();
  private sincePair = 0;

  constructor(private readonly warn: Warn) {
    // In Node, the watch alone must not keep a program running.
    this.timer.unref?.();
  }

  feed(name: string): FeedWatch {
    const feed = new FeedWatch(name, this.warn);
    this.feeds.push(feed);
    return feed;
  }

  /** By the clock, or by the time of the messages that have come. */
  checkPairs(): void {
    const missing = this.feeds.reduce((most, { sincePair }) => Math.max(most, sincePair), this.sincePair);
    if (this.alarm.goesOff(missing))
      this.warn(`no usable pair of types 32 and 33 has been heard for ${durationOf(missing)}`, "", "no-pair");
  }

  /** A repeat of a known pair counts too. */
  hearPair(): void {
    const missed = this.alarm.reset();
    if (missed) this.warn(`pairs of types 32 and 33 are back after ${missed}`, "", "resumed");
    this.sincePair = 0;
    for (const feed of this.feeds) feed.sincePair = 0;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    // A clock that is set back takes no time away.
    const seconds = Math.max(TICK, (Date.now() - this.tickedAt) / 1000);
    this.tickedAt = Date.now();
    this.sincePair += seconds;
    for (const feed of this.feeds) feed.pass(seconds);
    this.checkPairs();
  }
}
