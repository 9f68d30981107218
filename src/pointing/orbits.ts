import { resultOfVote, toGpsTime, voteAt } from "../eop/answers.js";
import type { EopResult, Status } from "../eop/evaluate.js";
import type { NoticeKind } from "../eop/notices.js";
import type { PairOptions } from "../eop/pairing.js";
import { noPairError } from "../eop/refusals.js";
import { EopTracker } from "../eop/tracker.js";
import { isNavigationRecord } from "../input/items.js";
import { checkedReadOptions, type InputOptions, wantedSatellites } from "../input/options.js";
import { readInput } from "../input/read.js";
import type { Input } from "../input/sources.js";
import { type FileSummary, requireMessages } from "../input/summary.js";
import { DataSetWatcher } from "../messages/data-set-watcher.js";
import { type DataSet, DataSetAssembler, HALF_FIT_SECONDS, unhealthyReason } from "../messages/data-sets.js";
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
import { formatCount } from "../util/text.js";
import { DataSetLog } from "./data-set-log.js";
import { clockAt, lineOfSight, positionAt, velocityAt } from "./ephemeris.js";
import { changeFrame, type ReferenceFrame, type StateVector } from "./frames.js";
import { norm } from "./matrix.js";
import { OrbitJumps } from "./orbit-jumps.js";
import { type Horizontal, horizontalOf, type Observer, observerAt, type Site } from "./site.js";

/** A reason to doubt a satellite's position. In an inertial frame it may concern the Earth orientation. */
export interface OrbitNotice extends Reason<NoticeKind | "past-fit" | "unhealthy" | "orbit-jump"> {
  /** The satellite that it is about. */
  readonly sat: string;
}

/** A satellite's state in m and m/s. With a site it also has the azimuth and elevation, in degrees. */
export interface SatelliteState extends GpsTime, Required<StateVector>, Partial<Horizontal> {
  readonly sat: string;
  readonly frame: ReferenceFrame;
  /** The satellite's clock minus GPS time, in seconds, without the group delay. */
  readonly clock: number;
  /** The geometric range in metres, if a site was given. */
  readonly range?: number;
  /** Seconds since the upload of the data set, or the age of the Earth orientation used if its magnitude is larger. */
  readonly age: number;
  /** The Earth orientation's bounds, in an inertial frame: seconds, and arcseconds. */
  readonly ut1Bound?: number;
  readonly poleBound?: number;
  /** The Earth orientation's status and protection levels, in an inertial frame. */
  readonly status?: Status;
  readonly ut1Protection?: number | null;
  readonly poleProtection?: number | null;
  /** Absent when there are none. */
  readonly notices?: readonly OrbitNotice[];
}

/** Which satellites to compute, and in which frame. */
export interface OrbitOptions extends PairOptions {
  /** Default: all satellites. If the selected satellites send type 32, their own Earth orientation is used. */
  sat?: string | readonly string[];
  /** Default "itrs". */
  frame?: ReferenceFrame;
  /** Adds the azimuth, elevation and range from this site. */
  site?: Site;
}

/** A data set is used for at most this many seconds from t_oe. By then a GPS position is hundreds of metres off. */
export const MAX_TIME_FROM_TOE = 6 * 3600;

/** A legacy GPS data set is fitted for two hours on either side of its t_oe. */
const LEGACY_GPS_FIT = 7200;

function noticesFor(set: DataSet, elapsed: number, jumpMetres: number | null): OrbitNotice[] {
  const { sat, epoch } = set;
  const system = systemOfName(sat);
  const fit = set.isLegacy && system === "gps" ? LEGACY_GPS_FIT : HALF_FIT_SECONDS[system];
  const notices: OrbitNotice[] = [];
  if (Math.abs(elapsed) > fit) {
    const far = `${(Math.abs(elapsed) / 3600).toFixed(1)} hours from its t_oe, ${formatGps(fromSeconds(epoch))}`;
    notices.push({
      kind: "past-fit",
      sat,
      message: `${sat}: the time is ${far}, outside its fit interval of ±${fit / 3600} h`,
    });
  }
  const sign = unhealthyReason(set);
  if (sign) notices.push({ kind: "unhealthy", sat, message: `${sat}: it ${sign}, so its orbit may be wrong` });
  if (jumpMetres !== null) {
    const far = `${formatCount(Math.round(jumpMetres / 1000))} km from those before and after it`;
    const message = `${sat}: the data set of t_oe ${formatGps(fromSeconds(epoch))} is ${far}, so it may be wrong or another satellite's`;
    notices.push({ kind: "orbit-jump", sat, message });
  }
  return notices;
}

