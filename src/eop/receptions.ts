// The distinct types 32 and 33 received from one satellite. Times are in seconds since the GPS epoch.

import type { InputLocation } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import type { Signal } from "../messages/satellite.js";
import { Timeline } from "../time/timeline.js";
import { minBy } from "../util/collections.js";
import { compareMessageData, type MessageData } from "./message-data.js";
import { MAX_SEPARATION } from "./pairing.js";

/** How many neighbours in time are searched for a duplicate or a partner. QZSS sends 24 distinct ones a day. */
const MAX_NEIGHBOURS = 32;

/** How one copy of a message was received. */
export interface Copy {
  readonly signal: Signal | null;
  readonly location: InputLocation | null;
  /** Whether list decoding recovered the copy, in which case it may be a false decode. */
  readonly isListDecoded: boolean;
  /** A sequence number across all satellites, in the order in which the copies were added. */
  readonly order: number;
}

/** One distinct message content, with the times at which it was first and last received. */
export class Reception<Content extends MessageData = MessageData> {
  /** The time from which the content is trusted. It is infinite while the only copy came from list decoding. */
  trusted = Number.POSITIVE_INFINITY;
  last: number;
  /** The `order` of the copy that was added last. */
  order = 0;
  /** The other message of the pair that `takeNewPairs` has already returned for this one. */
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

  /** The time by which receptions are sorted. */
  get since(): number {
    return this.isTrusted ? this.trusted : this.first;
  }

  /** Whether those times can belong to this reception. After a longer gap, the same bits refer to another week. */
  covers(first: number, last = first): boolean {
    return last >= this.first - MAX_SEPARATION && first <= this.last + MAX_SEPARATION;
  }

  /** Merges another reception of the same content into this one. */
  mergeFrom(other: Reception): void {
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

/** The receptions of one message type, in order of time. */
export class ReceptionLog<Content extends MessageData> extends Timeline<Reception<Content>> {
  constructor() {
    super(
      ({ since }) => since,
      (a, b) => compareMessageData(a.data, b.data),
    );
  }

  /** Adds a single copy, which may extend an earlier reception or bridge the gap between two. */
  merge(copy: Reception<Content>): Reception<Content> {
    const [merged = copy, ...others] = this.around(copy.first, MAX_NEIGHBOURS).filter(
      (known) => known.covers(copy.first) && compareMessageData(known.data, copy.data) === 0,
    );
    for (const reception of [merged, ...others]) this.remove(reception);
    for (const reception of [...others, copy]) merged.mergeFrom(reception);
    this.add(merged);
    return merged;
  }

  /** Among the trusted receptions that were current at that time, the one of lowest rank; the latest wins a tie. */
  bestAt(seconds: number, rank: (data: Content) => number): Reception<Content> | null {
    const current = this.upTo(seconds, MAX_NEIGHBOURS).filter(
      ({ isTrusted, last }) => isTrusted && seconds - last <= MAX_SEPARATION,
    );
    return minBy(current, (a, b) => rank(a.data) - rank(b.data));
  }
}
