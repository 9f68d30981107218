// One satellite's data, and the pairs built from it. Times are in seconds since the GPS epoch.

import { equalUnderMask, maskOf } from "../bits/mask.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import { clock, earthOrientation, header, utc } from "../messages/tables.js";
import type { EopRecord, StoRecord, ValueRecord } from "../messages/value-records.js";
import { countUpTo, nearestOccurrence, toSeconds, WEEK, wrapWeek } from "../time/gps-time.js";
import type { Timeline } from "../time/timeline.js";
import { isStep, type LeapSecond, leapEnd, sameLeap, statedLeap } from "../time/utc.js";
import { minBy } from "../util/collections.js";
import { type Candidates, candidatesAmong, isOutrankedAmong, previousPair } from "./estimate.js";
import {
  type EopData,
  type EopMessage,
  eopDataOf,
  fieldFault,
  isUsable,
  type MessageData,
  type UtcData,
  type UtcMessage,
  utcDataOf,
  utcReceived,
} from "./message-data.js";
import { inOrderSent, matchCost, selectSto, tryPairRecords } from "./offset-records.js";
import { compareAge, type Pair } from "./pair.js";
import {
  faultRefusal,
  leapListOf,
  MAX_SEPARATION,
  type PairOptions,
  type PairResult,
  type Refusal,
  rankOf,
  tryPair,
} from "./pairing.js";
import { type Copy, Reception, ReceptionLog } from "./receptions.js";
import { type StatementsAround, statementsAround } from "./utc-statements.js";

/** The outcome of pairing a type 32 with a type 33, or an EOP record with its STO record. */
export type Attempt = PairResult & {
  /** The first time at which both had been received. */
  readonly time: number;
} & (
    | { readonly eop: Reception<EopData>; readonly utc: Reception<UtcData>; readonly record?: undefined }
    | { readonly record: EopRecord; readonly sto: StoRecord | null }
  );

/** At most this many type 32s with no week wait for a type 33 to supply one. */
const MAX_WAITING = 32;
/** Limits the leap-second announcements stored per satellite, so that corrupt input can't fill the memory. */
const MAX_ANNOUNCEMENTS = 64;
/** The bits that distinguish one upload's type 32 or 33 from another's. Of the clock fields, only t_op does. */
const CONTENT_MASKS = [earthOrientation, utc].map((layout) => {
  const own = Object.entries(layout).flatMap(([name, field]) => (name in clock ? [] : field));
  return maskOf([header.prn, header.alert, clock.tOp, ...own]);
});

/**
 * Accepts data in any order. Adding data only records the earliest time affected, because pairing after every message
 * would take quadratic time on unsorted input. `updatePairs` then rebuilds the pairs from that time onwards.
 */
export class SatelliteLog {
  readonly eopReceptions = new ReceptionLog<EopData>();
  readonly utcReceptions = new ReceptionLog<UtcData>();
  readonly eopRecords = inOrderSent<EopRecord>();
  readonly stoRecords = inOrderSent<StoRecord>();
  awaitingWeek: { message: EopMessage; copy: Copy }[] = [];
  /** Set if a message was skipped because its TOW is invalid. */
  badTowRefusal: Refusal | null = null;
  private readonly allAttempts: Attempt[] = [];
  private readonly acceptedPairs: Pair[] = [];
  /** The leap seconds that this satellite has announced. */
  private readonly announced: LeapSecond[] = [];
  private changedFrom = Number.POSITIVE_INFINITY;
  private unreportedFrom = Number.POSITIVE_INFINITY;
  private readonly reportedRecords = new WeakSet<EopRecord>();
  private candidates: Candidates | null = null;
  private previous: { of: Pair; pair: Pair | undefined } | null = null;
  private statements: StatementsAround | null = null;
  /** The last type 32 and the last type 33, so that their repeats need no decoding. */
  private lastFrames: ({ bytes: Uint8Array; reception: Reception } | undefined)[] = [];

