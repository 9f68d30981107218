import { frameFault } from "../bits/crc24q.js";
import type { SymbolQuality } from "../fec/quality.js";
import { Frame, type InputLocation } from "../messages/frame.js";
import type { NavigationRecord, ValueRecord } from "../messages/value-records.js";
import { LAST_WEEK, WEEK } from "../time/gps-time.js";
import type { Reason } from "../util/errors.js";
import { counted } from "../util/text.js";
import type { WarningKind } from "../util/warning-kinds.js";

/** Input that should have been a message but is damaged. */
export interface Rejection extends InputLocation {
  readonly cause: string;
  /** How many messages were lost here. */
  readonly count: number;
  /** Whether the damage is in the message's own bits, or in the line or record around them. */
  readonly fault: "message" | "container";
  /** The satellite and time according to the container, or null if it gives none. */
  readonly sat: string | null;
  readonly week: number | null;
  readonly tow: number | null;
}

export type LocatedWarning = Reason<WarningKind> & { readonly location: InputLocation };

export interface SinkListener {
  frame(frame: Frame): void;
  /** A message in a container whose preamble or CRC is wrong. A rejection follows. */
  failedFrame?(frame: Frame): void;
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

/** Always warn when at least this many consecutive bytes or symbols are skipped, whatever the file's size. */
const ALWAYS_WARN_SIZE = 1 << 20;
/** This many intact records identify a format, even if none of them is CNAV. */
const MIN_RECORDS_TO_RECOGNISE = 4;

/** Turns one file's bytes into calls on a sink. It must not keep a chunk, because the caller may reuse it. */
export interface Reader {
  push(chunk: Uint8Array): void;
  /** Called when the input pauses, to emit every complete message that is still buffered. */
  flush?(): void;
  end(): void;
}

/** Receives everything that a reader finds: messages, damage, and counts of skipped input. */
export class Sink {
  /** The reader reuses this frame for every message. */
  readonly frame = new Frame();
  readonly skipped = new Map<string, number>();
  accepted = 0;
  /** The number of damaged messages. */
  failed = 0;
  /** The number of intact records that are not CNAV. */
  others = 0;
  /** The reader sets this once it is sure that the content is in its format. */
  recognised = false;
  symbols: SymbolQuality | null = null;
  /** The names of the formats found in the log so far. */
  readonly formats = new Set<string>();
  /** Overrides the format's `advice` when the reader knows more precisely why there is no CNAV. */
  advice: string | null = null;
  /** The longest run of input in which the reader recognised nothing. */
  longestUnread: Unread | null = null;
  private currentUnread: Unread | null = null;

  constructor(
    file: string,
    private readonly listener: SinkListener,
  ) {
    this.frame.file = file;
  }

  /** Checks the preamble and CRC of the message in `frame`, and accepts or rejects it. */
  offer(): void {
    const fault = frameFault(this.frame.bytes);
    if (fault !== null) {
      this.listener.failedFrame?.(this.frame);
      this.reject(fault, "message");
    } else {
      this.recognised = true;
      this.accept();
    }
  }

  /** Whether `frame` is valid and has the container's PRN. This identifies CNAV when the signal code is unknown. */
  get holdsValidMessage(): boolean {
    const { bytes, logSatellite, prnField } = this.frame;
    return frameFault(bytes) === null && (logSatellite?.number ?? prnField) === prnField;
  }

  /** Accepts the message in `frame`, whose preamble and CRC have already been checked. */
  accept(): void {
    this.accepted++;
    this.currentUnread = null;
    this.listener.frame(this.frame);
  }

  record(record: ValueRecord): void {
    this.listener.record?.(record);
  }

  navigation(record: NavigationRecord): void {
    this.listener.navigation?.(record);
  }

  /** Passes on a receiver's time if it is valid. The week is 0 after a cold start. */
  clock(week: number, seconds: number): void {
    if (week > 0 && week <= LAST_WEEK && seconds >= 0 && seconds <= WEEK) this.listener.clock?.(week * WEEK + seconds);
  }

  /** Reports damaged input at the location of `frame`. */
  reject(cause: string, fault: Rejection["fault"] = "container", count = 1): void {
    const { location, logSatellite, logWeek: week, logSeconds: tow } = this.frame;
    if (fault === "message") this.failed += count;
    this.listener.rejection?.({ ...location, cause, count, fault, sat: logSatellite?.name ?? null, week, tow });
  }

  rejectAt({ unit, at }: InputLocation, cause: string): void {
    this.frame.reset(unit, at);
    this.reject(cause);
  }

  /** Counts an intact record that is not CNAV. `what` is a plural, such as "LNAV messages". */
  other(what: string): void {
    if (++this.others >= MIN_RECORDS_TO_RECOGNISE) this.recognised = true;
    this.currentUnread = null;
    this.skip(what);
  }

  /** Counts skipped input that is no evidence of the format, such as comments. */
  skip(what: string, count = 1): void {
    if (count > 0) this.skipped.set(what, (this.skipped.get(what) ?? 0) + count);
  }

  /** Counts unrecognised input at the location of `frame`. It may be data in an unsupported format. */
  skipUnread(what: string, count: number, bytes: number): void {
    this.skip(what, count);
    this.currentUnread ??= { location: this.frame.location, size: 0 };
    this.currentUnread.size += bytes;
    if (this.currentUnread.size > (this.longestUnread?.size ?? 0)) this.longestUnread = this.currentUnread;
  }

  /** Warns if the unread run is at least `minSize` long, and is a fifth of `total` or reaches `ALWAYS_WARN_SIZE`. */
  warnOfUnread({ location, size }: Unread, total: number, unit: string, minSize: number): void {
    if (size < minSize || size < Math.min(total / 5, ALWAYS_WARN_SIZE)) return;
    const share = `${counted(size, unit)} from ${location.unit} ${location.at} on, ${Math.round((100 * size) / total)}% of it`;
    this.warn("unread", `${share}, are skipped: nothing in them is recognised`, location);
  }

  /** The default location is that of the last line or record that was read. */
  warn(kind: WarningKind, message: string, location = this.frame.location): void {
    this.listener.warning?.({ kind, message, location });
  }
}
