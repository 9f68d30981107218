import { resultOfVote, toGpsTime, voteAt } from "../eop/answers.js";
import type { EopResult, Status } from "../eop/evaluate.js";
import type { NoticeKind } from "../eop/notices.js";
import type { PairOptions } from "../eop/pairing.js";
import { noPair } from "../eop/refusals.js";
import { EopTracker } from "../eop/tracker.js";
import { isNavigationRecord } from "../input/items.js";
import type { InputOptions } from "../input/options.js";
import { checkedReadOptions, wantedSatellites } from "../input/options.js";
import { readInput } from "../input/read.js";
import type { Input } from "../input/sources.js";
import type { FileSummary } from "../input/summary.js";
import { requireMessages } from "../input/summary.js";
import { DataSetWatcher } from "../messages/data-set-watcher.js";
import { type DataSet, DataSetAssembler, FIT, unhealthySign } from "../messages/data-sets.js";
import type { Message } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import type { NavigationRecord } from "../messages/value-records.js";
import { checkedOptions } from "../options.js";
import { DAY, formatGps, fromSeconds, type GpsTime, secondsBetween, toSeconds, WEEK } from "../time/gps-time.js";
import { listedCount } from "../time/leap-list.js";
import { type ParsedTime, parseTime, type TimeInput } from "../time/parse-time.js";
import type { LeapSecond } from "../time/utc.js";
import { listOf } from "../util/arguments.js";
import { minBy } from "../util/collections.js";
import { DataError, type Reason } from "../util/errors.js";
import { DataSetLog } from "./data-set-log.js";
import { clockAt, lineOfSight, positionAt, velocityAt } from "./ephemeris.js";
import { changeFrame, type ReferenceFrame, type StateVector } from "./frames.js";
import { norm } from "./matrix.js";
import { type Horizontal, horizontalOf, type Observer, observerAt, type Site } from "./site.js";

/** A reason to doubt a satellite's position: one of its own, or one of the Earth orientation behind an inertial frame. */
export interface OrbitNotice extends Reason<NoticeKind | "past-fit" | "unhealthy"> {
  /** The satellite that it is about. */
  readonly sat: string;
}

/** A satellite at one instant, in metres and metres a second. With a site, also where it is seen, in degrees. */
export interface SatelliteState extends GpsTime, Required<StateVector>, Partial<Horizontal> {
  readonly sat: string;
  readonly frame: ReferenceFrame;
  /** Seconds that its clock is ahead of GPS time, with no group delay. */
  readonly clock: number;
  /** Metres that the signal has come, with a site. */
  readonly range?: number;
  /** Seconds since the upload of the data set; or of the Earth orientation, if that is used and further off. */
  readonly age: number;
  /** The Earth orientation's bounds, in an inertial frame: seconds, and arcseconds. */
  readonly ut1Bound?: number;
  readonly poleBound?: number;
  /** Its status and protection levels, likewise. */
  readonly status?: Status;
  readonly ut1Protection?: number | null;
  readonly poleProtection?: number | null;
  /** Absent when there are none. */
  readonly notices?: readonly OrbitNotice[];
}

/** Which satellites to give, and how. */
export interface OrbitOptions extends PairOptions {
  /** Only these; else all. Their own type 32 is used if they send one. */
  sat?: string | readonly string[];
  /** Default "itrs". */
  frame?: ReferenceFrame;
  /** Adds azimuth, elevation and range from there. */
  site?: Site;
}

/** Seconds from t_oe. By then a GPS position is hundreds of metres off. */
export const MAX_TIME_FROM_TOE = 6 * 3600;

/** A legacy GPS data set is fitted for two hours on either side of its t_oe. */
const LEGACY_GPS_FIT = 7200;

