import { frameFault } from "../bits/crc24q.js";
import type { SymbolQuality } from "../fec/quality.js";
import { Frame, type InputLocation } from "../messages/frame.js";
import type { NavigationRecord, ValueRecord } from "../messages/value-records.js";
import { LAST_WEEK, WEEK } from "../time/gps-time.js";
import type { Reason } from "../util/errors.js";
import { counted } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";

/** Input that should have been a message and wasn't. */
export interface Rejection extends InputLocation {
  readonly cause: string;
  /** How many messages were lost here. */
  readonly count: number;
  /** Whether the message's own bits failed, or the line or record around them. */
  readonly fault: "message" | "container";
  /** As the container gives them, where it does. */
  readonly sat: string | null;
  readonly week: number | null;
  readonly tow: number | null;
}

export type LocatedWarning = Reason<WarningKind> & { readonly location?: InputLocation };

export interface SinkListener {
  frame(frame: Frame): void;
  /** An EOP or STO record of a RINEX file, which holds values and no bits. */
  record?(record: ValueRecord): void;
  navigation?(record: NavigationRecord): void;
  /** A receiver's time record, in seconds since the GPS epoch. */
  clock?(seconds: number): void;
  rejection?(rejection: Rejection): void;
  warning?(warning: LocatedWarning): void;
}

interface Unread {
  readonly location: InputLocation;
  size: number;
}

const KEPT_FAILURES = 8;
/** So many unread bytes or symbols are much, in a file of any size. */
const ALWAYS_MUCH = 1 << 20;
/** This many intact records of a format cannot be chance, even if none of them is CNAV. */
const CONVINCING_RECORDS = 4;

/** Turns one file's bytes into calls on a sink. It must not keep a chunk: the caller may use it again. */
export interface Reader {
  push(chunk: Uint8Array): void;
  /** The input has paused: hand over whatever is whole. */
  flush?(): void;
  end(): void;
}

/** Where a reader puts all that it finds: messages, damage, and what it passes over. */
export class Sink {
  /** The one frame that the reader fills again and again. */
  readonly frame = new Frame();
  readonly skipped = new Map<string, number>();
  accepted = 0;
  /** Messages that were clearly there, but damaged. */
  failed = 0;
  /** The bits of the first of those that a container marked off, to tell what is wrong with them. */
  readonly firstFailed: Uint8Array[] = [];
  /** Sound records that are not CNAV. */
  others = 0;
  /** Set by a reader that is sure that the content is in its format. */
  recognised = false;
  symbols: SymbolQuality | null = null;
  /** The formats that a log has been read in. */
  readonly formats = new Set<string>();
  /** Set by a reader that can tell better than its format why there is no CNAV. */
  advice: string | null = null;
  /** The longest stretch with nothing in it that a reader knows. */
  longestUnread: Unread | null = null;
  private unreadNow: Unread | null = null;

  constructor(
    file: string,
    private readonly listener: SinkListener,
  ) {
    this.frame.file = file;
  }

  /** `frame` holds what its container calls a CNAV message. */
  offer(): void {
    const fault = frameFault(this.frame.bytes);
    if (fault !== null) {
      if (this.firstFailed.length < KEPT_FAILURES) this.firstFailed.push(this.frame.bytes.slice());
      this.reject(fault, "message");
    } else {
      this.recognised = true;
      this.accept();
    }
  }

  /** For a message under a signal's code that isn't known: its bits and its PRN have to speak for it. */
  get holdsSoundMessage(): boolean {
    const { bytes, logSatellite, prnField } = this.frame;
    return frameFault(bytes) === null && (logSatellite?.number ?? prnField) === prnField;
  }

  /** `frame` holds a message whose preamble and CRC have been checked. */
  accept(): void {
    this.accepted++;
    this.unreadNow = null;
    this.listener.frame(this.frame);
  }

  record(record: ValueRecord): void {
    this.listener.record?.(record);
  }

  navigation(record: NavigationRecord): void {
    this.listener.navigation?.(record);
  }

  /** A receiver's time record. Its week is 0 after a cold start. */
  clock(week: number, seconds: number): void {
    if (week > 0 && week <= LAST_WEEK && seconds >= 0 && seconds <= WEEK) this.listener.clock?.(week * WEEK + seconds);
  }

  /** Rejects what lies at `frame`'s place. */
  reject(cause: string, fault: Rejection["fault"] = "container", count = 1): void {
    const { location, logSatellite, logWeek: week, logSeconds: tow } = this.frame;
    if (fault === "message") this.failed += count;
    this.listener.rejection?.({ ...location, cause, count, fault, sat: logSatellite?.name ?? null, week, tow });
  }

  rejectAt({ unit, at }: InputLocation, cause: string): void {
    this.frame.reset(unit, at);
    this.reject(cause);
  }

  /** A sound record of the format that is not CNAV. `what` is a plural: "LNAV messages". */
  other(what: string): void {
    if (++this.others >= CONVINCING_RECORDS) this.recognised = true;
    this.unreadNow = null;
    this.skip(what);
  }

  /** Filler, which says nothing about the format. */
  skip(what: string, count = 1): void {
    if (count > 0) this.skipped.set(what, (this.skipped.get(what) ?? 0) + count);
  }

  /** Filler at `frame`'s place, which may be data in a format that isn't read. */
  skipUnread(what: string, count: number, bytes: number): void {
    this.skip(what, count);
    this.unreadNow ??= { location: this.frame.location, size: 0 };
    this.unreadNow.size += bytes;
    if (this.unreadNow.size > (this.longestUnread?.size ?? 0)) this.longestUnread = this.unreadNow;
  }

  /** Warns if that stretch is over `least`, and much of the `total`. */
  warnOfUnread({ location, size }: Unread, total: number, unit: string, least: number): void {
    if (size < least || size < Math.min(total / 5, ALWAYS_MUCH)) return;
    const share = `${counted(size, unit)} from ${location.unit} ${location.at} on, ${Math.round((100 * size) / total)}% of it`;
    this.warn("unread", `${share}, are passed over unread: they hold nothing that is recognised`, location);
  }

  warn(kind: WarningKind, message: string, location?: InputLocation): void {
    this.listener.warning?.({ kind, message, location });
  }
}
