import type { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite, SATELLITE_NUMBERS, type Satellite } from "../messages/satellite.js";
import { MAX_RECORDS, type StoRecord, type ValueRecord } from "../messages/value-records.js";
import { type GpsTime, toSeconds } from "../time/gps-time.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { DataError } from "../util/errors.js";
import { formatCount } from "../util/text.js";
import { bestEstimate, compareCompletion, type Estimate, estimateFrom } from "./estimate.js";
import { inOrderSent } from "./offset-records.js";
import { isFresh, type Pair } from "./pair.js";
import { leapListOf, type PairOptions } from "./pairing.js";
import { SatelliteLog } from "./satellite-log.js";
import { Headers, statementsOf, votingStatement } from "./utc-statements.js";
import type { UtcStatement } from "./utc-vote.js";

/** All the Earth orientation data received, from messages or RINEX and in any order, stored by satellite. */
export class EopStore {
  /** The stored messages and pairs of each satellite received, sorted by satellite name. */
  readonly logs: SatelliteLog[] = [];
  readonly list: LeapSecondList;
  readonly headers: Headers;
  readonly stoRecords = { gps: inOrderSent<StoRecord>(), qzss: inOrderSent<StoRecord>() };
  /** How many types 32 and 33 have been added, repeats included. */
  added = 0;
  private isFull = false;
  private readonly logsByName = new Map<string, SatelliteLog>();
  private readonly logsByIndex = new Array<SatelliteLog | undefined>(2 * SATELLITE_NUMBERS).fill(undefined);

  /** A full store throws `DataError`. If `onFull` is given, it calls that once instead and ignores further data. */
  constructor(
    private readonly options: PairOptions = {},
    private readonly onFull?: () => void,
  ) {
    this.list = leapListOf(options);
    this.headers = new Headers(this.list);
  }

  /** How many distinct types 32 and 33, and RINEX records, it holds. */
  get size(): number {
    return this.logs.reduce((sum, { size }) => sum + size, 0);
  }

  hasAnyPair(): boolean {
    return this.logs.some((log) => log.currentPairs().length > 0);
  }

  /** Accepts any message, but stores only types 32 and 33. */
  addMessage(message: Message): void {
    const log = this.logOf(requireSatellite(message.sat));
    if (message.type !== 32 && message.type !== 33) return;
    const isListDecoded = (message.listRank ?? 1) > 1;
    log.addMessage(message, { signal: message.signal, location: null, isListDecoded, order: ++this.added });
    this.checkSize();
  }

  /** Accepts any input item, but stores only frames and RINEX EOP and STO records. */
  add(item: { readonly kind: string }): void {
    if (item.kind === "frame") this.addFrame(item as Frame);
    else if (item.kind === "EOP" || item.kind === "STO") this.addRecord(item as ValueRecord);
  }

  /** Like `addMessage`, but decodes the frame only if its content is new. */
  addFrame(frame: Frame): void {
    if (this.isFull) return;
    const log = this.logOf(frame.satellite);
    if ((frame.type === 32 || frame.type === 33) && log.addFrame(frame, ++this.added)) this.checkSize();
  }

  addRecord(record: ValueRecord): void {
    if (this.isFull) return;
    this.headers.addHeaderOf(record);
    if (!this.logOf(record.satellite).addRecord(record)) return;
    this.checkSize();
    if (record.kind === "EOP") return;
    this.stoRecords[record.satellite.system].add(record);
    for (const log of this.logs) log.reconsiderWith(record);
  }

  /** Every distinct pair, in order of completion, except those over which a stronger pair took precedence. */
  pairs(): Pair[] {
    const pairs = this.logs.flatMap((log) => log.currentPairs().filter((pair) => !log.isOutranked(pair)));
    return pairs.sort(compareCompletion);
  }

  /** Like `pairs`, but only those built since the last call. */
  takeNewPairs(): Pair[] {
    return this.logs.flatMap((log) => log.takeNewPairs()).sort(compareCompletion);
  }

  /** An estimate from each satellite that has a pair. With `pastOnly`, pairs completed after `time` are ignored. */
  estimatesAt(time: GpsTime, pastOnly = false): Estimate[] {
    const estimates: Estimate[] = [];
    for (const log of this.logs) {
      if (log.currentPairs().length === 0) continue;
      const estimate = bestEstimate(log.candidatesAt(toSeconds(time)), time, pastOnly);
      if (estimate) estimates.push(estimate);
    }
    return estimates;
  }

  /** For each of these estimates, the one from its satellite's previous pair, if that pair is still fresh. */
  previousEstimates(current: readonly Estimate[], time: GpsTime): Estimate[] {
    const estimates: Estimate[] = [];
    for (const { pair } of current) {
      const previous = this.logsByName.get(pair.sat)?.pairBefore(pair);
      if (previous && isFresh(previous, time)) estimates.push(estimateFrom(previous, time));
    }
    return estimates;
  }

  /** The GPS-UTC and leap second stated by each satellite and RINEX header that takes part in the UTC vote. */
  statementsAt(seconds: number, pastOnly = false): UtcStatement[] {
    const statements = this.headers.size > 0 ? this.headers.votingAt(seconds, pastOnly) : [];
    for (const log of this.logs) {
      const statement = votingStatement(log.statementsAt(seconds), seconds, pastOnly);
      if (statement) statements.push(statement);
    }
    return statements;
  }

  /** Every UTC statement, from all satellites and RINEX headers. */
  statements(): UtcStatement[] {
    return [...this.logs.flatMap((log) => statementsOf(log, this.list)), ...this.headers.between()];
  }

  private checkSize(): void {
    if (this.size <= MAX_RECORDS) return;
    if (this.onFull) {
      this.isFull = true;
      this.onFull();
      return;
    }
    const message = `over ${formatCount(MAX_RECORDS)} distinct types 32 and 33, or RINEX records; split the input`;
    throw new DataError("", { reasons: [{ kind: "too-much-data", message }] });
  }

  private logOf({ index, name, system }: Satellite): SatelliteLog {
    const known = this.logsByIndex[index];
    if (known) return known;
    const log = new SatelliteLog(name, this.options, this.stoRecords[system]);
    this.logsByIndex[index] = log;
    this.logsByName.set(name, log);
    this.logs.push(log);
    this.logs.sort((a, b) => (a.sat < b.sat ? -1 : 1));
    return log;
  }
}
