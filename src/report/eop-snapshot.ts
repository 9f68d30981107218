// The Earth orientation data that is embedded in a page, so that the page can compute UT1 for any time without the
// logs. Times are in seconds since the GPS epoch.

import type { EopResult } from "../eop/evaluate.js";
import { MAX_SEPARATION } from "../eop/pairing.js";
import { Reception } from "../eop/receptions.js";
import { RETENTION_PERIOD } from "../eop/state.js";
import type { EopStore } from "../eop/store.js";
import { EopTracker, type TrackerOptions } from "../eop/tracker.js";
import { bytesOfHex, decodeMessage } from "../messages/decode.js";
import type { InputLocation } from "../messages/frame.js";
import { readRaw } from "../messages/layout.js";
import { requireSatellite, type Signal, systemOfName } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import type { ValueRecord } from "../messages/value-records.js";
import { formatGps, fromSeconds } from "../time/gps-time.js";
import { parseTime, roughSeconds } from "../time/parse-time.js";
import { DataError } from "../util/errors.js";

/** A snapshot holds at most this many distinct type 32 and 33 messages and RINEX records. The latest are kept. */
const MAX_SNAPSHOT_ITEMS = 20_000;

/** The earliest copy of a repeated message, and when it was received. `trusted` is null if no copy was trusted. */
type StoredReception = [
  sat: string,
  signal: Signal | null,
  hex: string,
  first: number,
  trusted: number | null,
  last: number,
];
type StoredRecord = Omit<ValueRecord, "satellite" | "location"> & { readonly satellite: string };

interface SnapshotData {
  readonly options: TrackerOptions;
  /** The earliest time that can be evaluated, if older data was dropped. Null if nothing was dropped. */
  readonly from: number | null;
  readonly items: (StoredReception | StoredRecord)[];
}

const timeOf = (item: Reception | ValueRecord): number => (item instanceof Reception ? item.last : item.sent);

function toStored(item: Reception | ValueRecord): StoredReception | StoredRecord {
  if (item instanceof Reception) {
    const { data, signal, message, first, trusted, isTrusted, last } = item;
    const hex = typeof message === "string" ? message : message.hex;
    return [data.sat, signal, hex, first, isTrusted ? trusted : null, last];
  }
  const { satellite, location: _, ...values } = item;
  return { ...values, satellite: satellite.name };
}

/** Serialises the store for the constructor of `EopSnapshot`. */
export function snapshotJson({ logs }: EopStore, given: TrackerOptions): string {
  const { pairing, convention, leapSeconds, maxAge, confirmed } = given;
  const all = logs
    .flatMap((log) =>
      [log.eopReceptions, log.utcReceptions, log.eopRecords, log.stoRecords].flatMap(
        (items): (Reception | ValueRecord)[] => items.between(),
      ),
    )
    .sort((a, b) => timeOf(a) - timeOf(b));
  const lastDropped = all.at(-MAX_SNAPSHOT_ITEMS - 1);
  const snapshot: SnapshotData = {
    options: { pairing, convention, leapSeconds, maxAge, confirmed },
    from: lastDropped ? timeOf(lastDropped) + RETENTION_PERIOD : null,
    items: all.slice(-MAX_SNAPSHOT_ITEMS).map(toStored),
  };
  // JSON has no infinity.
  const finite = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) : value;
  return JSON.stringify(snapshot, finite);
}

/** The options that the logs were read with. */
export function snapshotOptions(json: string): TrackerOptions {
  return (JSON.parse(json) as SnapshotData).options;
}

function restoreReception(store: EopStore, [sat, signal, hex, first, trusted, last]: StoredReception): void {
  const message = { ...decodeMessage(hex, { system: systemOfName(sat) }), sat, signal };
  const prn = readRaw(bytesOfHex(hex), header.prn);
  if (prn !== requireSatellite(sat).number) message.prn = prn;
  const receive = (seconds: number, listRank?: number): void =>
    store.addMessage({ ...message, ...fromSeconds(seconds), listRank });
  if (trusted !== first) receive(first, 2); // A list rank above 1 marks the copy as untrusted.
  if (trusted === null) return;
  for (let seconds = trusted; seconds < last; seconds += MAX_SEPARATION) receive(seconds);
  receive(last);
}

/** Gives the same results as the tracker that read the logs. */
export class EopSnapshot {
  readonly tracker: EopTracker;
  private readonly from: number | null;

  constructor(json: string) {
    const { options, from, items }: SnapshotData = JSON.parse(json);
    this.from = from;
    this.tracker = new EopTracker(options);
    const { store } = this.tracker;
    const location: InputLocation = { file: "", unit: "line", at: 0 };
    for (const item of items) {
      if (Array.isArray(item)) restoreReception(store, item);
      else store.addRecord({ ...item, satellite: requireSatellite(item.satellite), location } as ValueRecord);
    }
  }

  at(time: string): EopResult {
    const { from, tracker } = this;
    if (from === null || roughSeconds(parseTime(time)) >= from) return tracker.at(time);
    throw new DataError(`this page has too little data for times before ${formatGps(fromSeconds(from))}; use cnav ut1`);
  }
}