function noticesOn(set: DataSet, elapsed: number): OrbitNotice[] {
  const { sat, epoch } = set;
  const system = systemOfName(sat);
  const fit = set.isLegacy && system === "gps" ? LEGACY_GPS_FIT : FIT[system];
  const notices: OrbitNotice[] = [];
  if (Math.abs(elapsed) > fit) {
    const far = `${(Math.abs(elapsed) / 3600).toFixed(1)} hours from its t_oe, ${formatGps(fromSeconds(epoch))}`;
    notices.push({ kind: "past-fit", sat, message: `${sat}: the time is ${far}, past its fit of ±${fit / 3600} h` });
  }
  const sign = unhealthySign(set);
  if (sign) notices.push({ kind: "unhealthy", sat, message: `${sat}: it ${sign}, so its orbit may be wrong` });
  return notices;
}

/** Takes messages, and answers with the satellites' positions, velocities and clocks. */
export class OrbitTracker {
  /** The Earth orientation of the same messages, which inertial frames need. */
  readonly eop: EopTracker;
  /** @internal */
  readonly sets = new DataSetLog();
  /** @internal What RINEX headers say of leap seconds, by file, with the t_oe of each file's first and last record. */
  readonly headers = new Map<string, { leap?: LeapSecond | number; first: number; last: number }>();
  private readonly assembler = new DataSetAssembler();
  private readonly wanted: ReadonlySet<string> | null;
  private readonly observer: Observer | null;
  private readonly frame: ReferenceFrame;

  constructor(given: OrbitOptions = {}) {
    const options = checkedOptions(given);
    const wanted = wantedSatellites(options);
    this.eop = new EopTracker({
      pairing: options.pairing,
      convention: options.convention,
      leapSeconds: options.leapSeconds,
    });
    this.wanted = wanted && new Set([...wanted].map(({ name }) => name));
    this.observer = options.site === undefined ? null : observerAt(options.site);
    this.frame = options.frame ?? "itrs";
  }

  /** Those that have sent a whole data set, and are wanted. */
  get satellites(): string[] {
    return this.sets.satellites.filter((sat) => this.wanted?.has(sat) ?? true);
  }

  /** Takes any message. A data set is a type 10, a type 11 and a clock block, sent near each other. */
  add(message: Message): void {
    this.eop.add(message);
    const { week, tow, prn, listRank = 1 } = message;
    if (week === null || tow >= WEEK || prn !== undefined || listRank > 1) return;
    const set = this.assembler.add(message, week * WEEK + tow);
    if (set) this.sets.add(set);
  }

  /** @internal */
  addNavigation(record: NavigationRecord): void {
    const header = this.headers.get(record.location.file) ?? { first: Number.POSITIVE_INFINITY, last: 0 };
    this.headers.set(record.location.file, header);
    if (record.kind === "LEAP") header.leap = record.leap;
    if (record.kind !== "EPH") return;
    header.first = Math.min(header.first, record.set.epoch);
    header.last = Math.max(header.last, record.set.epoch);
    this.sets.add(record.set);
  }

  /** Each satellite that has a data set within 6 hours of `time`. */
  at(time: TimeInput): SatelliteState[] {
    const gps = this.toGps(time);
    const sets = this.satellites.flatMap((sat) => this.sets.inForce(sat, toSeconds(gps), MAX_TIME_FROM_TOE) ?? []);
    const orientation = sets.length > 0 ? this.orientationAt(gps) : null;
    return sets.map((set) => this.stateOf(set, gps, orientation));
  }

  /** Each data set at its own t_oe, in order of time. */
  atEpochs(): SatelliteState[] {
    return this.satellites
      .flatMap((sat) => this.sets.setsOf(sat).filter(({ epoch }, at, sets) => epoch !== sets[at + 1]?.epoch))
      .sort((a, b) => a.epoch - b.epoch)
      .map((set) => this.stateOf(set, fromSeconds(set.epoch), this.orientationAt(fromSeconds(set.epoch))));
  }

  /** Converts a time in UTC to GPS time, for which a type 33 or a RINEX file is enough. */
  toGps(time: TimeInput): GpsTime {
    return this.parsedToGps(parseTime(time));
  }

  /** @internal */
  parsedToGps(time: ParsedTime): GpsTime {
    return toGpsTime(this.eop.store, time, { withoutVoters: (day) => this.leapInRinex(day) });
  }

