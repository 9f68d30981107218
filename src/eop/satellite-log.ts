// One satellite's own data, and the pairs that follow from it. Instants are in seconds since the GPS epoch.

import { maskOf, sameUnder } from "../bits/mask.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame, InputLocation } from "../messages/frame.js";
import { clock, earthOrientation, header, utc } from "../messages/tables.js";
import type { EopRecord, StoRecord, ValueRecord } from "../messages/value-records.js";
import { countUpTo, nearestOccurrence, toSeconds, WEEK, wrapWeek } from "../time/gps-time.js";
import type { Timeline } from "../time/timeline.js";
import { isStep, type LeapSecond, leapEnd, sameLeap, statedLeap } from "../time/utc.js";
import { minBy } from "../util/collections.js";
import { type Candidates, candidatesAmong, isKeptOut } from "./estimate.js";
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
import { inOrderSent, misfitOf, offsetFor } from "./offset-records.js";
import { compareAge, type Pair } from "./pair.js";
import {
  faultRefusal,
  judgeMessageData,
  judgeRecords,
  listIn,
  MAX_SEPARATION,
  type PairOptions,
  type Refusal,
  rankOf,
  type Verdict,
} from "./pairing.js";
import { type Copy, Reception, ReceptionLog } from "./receptions.js";
import { type StatementsAround, statementsAround } from "./utc-statements.js";

/** What pairing made of a type 32 and a type 33, or of an EOP record and its STO record. */
export type Attempt = Verdict & {
  /** When both were first in hand. */
  readonly time: number;
} & (
    | { readonly eop: Reception<EopData>; readonly utc: Reception<UtcData>; readonly record?: undefined }
    | { readonly record: EopRecord; readonly sto: StoRecord | null }
  );

/** So many type 32s that have no week may wait for a type 33 to date them. */
const MAX_UNDATED = 32;
/** Garbage can't make a satellite's list of announcements any longer than this. */
const MAX_ANNOUNCED = 64;
/** The bits that make one upload's type 32 or 33 differ from another's; the rest of the clock block doesn't. */
const CONTENT_MASKS = [earthOrientation, utc].map((layout) => {
  const own = Object.entries(layout).flatMap(([name, field]) => (name in clock ? [] : field));
  return maskOf([header.prn, header.alert, clock.tOp, ...own]);
});

/** Takes data in any order. The pairs from the earliest change onwards are made again when they are next asked for. */
export class SatelliteLog {
  readonly eopReceptions = new ReceptionLog<EopData>();
  readonly utcReceptions = new ReceptionLog<UtcData>();
  readonly eopRecords = inOrderSent<EopRecord>();
  readonly stoRecords = inOrderSent<StoRecord>();
  /** Type 32s that wait for a week. */
  undated: { message: EopMessage; copy: Copy; location: InputLocation | null }[] = [];
  /** Why a message with no time couldn't be kept. */
  untimed: Refusal | null = null;
  private readonly made: Attempt[] = [];
  private readonly accepted: Pair[] = [];
  /** The leap seconds that it has announced. */
  private readonly announced: LeapSecond[] = [];
  private changedFrom = Number.POSITIVE_INFINITY;
  private unreportedFrom = Number.POSITIVE_INFINITY;
  private readonly reportedRecords = new WeakSet<EopRecord>();
  private candidates: Candidates | null = null;
  private statements: StatementsAround | null = null;
  /** The last type 32 and the last type 33, so that their repeats need no decoding. */
  private lastFrames: ({ bytes: Uint8Array; hearing: Reception } | undefined)[] = [];

  constructor(
    readonly sat: string,
    private readonly options: PairOptions,
    private readonly systemStoRecords: Timeline<StoRecord>,
  ) {}

  get size(): number {
    return this.eopReceptions.size + this.utcReceptions.size + this.eopRecords.size + this.stoRecords.size;
  }

  /** Every attempt at a pair, refused or not, in the order of completion. */
  get attempts(): readonly Attempt[] {
    this.pairUp();
    return this.made;
  }

  /** In the order of completion. */
  get pairs(): readonly Pair[] {
    this.pairUp();
    return this.accepted;
  }

  /** The few pairs among which the claim for that instant lies. */
  candidatesAt(seconds: number): Candidates {
    const { pairs, candidates } = this;
    if (candidates && seconds >= candidates.from && seconds < candidates.to) return candidates;
    this.candidates = candidatesAmong(pairs, seconds);
    return this.candidates;
  }

  statementsAt(seconds: number): StatementsAround {
    const { statements } = this;
    const { before, after } = statements ?? {};
    if (statements && (before?.receivedAt ?? seconds) <= seconds && (!after || seconds < after.receivedAt))
      return statements;
    this.statements = statementsAround(this, seconds, listIn(this.options));
    return this.statements;
  }

