// What one satellite has sent of types 32 and 33, each content once. Instants are in seconds since the GPS epoch.

import type { InputLocation } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import type { Signal } from "../messages/satellite.js";
import { Timeline } from "../time/timeline.js";
import { minBy } from "../util/collections.js";
import { compareMessageData, type MessageData } from "./message-data.js";
import { MAX_SEPARATION } from "./pairing.js";

/** A content is looked for, or paired, among so many neighbours in time. A day of QZSS's hourly ones is 24. */
const NEIGHBOURS = 32;

/** What is known of one copy of a message, beside its content. */
export interface Copy {
  readonly signal: Signal | null;
  /** Whether list decoding recovered it, so that it may be false. */
  readonly isListed: boolean;
  /** Counts the copies of all satellites in the order in which they were added. */
  readonly order: number;
}

/** One content, and when it was heard. */
export class Reception<Content extends MessageData = MessageData> {
  /** From when it can be trusted; infinite while list decoding gave its only copy. */
  trusted = Number.POSITIVE_INFINITY;
  last: number;
  /** The `order` of the copy that was added last. */
  order = 0;
  /** The partner with which its pair has been reported as new. */
  reportedWith: Reception | null = null;

  /** `message` is the earliest copy: its hex digits, or the record that a program gave. */
  constructor(
    readonly data: Content,
    public first: number,
    public message: string | Message,
    public signal: Signal | null,
    public location: InputLocation | null,
  ) {
    this.last = first;
  }

  get isTrusted(): boolean {
    return this.trusted <= this.last;
  }

  /** Its place in the order of time. */
  get since(): number {
    return this.isTrusted ? this.trusted : this.first;
  }

  /** The same content after a longer silence is another upload: its times mean other instants. */
  covers(first: number, last = first): boolean {
    return last >= this.first - MAX_SEPARATION && first <= this.last + MAX_SEPARATION;
  }

  /** Takes in another hearing of the same content. */
  absorb(other: Reception): void {
    // The same transmission, read twice, is not a second copy.
    const isSecondCopy = other.first !== this.first || (other.signal && this.signal && other.signal !== this.signal);
    if (isSecondCopy) this.trusted = Math.min(this.trusted, Math.max(this.first, other.first));
    this.trusted = Math.min(this.trusted, other.trusted);
    this.last = Math.max(this.last, other.last);
    this.order = Math.max(this.order, other.order);
    this.reportedWith ??= other.reportedWith;
    if (other.first >= this.first) return;
    Object.assign(this, { first: other.first, message: other.message, signal: other.signal, location: other.location });
  }
}

/** The hearings of one type. */
export class ReceptionLog<Content extends MessageData> extends Timeline<Reception<Content>> {
  constructor() {
    super(
      ({ since }) => since,
      (a, b) => compareMessageData(a.data, b.data),
    );
  }

  /** Adds a single copy, which may extend an earlier hearing or close the silence between two. */
  merge(copy: Reception<Content>): Reception<Content> {
    const [merged = copy, ...others] = this.around(copy.first, NEIGHBOURS).filter(
      (known) => known.covers(copy.first) && compareMessageData(known.data, copy.data) === 0,
    );
    for (const hearing of [merged, ...others]) this.remove(hearing);
    for (const hearing of [...others, copy]) merged.absorb(hearing);
    this.add(merged);
    return merged;
  }

  /** Of the contents that were current at that instant: the one of lowest rank, and then the latest. */
  bestAt(seconds: number, rank: (data: Content) => number): Reception<Content> | null {
    const current = this.upTo(seconds, NEIGHBOURS).filter(
      ({ isTrusted, last }) => isTrusted && seconds - last <= MAX_SEPARATION,
    );
    return minBy(current, (a, b) => rank(a.data) - rank(b.data));
  }
}