  constructor(
    readonly sat: string,
    private readonly options: PairOptions,
    private readonly systemStoRecords: Timeline<StoRecord>,
  ) {}

  get size(): number {
    return this.eopReceptions.size + this.utcReceptions.size + this.eopRecords.size + this.stoRecords.size;
  }

  /** Brings the pairs up to date, and returns every attempt at one, refused or not, in order of completion. */
  currentAttempts(): readonly Attempt[] {
    this.updatePairs();
    return this.allAttempts;
  }

  /** Brings the pairs up to date, and returns the accepted ones in order of completion. */
  currentPairs(): readonly Pair[] {
    this.updatePairs();
    return this.acceptedPairs;
  }

  /** The few pairs from which the estimate for that time is chosen. */
  candidatesAt(seconds: number): Candidates {
    const pairs = this.currentPairs();
    const { candidates } = this;
    if (candidates && seconds >= candidates.from && seconds < candidates.to) return candidates;
    this.candidates = candidatesAmong(pairs, seconds);
    return this.candidates;
  }

  /** Like `previousPair`, but remembers its last result, since a range of times asks for the same one repeatedly. */
  pairBefore(pair: Pair): Pair | undefined {
    const pairs = this.currentPairs();
    if (this.previous?.of !== pair) this.previous = { of: pair, pair: previousPair(pair, pairs) };
    return this.previous.pair;
  }

  statementsAt(seconds: number): StatementsAround {
    const { statements } = this;
    const { before, after } = statements ?? {};
    if (statements && (before?.receivedAt ?? seconds) <= seconds && (!after || seconds < after.receivedAt))
      return statements;
    this.statements = statementsAround(this, seconds, leapListOf(this.options));
    return this.statements;
  }

  /** Whether a stronger pair took precedence over this one when it was completed. */
  isOutranked(pair: Pair): boolean {
    return pair.pairing !== "upload" && isOutrankedAmong(pair, this.candidatesAt(toSeconds(pair.complete)));
  }

  /** Adds a type 32 or 33. Returns false if it only repeats the previous one. */
  addFrame(frame: Frame, order: number): boolean {
    const { type, bytes, seconds, signal, location } = frame;
    const last = this.lastFrames[type - 32];
    const mayBeRepeat = last && seconds !== null && frame.tow < WEEK && this.isPlainRepeat(last.reception, seconds);
    if (mayBeRepeat && equalUnderMask(CONTENT_MASKS[type - 32], last.bytes, bytes)) {
      last.reception.last = Math.max(last.reception.last, seconds);
      last.reception.order = order;
      return false;
    }
    const message = decodeFrame(frame) as EopMessage | UtcMessage;
    const reception = this.addMessage(message, { signal, location, isListDecoded: frame.listRank > 1, order });
    if (reception) this.lastFrames[type - 32] = { bytes: bytes.slice(), reception };
    return true;
  }

  /** Returns the reception that the message belongs to, or null if its TOW is invalid or it must wait for a week. */
  addMessage(message: EopMessage | UtcMessage, copy: Copy): Reception | null {
    if (message.tow >= WEEK) this.badTowRefusal = faultRefusal({ type: message.type, fault: fieldFault(message) });
    else if (message.type === 33) return this.receive(message, utcReceived(message), copy);
    else if (message.week !== null) return this.receive(message, message.week * WEEK + message.tow, copy);
    else if (this.awaitingWeek.push({ message, copy }) > MAX_WAITING && !this.assignWeeks()) this.awaitingWeek.shift();
    return null;
  }

  /** Returns whether the record is new. */
  addRecord(record: ValueRecord): boolean {
    const isNew = record.kind === "EOP" ? this.eopRecords.add(record) : this.stoRecords.add(record);
    if (isNew && record.kind === "EOP") this.markChanged(record.sent);
    if (isNew && record.kind === "STO")
      this.recordAnnouncement(record.stated.kind === "comment" ? record.stated.leap : null, record.sent);
    return isNew;
  }

