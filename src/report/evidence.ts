// What a page keeps of the Earth orientation data, so that it can answer for any time without the logs.
// Instants are in seconds since the GPS epoch.

import type { EopResult } from "../eop/evaluate.js";
import { MAX_SEPARATION } from "../eop/pairing.js";
import { Reception } from "../eop/receptions.js";
import { MEMORY } from "../eop/state.js";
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

/** So many distinct types 32 and 33, or RINEX records, are kept: the latest. */
export const MAX_EVIDENCE = 20_000;

/** A content's earliest copy, and from when to when it was heard. `trusted` is null if it never was. */
type Heard = [sat: string, signal: Signal | null, hex: string, first: number, trusted: number | null, last: number];
type Recorded = Omit<ValueRecord, "satellite" | "location"> & { readonly satellite: string };

interface Evidence {
  readonly options: TrackerOptions;
  /** Earlier times can't be answered, since data that bears on them was left out. Null if none was. */
  readonly from: number | null;
  readonly items: (Heard | Recorded)[];
}

const timeOf = (item: Reception | ValueRecord): number => (item instanceof Reception ? item.last : item.sent);

function kept(item: Reception | ValueRecord): Heard | Recorded {
  if (item instanceof Reception) {
    const { data: half, signal, message, first, trusted, isTrusted, last } = item;
    return [
      half.sat,
      signal,
      typeof message === "string" ? message : message.hex,
      first,
      isTrusted ? trusted : null,
      last,
    ];
  }
  const { satellite, location: _, ...values } = item;
  return { ...values, satellite: satellite.name };
}

/** As JSON. */
export function evidenceOf({ logs }: EopStore, given: TrackerOptions): string {
  const { pairing, convention, leapSeconds, maxAge, confirmed } = given;
  const all = logs
    .flatMap((log) =>
      [log.eopReceptions, log.utcReceptions, log.eopRecords, log.stoRecords].flatMap(
        (items): (Reception | ValueRecord)[] => items.between(),
      ),
    )
    .sort((a, b) => timeOf(a) - timeOf(b));
  const lastLeftOut = all.at(-MAX_EVIDENCE - 1);
  const evidence: Evidence = {
    options: { pairing, convention, leapSeconds, maxAge, confirmed },
    from: lastLeftOut ? timeOf(lastLeftOut) + MEMORY : null,
    items: all.slice(-MAX_EVIDENCE).map(kept),
  };
  // JSON has no infinity.
  const finite = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value)) : value;
  return JSON.stringify(evidence, finite);
}

function hearAgain(store: EopStore, [sat, signal, hex, first, trusted, last]: Heard): void {
  const message = { ...decodeMessage(hex, { system: systemOfName(sat) }), sat, signal };
  const prn = readRaw(bytesOfHex(hex), header.prn);
  if (prn !== requireSatellite(sat).number) message.prn = prn;
  const hear = (seconds: number, listRank?: number): void =>
    store.addMessage({ ...message, ...fromSeconds(seconds), listRank });
  if (trusted !== first) hear(first, 2);
  if (trusted === null) return;
  for (let seconds = trusted; seconds < last; seconds += MAX_SEPARATION) hear(seconds);
  hear(last);
}

/** Answers as the tracker that read the logs would. */
export class Recollection {
  readonly tracker: EopTracker;
  private readonly from: number | null;

  constructor(json: string) {
    const { options, from, items }: Evidence = JSON.parse(json);
    this.from = from;
    this.tracker = new EopTracker(options);
    const { store } = this.tracker;
    const location: InputLocation = { file: "", unit: "line", at: 0 };
    for (const item of items) {
      if (Array.isArray(item)) hearAgain(store, item);
      else store.addRecord({ ...item, satellite: requireSatellite(item.satellite), location } as ValueRecord);
    }
  }

  at(time: string): EopResult {
    const { from, tracker } = this;
    if (from === null || roughSeconds(parseTime(time)) >= from) return tracker.at(time);
    throw new DataError(`this page holds too little to answer before ${formatGps(fromSeconds(from))}; cnav ut1 can`);
  }
}