  /** Whether a stronger pair made this one useless when it came. */
  keepsOut(pair: Pair): boolean {
    return pair.pairing !== "upload" && isKeptOut(pair, this.candidatesAt(toSeconds(pair.complete)));
  }

  /** Takes a type 32 or 33. Returns false for a mere repeat. */
  addFrame(frame: Frame, order: number): boolean {
    const { type, bytes, seconds, signal } = frame;
    const last = this.lastFrames[type - 32];
    if (last && seconds !== null && frame.tow < WEEK && this.isPlainRepeat(last.hearing, seconds)) {
      if (sameUnder(CONTENT_MASKS[type - 32], last.bytes, bytes)) {
        last.hearing.last = Math.max(last.hearing.last, seconds);
        last.hearing.order = order;
        return false;
      }
    }
    const message = decodeFrame(frame) as EopMessage | UtcMessage;
    const hearing = this.addMessage(message, { signal, isListed: frame.listRank > 1, order }, frame.location);
    if (hearing) this.lastFrames[type - 32] = { bytes: bytes.slice(), hearing };
    return true;
  }

  /** Returns the hearing that the message counts towards; null if it has no time, or has to wait for a week. */
  addMessage(message: EopMessage | UtcMessage, copy: Copy, location: InputLocation | null): Reception | null {
    if (message.tow >= WEEK) this.untimed = faultRefusal({ type: message.type, fault: fieldFault(message) });
    else if (message.type === 33) return this.hear(message, utcReceived(message), copy, location);
    else if (message.week !== null) return this.hear(message, message.week * WEEK + message.tow, copy, location);
    else if (this.undated.push({ message, copy, location }) > MAX_UNDATED && !this.dateUndated()) this.undated.shift();
    return null;
  }

  /** Returns whether the record is new. */
  addRecord(record: ValueRecord): boolean {
    const isNew = record.kind === "EOP" ? this.eopRecords.add(record) : this.stoRecords.add(record);
    if (isNew && record.kind === "EOP") this.markChanged(record.sent);
    if (isNew && record.kind === "STO")
      this.noteStatement(record.stated.kind === "comment" ? record.stated.leap : null, record.sent);
    return isNew;
  }

  /** Has the EOP records paired again that this STO record, of any satellite, suits as well as the one they have. */
  offer(sto: StoRecord): void {
    const { made } = this;
    for (let at = countUpTo(made, sto.sent - MAX_SEPARATION - 1, ({ time }) => time); at < made.length; at++) {
      const attempt = made[at];
      if (attempt.time > Math.min(sto.sent + MAX_SEPARATION, this.changedFrom)) return;
      if (!attempt.record || misfitOf(sto, attempt.record) === Number.POSITIVE_INFINITY) continue;
      if (misfitOf(sto, attempt.record) <= misfitOf(attempt.sto, attempt.record)) this.markChanged(attempt.record.sent);
    }
  }

  /** The pairs made since the last call. A pair made from the same two messages or records is given only once. */
  takeNewPairs(): Pair[] {
    const { attempts } = this;
    if (this.unreportedFrom === Number.POSITIVE_INFINITY) return [];
    const recent = attempts.slice(countUpTo(attempts, this.unreportedFrom - 1, ({ time }) => time));
    this.unreportedFrom = Number.POSITIVE_INFINITY;
    return recent.flatMap((attempt) => {
      const { pair, refusal } = attempt;
      return pair && !refusal && !this.keepsOut(pair) && this.markReported(attempt) ? pair : [];
    });
  }

  forget(isUnwanted: (item: Reception | ValueRecord) => boolean): void {
    const { size } = this;
    for (const items of [this.eopReceptions, this.utcReceptions, this.eopRecords, this.stoRecords])
      items.removeWhere(isUnwanted);
    if (this.size === size) return;
    this.lastFrames = [];
    this.statements = null;
    this.changedFrom = Number.NEGATIVE_INFINITY;
  }

  /** Returns whether it was not reported before. */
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

  /** Whether another copy then would change nothing but the time at which the content was last heard. */
  private isPlainRepeat(hearing: Reception, seconds: number): boolean {
    if (seconds < hearing.trusted) return false;
    const newest = Math.max(this.eopReceptions.last?.since ?? 0, this.utcReceptions.last?.since ?? 0);
    return seconds <= hearing.last || Math.max(seconds, newest) <= hearing.last + MAX_SEPARATION;
  }