  /** The nearest RINEX header's word on that UTC day; the list's, if the header is silent or has one of its counts. */
  private leapInRinex(day: number): LeapSecond | null {
    const { list } = this.eop.store;
    const away = ({ first, last }: { first: number; last: number }): number =>
      Math.max(first - day * DAY, day * DAY - last);
    const header = minBy([...this.headers.values()], (a, b) => away(a) - away(b));
    if (!header) return null;
    const { leap, first, last } = header;
    if (typeof leap === "object") return leap;
    const counts = [first - DAY, last + DAY].map((seconds) => listedCount(list, Math.floor(seconds / DAY)));
    if (leap !== undefined && !counts.includes(leap)) return { day: 0, before: leap, after: leap };
    if (leap === undefined && day >= list.expires) return null;
    return list.leaps.findLast((each) => each.day <= day + 1) ?? null;
  }

  private orientationAt(time: GpsTime): EopResult | null {
    if (this.frame === "itrs") return null;
    const { store } = this.eop;
    const outcome = (this.wanted && voteAt(store, time, { sats: [...this.wanted] })) ?? voteAt(store, time);
    if (!outcome) throw noPair(store);
    return resultOfVote(store, outcome, time);
  }

  private stateOf(set: DataSet, time: GpsTime, orientation: EopResult | null): SatelliteState {
    const { frame, observer } = this;
    const elapsed = secondsBetween(fromSeconds(set.epoch), time);
    const [x, y, z] = positionAt(set, elapsed);
    const [vx, vy, vz] = velocityAt(set, elapsed);
    const fixed = { x, y, z, vx, vy, vz };
    const line = observer && lineOfSight(set, elapsed, observer.position);
    const notices = [...noticesOn(set, elapsed), ...(orientation?.notices ?? [])];
    const age = toSeconds(time) - set.predicted;
    return {
      sat: set.sat,
      week: time.week,
      tow: time.tow,
      frame,
      ...(orientation ? changeFrame("itrs", frame, fixed, orientation) : fixed),
      clock: clockAt(set, elapsed),
      ...(observer && line && { ...horizontalOf(observer, line), range: norm(line) }),
      age: orientation && Math.abs(orientation.age) > Math.abs(age) ? orientation.age : age,
      ...(orientation && {
        ut1Bound: orientation.ut1Bound,
        poleBound: orientation.poleBound,
        status: orientation.status,
        ut1Protection: orientation.ut1Protection,
        poleProtection: orientation.poleProtection,
      }),
      ...(notices.length > 0 && { notices }),
    };
  }
}

/**
 * A tracker that holds all the orbits of the input. Throws `DataError` if no wanted satellite has one.
 * @example (await readOrbits(log)).at("1930:18")[0].frame; // "itrs"
 */
export async function readOrbits(input: Input, given: InputOptions & OrbitOptions = {}): Promise<OrbitTracker> {
  const options = checkedReadOptions(given);
  const tracker = new OrbitTracker(options);
  const watcher = new DataSetWatcher();
  const { store } = tracker.eop;
  const summaries: FileSummary[] = [];
  // Every satellite is read, since the Earth orientation may come from one that was not asked for.
  for await (const items of readInput(input, { ...options, sat: undefined, wantsOrbits: true })) {
    for (const item of items) {
      store.add(item);
      const set = item.kind === "frame" && watcher.add(item);
      if (set) tracker.sets.add(set);
      else if (isNavigationRecord(item)) tracker.addNavigation(item);
      else if (item.kind === "end-of-file") summaries.push(item.summary);
    }
  }
  requireMessages(summaries);
  if (tracker.satellites.length > 0) return tracker;
  const heard = [...new Set(summaries.flatMap(({ satellites }) => satellites))].sort().join(" ");
  const from = options.sat === undefined ? "" : ` from ${listOf(options.sat).join(" or ")}`;
  const message = `no whole data set${from}: that takes a type 10, a type 11 and one of types 30-37, or an ephemeris in RINEX; the input has ${heard}`;
  throw new DataError("", { reasons: [{ kind: "no-data-set", message }] });
}