  /** Marks EOP records for re-pairing if this STO record, from any satellite, matches at least as well as theirs. */
  reconsiderWith(sto: StoRecord): void {
    const { allAttempts } = this;
    for (
      let at = countUpTo(allAttempts, sto.sent - MAX_SEPARATION - 1, ({ time }) => time);
      at < allAttempts.length;
      at++
    ) {
      const attempt = allAttempts[at];
      if (attempt.time > Math.min(sto.sent + MAX_SEPARATION, this.changedFrom)) return;
      if (!attempt.record || matchCost(sto, attempt.record) === Number.POSITIVE_INFINITY) continue;
      if (matchCost(sto, attempt.record) <= matchCost(attempt.sto, attempt.record))
        this.markChanged(attempt.record.sent);
    }
  }

  /** The pairs built since the last call. A pair of the same two messages or records is returned only once. */
  takeNewPairs(): Pair[] {
    const attempts = this.currentAttempts();
    if (this.unreportedFrom === Number.POSITIVE_INFINITY) return [];
    const recent = attempts.slice(countUpTo(attempts, this.unreportedFrom - 1, ({ time }) => time));
    this.unreportedFrom = Number.POSITIVE_INFINITY;
    return recent.flatMap((attempt) => {
      const { pair, refusal } = attempt;
      return pair && !refusal && !this.isOutranked(pair) && this.markReported(attempt) ? pair : [];
    });
  }

  discard(isUnwanted: (item: Reception | ValueRecord) => boolean): void {
    const { size } = this;
    for (const items of [this.eopReceptions, this.utcReceptions, this.eopRecords, this.stoRecords])
      items.removeWhere(isUnwanted);
    if (this.size === size) return;
    this.lastFrames = [];
    this.statements = null;
    this.changedFrom = Number.NEGATIVE_INFINITY;
  }

  /** Returns true if the pair had not been reported before. */
  private markReported(attempt: Attempt): boolean {
    if (attempt.record) {
      const isNew = !this.reportedRecords.has(attempt.record);
      this.reportedRecords.add(attempt.record);
      return isNew;
    }
    const { eop, utc } = attempt;
    const [later, earlier] = eop.trusted > utc.trusted ? [eop, utc] : [utc, eop];
    if (later.reportedWith === earlier) return false;
    later.reportedWith = earlier;
    return true;
  }

  /** Whether another copy at that time would change nothing but the time of the last reception. */
  private isPlainRepeat(reception: Reception, seconds: number): boolean {
    if (seconds < reception.trusted) return false;
    const newest = Math.max(this.eopReceptions.last?.since ?? 0, this.utcReceptions.last?.since ?? 0);
    return seconds <= reception.last || Math.max(seconds, newest) <= reception.last + MAX_SEPARATION;
  }

  private receive(message: EopMessage | UtcMessage, seconds: number, copy: Copy): Reception {
    const data = message.type === 32 ? eopDataOf(message) : utcDataOf(message);
    const single = new Reception(data, seconds, copy.location ? message.hex : message, copy.signal, copy.location);
    single.order = copy.order;
    if (!copy.isListDecoded) single.trusted = seconds;
    const log = (data.type === 32 ? this.eopReceptions : this.utcReceptions) as ReceptionLog<MessageData>;
    const reception = log.merge(single);
    this.markChanged(reception.first);
    if (data.type === 33)
      this.recordAnnouncement(reception.isTrusted && isUsable(data) ? statedLeap(data.values) : null, seconds);
    this.lastFrames[data.type - 32] = undefined;
    return reception;
  }

  /** Assigns weeks to the waiting type 32s from the type 33 nearest in TOW. Returns false if there is no type 33. */
  private assignWeeks(): boolean {
    const times = this.utcReceptions.upTo(Number.MAX_VALUE, MAX_WAITING).flatMap(({ first, last }) => [first, last]);
    if (times.length === 0) return false;
    for (const { message, copy } of this.awaitingWeek.splice(0)) {
      const towDistance = (seconds: number): number => Math.abs(wrapWeek(seconds - message.tow));
      const nearest = minBy(times, (a, b) => towDistance(a) - towDistance(b)) as number;
      this.receive(message, nearestOccurrence(message.tow, nearest), copy);
    }
    return true;
  }