  private hear(
    message: EopMessage | UtcMessage,
    seconds: number,
    copy: Copy,
    location: InputLocation | null,
  ): Reception {
    const half = message.type === 32 ? eopDataOf(message) : utcDataOf(message);
    const single = new Reception(half, seconds, location ? message.hex : message, copy.signal, location);
    single.order = copy.order;
    if (!copy.isListed) single.trusted = seconds;
    const hearing = ((half.type === 32 ? this.eopReceptions : this.utcReceptions) as ReceptionLog<MessageData>).merge(
      single,
    );
    this.markChanged(hearing.first);
    if (half.type === 33)
      this.noteStatement(hearing.isTrusted && isUsable(half) ? statedLeap(half.values) : null, seconds);
    this.lastFrames[half.type - 32] = undefined;
    return hearing;
  }

  /** A type 32 with no week is put next to the type 33 that is nearest in TOW. Returns whether there was one. */
  private dateUndated(): boolean {
    const times = this.utcReceptions.upTo(Number.MAX_VALUE, MAX_UNDATED).flatMap(({ first, last }) => [first, last]);
    if (times.length === 0) return false;
    for (const { message, copy, location } of this.undated.splice(0)) {
      const away = (seconds: number): number => Math.abs(wrapWeek(seconds - message.tow));
      const nearest = minBy(times, (a, b) => away(a) - away(b)) as number;
      this.hear(message, nearestOccurrence(message.tow, nearest), copy, location);
    }
    return true;
  }

  private noteStatement(leap: LeapSecond | null, seconds: number): void {
    const { announced } = this;
    this.statements = null;
    if (!leap || !isStep(leap) || announced.length >= MAX_ANNOUNCED || announced.some((each) => sameLeap(each, leap)))
      return;
    announced.push(leap);
    this.markChanged(Math.min(seconds, leapEnd(leap)));
  }

  private markChanged(seconds: number): void {
    this.changedFrom = Math.min(this.changedFrom, seconds);
    this.unreportedFrom = Math.min(this.unreportedFrom, seconds);
  }

  private pairUp(): void {
    if (this.undated.length > 0) this.dateUndated();
    if (this.changedFrom === Number.POSITIVE_INFINITY) return;
    const before = this.changedFrom - 1;
    this.made.length = countUpTo(this.made, before, ({ time }) => time);
    this.accepted.length = countUpTo(this.accepted, before, ({ complete }) => toSeconds(complete));
    const attempts = this.attemptsAfter(before).sort(compareAttempts);
    for (const attempt of attempts) {
      // At each upload one half comes before the other, and is refused with the old one. Only the latest explains anything.
      const isPassing = attempt.refusal && !attempt.record && attempt.eop.data.tOp !== attempt.utc.data.tOp;
      if (isPassing && attempt !== attempts.at(-1)) continue;
      this.made.push(attempt);
      if (attempt.pair && !attempt.refusal) this.accepted.push(attempt.pair);
    }
    this.changedFrom = Number.POSITIVE_INFINITY;
    this.candidates = null;
  }

  /** Each content, as it comes to be trusted, pairs with the best that had come by then. */
  private attemptsAfter(seconds: number): Attempt[] {
    const { eopReceptions, utcReceptions, options, announced } = this;
    const utcFor = (eop: Reception<EopData>) => utcReceptions.bestAt(eop.trusted, (half) => rankOf(eop.data, half));
    const eopFor = (utc: Reception<UtcData>) => eopReceptions.bestAt(utc.trusted, (half) => rankOf(half, utc.data));
    const attempts: Attempt[] = [];
    const attempt = (eop: Reception<EopData>, utc: Reception<UtcData>): void => {
      const time = Math.max(eop.trusted, utc.trusted);
      const { pair, refusal } = judgeMessageData(eop.data, utc.data, time, options, announced);
      attempts.push({ time, pair, refusal, eop, utc });
    };
    for (const eop of eopReceptions.between(seconds)) {
      const utc = eop.isTrusted && utcFor(eop);
      // Two that come at one instant make one pair, not two.
      if (utc && !(utc.trusted === eop.trusted && eopFor(utc) === eop)) attempt(eop, utc);
    }
    for (const utc of utcReceptions.between(seconds)) {
      const eop = utc.isTrusted && eopFor(utc);
      if (eop) attempt(eop, utc);
    }
    for (const record of this.eopRecords.between(seconds)) {
      const sto = offsetFor(record, this.stoRecords, this.systemStoRecords);
      const { pair, refusal } = judgeRecords(record, sto, options, announced);
      attempts.push({ time: record.sent, pair, refusal, record, sto });
    }
    return attempts;
  }
}

function compareAttempts(a: Attempt, b: Attempt): number {
  return a.time - b.time || (a.pair && b.pair ? compareAge(a.pair, b.pair) : Number(!a.pair) - Number(!b.pair));
}
