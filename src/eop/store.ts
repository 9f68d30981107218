import type { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite, SATELLITE_NUMBERS, type Satellite } from "../messages/satellite.js";
import { MAX_RECORDS, type StoRecord, type ValueRecord } from "../messages/value-records.js";
import { countUpTo, type GpsTime, toSeconds } from "../time/gps-time.js";
import type { LeapSecondList } from "../time/leap-list.js";
import { DataError } from "../util/errors.js";
import { formatCount } from "../util/text.js";
import { bestEstimate, compareCompletion, type Estimate } from "./estimate.js";
import { inOrderSent } from "./offset-records.js";
import type { Pair } from "./pair.js";
import { listIn, type PairOptions } from "./pairing.js";
import { SatelliteLog } from "./satellite-log.js";
import { Headers, statementsOf, votingStatement } from "./utc-statements.js";
import type { UtcStatement } from "./utc-vote.js";

/** All the Earth orientation data that has come in, from messages or RINEX and in any order, kept by satellite. */
export class EopStore {
  /** Of each satellite that has been heard, in the order of their names. */
  readonly logs: SatelliteLog[] = [];
  readonly list: LeapSecondList;
  readonly headers: Headers;
  readonly stoRecords = { gps: inOrderSent<StoRecord>(), qzss: inOrderSent<StoRecord>() };
  /** How many types 32 and 33 have been added, repeats included. */
  added = 0;
  private isFull = false;
  private readonly logsByIndex = new Array<SatelliteLog | undefined>(2 * SATELLITE_NUMBERS).fill(undefined);

  /** A store that is full throws `DataError`; or, given `onFull`, calls that once and takes in no more. */
  constructor(
    private readonly options: PairOptions = {},
    private readonly onFull?: () => void,
  ) {
    this.list = listIn(options);
    this.headers = new Headers(this.list);
  }

  /** How many distinct types 32 and 33, and RINEX records, it holds. */
  get size(): number {
    return this.logs.reduce((sum, { size }) => sum + size, 0);
  }

  get hasPair(): boolean {
    return this.logs.some(({ pairs }) => pairs.length > 0);
  }

  /** Takes any message; only types 32 and 33 matter. */
  addMessage(message: Message): void {
    const log = this.logOf(requireSatellite(message.sat));
    if (message.type !== 32 && message.type !== 33) return;
    log.addMessage(
      message,
      { signal: message.signal, isListed: (message.listRank ?? 1) > 1, order: ++this.added },
      null,
    );
    this.checkSize();
  }

  /** Takes any item of an input, and ignores all but frames and RINEX EOP and STO records. */
  add(item: { readonly kind: string }): void {
    if (item.kind === "frame") this.addFrame(item as Frame);
    else if (item.kind === "EOP" || item.kind === "STO") this.addRecord(item as ValueRecord);
  }

  /** As `addMessage`, decoding only what is new. */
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
    for (const log of this.logs) log.offer(record);
  }

  /** Every distinct pair but those that a stronger one kept out, in the order of completion. */
  pairs(): Pair[] {
    return this.logs.flatMap((log) => log.pairs.filter((pair) => !log.keepsOut(pair))).sort(compareCompletion);
  }

  /** Those of them that have been made since the last call. */
  takeNewPairs(): Pair[] {
    return this.logs.flatMap((log) => log.takeNewPairs()).sort(compareCompletion);
  }

  /** A claim from each satellite that has a pair. With `pastOnly`, pairs that are complete later are unknown. */
  estimatesAt(time: GpsTime, pastOnly = false): Estimate[] {
    const claims: Estimate[] = [];
    for (const log of this.logs) {
      const claim = log.pairs.length > 0 && bestEstimate(log.candidatesAt(toSeconds(time)), time, pastOnly);
      if (claim) claims.push(claim);
    }
    return claims;
  }

  /** A statement from each satellite and header that has a vote on UTC. */
  statementsAt(seconds: number, pastOnly = false): UtcStatement[] {
    const statements = this.headers.size > 0 ? this.headers.votingAt(seconds, pastOnly) : [];
    for (const log of this.logs) {
      const statement = votingStatement(log.statementsAt(seconds), seconds, pastOnly);
      if (statement) statements.push(statement);
    }
    return statements;
  }

  /** All that has been said about UTC. */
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
    this.logs.splice(
      countUpTo(this.logs, 0, ({ sat }) => (sat < name ? -1 : 1)),
      0,
      log,
    );
    return log;
  }
}