  private recordAnnouncement(leap: LeapSecond | null, seconds: number): void {
    const { announced } = this;
    this.statements = null;
    if (
      !leap ||
      !isStep(leap) ||
      announced.length >= MAX_ANNOUNCEMENTS ||
      announced.some((each) => sameLeap(each, leap))
    )
      return;
    announced.push(leap);
    this.markChanged(Math.min(seconds, leapEnd(leap)));
  }

  private markChanged(seconds: number): void {
    this.changedFrom = Math.min(this.changedFrom, seconds);
    this.unreportedFrom = Math.min(this.unreportedFrom, seconds);
  }

  private updatePairs(): void {
    if (this.awaitingWeek.length > 0) this.assignWeeks();
    if (this.changedFrom === Number.POSITIVE_INFINITY) return;
    const before = this.changedFrom - 1;
    this.allAttempts.length = countUpTo(this.allAttempts, before, ({ time }) => time);
    this.acceptedPairs.length = countUpTo(this.acceptedPairs, before, ({ complete }) => toSeconds(complete));
    const attempts = this.attemptsAfter(before).sort(compareAttempts);
    for (const attempt of attempts) {
      // After an upload, one new message arrives first and fails to pair with the old partner. Such a refusal is kept
      // only if it is the latest attempt, where it explains why there is no new pair.
      const isTransient = attempt.refusal && !attempt.record && attempt.eop.data.tOp !== attempt.utc.data.tOp;
      if (isTransient && attempt !== attempts.at(-1)) continue;
      this.allAttempts.push(attempt);
      if (attempt.pair && !attempt.refusal) this.acceptedPairs.push(attempt.pair);
    }
    this.changedFrom = Number.POSITIVE_INFINITY;
    this.candidates = null;
    this.previous = null;
  }

  /** Pairs each reception after that time, once it is trusted, with the best partner received by then. */
  private attemptsAfter(seconds: number): Attempt[] {
    const { eopReceptions, utcReceptions, options, announced } = this;
    const utcFor = (eop: Reception<EopData>) => utcReceptions.bestAt(eop.trusted, (data) => rankOf(eop.data, data));
    const eopFor = (utc: Reception<UtcData>) => eopReceptions.bestAt(utc.trusted, (data) => rankOf(data, utc.data));
    const attempts: Attempt[] = [];
    const attempt = (eop: Reception<EopData>, utc: Reception<UtcData>): void => {
      const time = Math.max(eop.trusted, utc.trusted);
      const { pair, refusal } = tryPair(eop.data, utc.data, time, options, announced);
      attempts.push({ time, pair, refusal, eop, utc });
    };
    for (const eop of eopReceptions.between(seconds)) {
      const utc = eop.isTrusted && utcFor(eop);
      // Two messages that become trusted at the same time make one pair, not two.
      if (utc && !(utc.trusted === eop.trusted && eopFor(utc) === eop)) attempt(eop, utc);
    }
    for (const utc of utcReceptions.between(seconds)) {
      const eop = utc.isTrusted && eopFor(utc);
      if (eop) attempt(eop, utc);
    }
    for (const record of this.eopRecords.between(seconds)) {
      const sto = selectSto(record, this.stoRecords, this.systemStoRecords);
      const { pair, refusal } = tryPairRecords(record, sto, options, announced);
      attempts.push({ time: record.sent, pair, refusal, record, sto });
    }
    return attempts;
  }
}

function compareAttempts(a: Attempt, b: Attempt): number {
  return a.time - b.time || (a.pair && b.pair ? compareAge(a.pair, b.pair) : Number(!a.pair) - Number(!b.pair));
}
