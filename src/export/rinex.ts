import { leapSecondsIn, utcVoteAt } from "../eop/answers.js";
import { compareCompletion } from "../eop/estimate.js";
import { leapOfRecord } from "../eop/leap-seconds.js";
import { isUsable, utcUploaded } from "../eop/message-data.js";
import { refusalsIn } from "../eop/refusals.js";
import type { SatelliteLog } from "../eop/satellite-log.js";
import { EopStore } from "../eop/store.js";
import { formatComment, leapColumns, type RecordComment } from "../formats/rinex/comments.js";
import { eopRecord, stoRecord, type UtcOffset } from "../formats/rinex/write-records.js";
import { VERSION } from "../generated/version.js";
import { checkedReadOptions, type InputOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import type { Input } from "../input/sources.js";
import { type FileSummary, requireMessages } from "../input/summary.js";
import { recordUploadTime, type ValueRecord } from "../messages/value-records.js";
import { toSeconds, WEEK } from "../time/gps-time.js";
import { isStep, leapSecondsAt, statedLeap } from "../time/utc.js";
import { groupBy, mergeReasons, minBy } from "../util/collections.js";
import { DataError } from "../util/errors.js";
import { MessageRecords } from "./message-records.js";

/** A record and its header comment. The record's text is generated only when it is written. */
interface Entry {
  readonly comment: RecordComment | null;
  text(): string;
}

function uniqueBy<Item>(items: readonly Item[], keyOf: (item: Item) => readonly unknown[]): Item[] {
  return groupBy(items, (item) => keyOf(item).join()).map(([first]) => first);
}

/** A pair that a more strictly matched one overrides is exported as `weak`, since it is used once that one is stale. */
function eopEntries(log: SatelliteLog): Entry[] {
  const { sat } = log;
  const marked = log
    .currentPairs()
    .map((pair) => ({ pair, weak: log.isOutranked(pair) }))
    .sort((a, b) => Number(a.weak) - Number(b.weak));
  return uniqueBy(marked, ({ pair: { epoch, uploaded, utc, eop } }) => [
    toSeconds(epoch),
    toSeconds(uploaded),
    utc.deltaTLs,
    ...Object.values(eop),
  ])
    .sort((a, b) => compareCompletion(a.pair, b.pair))
    .map(({ pair, weak }) => {
      const sent = toSeconds(pair.complete);
      const deltaTLs = pair.countInDoubt ? undefined : pair.utc.deltaTLs;
      return {
        comment: { kind: "EOP", sat, sent, uploaded: toSeconds(pair.uploaded), deltaTLs, weak },
        text: () => eopRecord(sat, pair.eop, toSeconds(pair.epoch), sent),
      };
    });
}

function stoEntries({ sat, utcReceptions, stoRecords }: SatelliteLog): Entry[] {
  const fromMessages = utcReceptions.between().flatMap(({ data, isTrusted, trusted: sent }): UtcOffset | [] => {
    if (!isTrusted || !isUsable(data)) return [];
    const { a0, a1, a2, wnOt, tOt } = data.values;
    const epoch = wnOt * WEEK + tOt;
    return { sat, a0, a1, a2, epoch, sent, uploaded: utcUploaded(data, sent), leap: statedLeap(data.values) };
  });
  const fromRecords = stoRecords.between().map((record): UtcOffset => {
    const { a0, a1, a2, epoch, sent, stated } = record;
    const leap = stated.kind === "count" ? null : stated.leap;
    return { sat, a0, a1, a2, epoch, sent, uploaded: recordUploadTime(record), leap };
  });
  const offsets = [...fromMessages, ...fromRecords].sort((a, b) => a.sent - b.sent);
  return uniqueBy(offsets, ({ epoch, a0, a1, a2, leap }) => [epoch, a0, a1, a2, leap && leapColumns(leap)]).map(
    (offset) => ({
      comment: offset.leap && { kind: "STO", sat, sent: offset.sent, uploaded: offset.uploaded, leap: offset.leap },
      text: () => stoRecord(offset),
    }),
  );
}

/** The LEAP SECONDS fields. Readers need Δt_LS before and after a leap second; only an announcement has both. */
function leapLine(store: EopStore): number[] {
  const statements = store.statementsAt(Number.MAX_VALUE);
  const lastReceived = statements.reduce((last, { receivedAt }) => Math.max(last, receivedAt), 0);
  const latest =
    lastReceived > 0 ? utcVoteAt(store, lastReceived).supporters.toSorted((a, b) => b.uploaded - a.uploaded) : [];
  const past = latest.find(({ stated }) => !isStep(stated))?.stated;
  const voted = leapSecondsIn(store).at(-1);
  const leap = voted && (!past || past.day <= voted.day) ? voted : (past ?? latest[0]?.stated);
  if (leap) return leapColumns(leap);
  const records = store.logs.flatMap(({ eopRecords, stoRecords }) =>
    [eopRecords.last ?? [], stoRecords.last ?? []].flat(),
  );
  const last = minBy<ValueRecord>(records, (a, b) => b.sent - a.sent);
  if (last?.stated.kind === "count") return [leapSecondsAt(leapOfRecord(last, store.list), last.sent)];
  const message = "RINEX requires a LEAP SECONDS line, and the input has no type 33 to take it from; try a longer log";
  throw new DataError("", { reasons: [{ kind: "no-leap-count", message }] });
}

function headerLine(text: string, label: string): string {
  return `${text.padEnd(60)}${label.padEnd(20)}\n`;
}

/** Yields the file one header line or record at a time, so that it is never all in memory. */
function* rinexChunks(store: EopStore, records: MessageRecords, date: Date): Generator<string> {
  const logs = store.logs.filter((log) => log.currentPairs().length > 0 || stoEntries(log).length > 0);
  const systems = new Set([...logs.map(({ sat }) => sat), ...records.satellites].map(([letter]) => letter));
  if (systems.size === 0)
    throw new DataError("the input has no complete ephemeris, ionosphere, UTC or Earth orientation data to export");
  const leap = leapLine(store);
  const stamp = `${date.toISOString().slice(0, 19).replace(/[-:]/g, "").replace("T", " ")} UTC`;
  const system = systems.size === 1 ? [...systems][0] : "M";
  yield headerLine(`${"     4.02".padEnd(20)}${"NAVIGATION DATA".padEnd(20)}${system}`, "RINEX VERSION / TYPE");
  yield headerLine(`${`l5-cnav ${VERSION}`.padEnd(40)}${stamp}`, "PGM / RUN BY / DATE");
  for (const entriesOf of [eopEntries, stoEntries])
    for (const log of logs)
      for (const { comment } of entriesOf(log)) if (comment) yield headerLine(formatComment(comment), "COMMENT");
  yield headerLine(leap.map((value) => String(value).padStart(6)).join(""), "LEAP SECONDS");
  yield headerLine("", "END OF HEADER");
  for (const log of logs) for (const { text } of eopEntries(log)) yield text();
  yield* records.texts();
  for (const log of logs) for (const { text } of stoEntries(log)) yield text();
}

/** How to read the input, and the date to put in the header. */
export type RinexOptions = InputOptions & { date?: Date };

export async function exportRinexChunks(input: Input, options: RinexOptions): Promise<Iterable<string>> {
  const store = new EopStore(options);
  const records = new MessageRecords();
  const summaries: FileSummary[] = [];
  for await (const items of readInput(input, options)) {
    for (const item of items) {
      store.add(item);
      if (item.kind === "frame") records.add(item);
      else if (item.kind === "end-of-file") summaries.push(item.summary);
    }
  }
  requireMessages(summaries);
  for (const { kind, message } of mergeReasons(refusalsIn(store))) {
    if (kind !== "no-type-32") options.onWarning?.(`no EOP record for ${message}`, "", kind);
  }
  return rinexChunks(store, records, options.date ?? new Date());
}

/** A RINEX 4.02 navigation file with the input's EOP, STO, ION and CNAV ephemeris records. */
export async function exportRinex(input: Input, options: RinexOptions = {}): Promise<string> {
  return [...(await exportRinexChunks(input, checkedReadOptions(options)))].join("");
}