/** Collects messages, and computes the satellites' positions, velocities and clock offsets. */
export class OrbitTracker {
  /** The Earth orientation of the same messages, which inertial frames need. */
  readonly eop: EopTracker;
  /** @internal */
  readonly sets = new DataSetLog();
  /** @internal For each RINEX file: its header's leap seconds, and the t_oe of its first and last record. */
  readonly headers = new Map<string, { leap?: LeapSecond | number; first: number; last: number }>();
  private readonly jumps = new OrbitJumps(this.sets);
  private readonly assembler = new DataSetAssembler();
  private readonly wanted: ReadonlySet<string> | null;
  private readonly observer: Observer | null;
  private readonly frame: ReferenceFrame;

  constructor(given: OrbitOptions = {}) {
    const options = checkedOptions(given);
    const wanted = wantedSatellites(options);
    const { pairing, convention, leapSeconds } = options;
    this.eop = new EopTracker({ pairing, convention, leapSeconds });
    this.wanted = wanted && new Set([...wanted].map(({ name }) => name));
    this.observer = options.site === undefined ? null : observerAt(options.site);
    this.frame = options.frame ?? "itrs";
  }

  /** The selected satellites that have sent a complete data set. */
  get satellites(): string[] {
    return this.sets.satellites.filter((sat) => this.wanted?.has(sat) ?? true);
  }

  /** Accepts any message. A data set is a type 10, a type 11 and a clock block that are sent close together. */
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

  /** The state of each satellite that has a data set within 6 hours of `time`. */
  at(time: TimeInput): SatelliteState[] {
    const gps = this.toGps(time);
    const sets = this.satellites.flatMap((sat) => this.sets.inForce(sat, toSeconds(gps), MAX_TIME_FROM_TOE) ?? []);
    const orientation = sets.length > 0 ? this.orientationAt(gps) : null;
    return sets.map((set) => this.stateOf(set, gps, orientation));
  }

  /** The state from each data set at its own t_oe, in time order. */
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

  /**
   * The leap second that applies on this UTC day, from the nearest RINEX header. The leap-second list is used instead
   * if the header has no leap seconds, or has only a count that agrees with the list.
   */
  private leapInRinex(day: number): LeapSecond | null {
    const { list } = this.eop.store;
    const distance = ({ first, last }: { first: number; last: number }): number =>
      Math.max(first - day * DAY, day * DAY - last);
    const header = minBy([...this.headers.values()], (a, b) => distance(a) - distance(b));
    if (!header) return null;
    const { leap, first, last } = header;
    if (typeof leap === "object") return leap;
    const counts = [first - DAY, last + DAY].map((seconds) => listedCount(list, Math.floor(seconds / DAY)));
    if (leap !== undefined && !counts.includes(leap)) return { day: 0, before: leap, after: leap };
    return list.leaps.findLast((each) => each.day <= day + 1) ?? null;
  }

  private orientationAt(time: GpsTime): EopResult | null {
    if (this.frame === "itrs") return null;
    const { store } = this.eop;
    const outcome = (this.wanted && voteAt(store, time, { sats: [...this.wanted] })) ?? voteAt(store, time);
    if (!outcome) throw noPairError(store);
    return resultOfVote(store, outcome, time);
  }

  private stateOf(set: DataSet, time: GpsTime, orientation: EopResult | null): SatelliteState {
    const { frame, observer } = this;
    const elapsed = secondsBetween(fromSeconds(set.epoch), time);
    const [x, y, z] = positionAt(set, elapsed);
    const [vx, vy, vz] = velocityAt(set, elapsed);
    const fixed = { x, y, z, vx, vy, vz };
    const line = observer && lineOfSight(set, elapsed, observer.position);
    const notices = [...noticesFor(set, elapsed, this.jumps.of(set)), ...(orientation?.notices ?? [])];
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
 * Reads all the orbits of the input into a tracker. Throws `DataError` if no selected satellite has a data set.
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
  const received = [...new Set(summaries.flatMap(({ satellites }) => satellites))].sort().join(" ");
  const from = options.sat === undefined ? "" : ` from ${listOf(options.sat).join(" or ")}`;
  const message = `no complete data set${from}: one needs a type 10, a type 11 and one of types 30-37, or an ephemeris in RINEX; the input has ${received}`;
  throw new DataError("", { reasons: [{ kind: "no-data-set", message }] });
}
