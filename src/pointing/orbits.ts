import { listOf } from "../arguments.js";
import { resultOfVote, toGpsTime, voteAt } from "../eop/answers.js";
import type { EopResult, Status } from "../eop/evaluate.js";
import type { NoticeKind } from "../eop/notices.js";
import type { PairOptions } from "../eop/pairing.js";
import { noPair } from "../eop/refusals.js";
import { EopTracker } from "../eop/tracker.js";
import { DataError, type Reason } from "../errors.js";
import { fillStore, readAll } from "../input/api.js";
import { checkedReadOptions, wantedSatellites } from "../input/options.js";
import { hasBits, type InputOptions, noMessages } from "../input/read-files.js";
import type { Input } from "../input/sources.js";
import { type DataSet, FIT, isUnhealthy } from "../messages/data-sets.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import { checkedOptions } from "../options.js";
import { formatGps, fromSeconds, type GpsTime, secondsBetween, toSeconds } from "../time/gps-time.js";
import { parseTime, type TimeInput } from "../time/parse-time.js";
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
export const LONGEST_REACH = 6 * 3600;

function noticesOn({ first, epoch }: DataSet, elapsed: number): OrbitNotice[] {
  const { sat, alert } = first;
  const fit = FIT[systemOfName(sat)];
  const notices: OrbitNotice[] = [];
  if (Math.abs(elapsed) > fit) {
    const far = `${(Math.abs(elapsed) / 3600).toFixed(1)} hours from its t_oe, ${formatGps(fromSeconds(epoch))}`;
    notices.push({ kind: "past-fit", sat, message: `${sat}: the time is ${far}, past its fit of ±${fit / 3600} h` });
  }
  if (alert || isUnhealthy(first)) {
    notices.push({
      kind: "unhealthy",
      sat,
      message: `${sat}: it ${alert ? "sets the alert flag" : "marks L1 and L2 unhealthy"}, so its orbit may be wrong`,
    });
  }
  return notices;
}

/** Takes messages, and answers with the satellites' positions, velocities and clocks. */
export class OrbitTracker {
  /** The Earth orientation of the same messages, which inertial frames need. */
  readonly eop: EopTracker;
  private readonly sets = new DataSetLog();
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
    this.sets.add(message);
  }

  /** Each satellite that has a data set within 6 hours of `time`. */
  at(time: TimeInput): SatelliteState[] {
    const gps = this.toGps(time);
    const sets = this.satellites.flatMap((sat) => this.sets.nearest(sat, toSeconds(gps), LONGEST_REACH) ?? []);
    const orientation = sets.length > 0 ? this.orientationAt(gps) : null;
    return sets.map((set) => this.stateOf(set, gps, orientation));
  }

  /** Each data set at its own t_oe, in order of time. */
  atEpochs(): SatelliteState[] {
    return this.satellites
      .flatMap((sat) => this.sets.all(sat))
      .sort((a, b) => a.epoch - b.epoch)
      .map((set) => this.stateOf(set, fromSeconds(set.epoch), this.orientationAt(fromSeconds(set.epoch))));
  }

  /** Converts a time in UTC to GPS time, for which a type 33 is enough. */
  toGps(time: TimeInput): GpsTime {
    return toGpsTime(this.eop.store, parseTime(time));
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
      sat: set.first.sat,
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
  const frame = (each: Frame): void => tracker.add(decodeFrame(each));
  // Other satellites may have the Earth orientation.
  const summaries = await readAll(input, { ...options, sat: undefined }, { ...fillStore(tracker.eop.store), frame });
  if (tracker.satellites.length > 0) return tracker;
  if (!summaries.some(hasBits)) throw noMessages(summaries);
  const heard = [...new Set(summaries.flatMap(({ satellites }) => satellites))].sort().join(" ");
  const from = options.sat === undefined ? "" : ` from ${listOf(options.sat).join(" or ")}`;
  const message = `no whole data set${from}: that takes a type 10, a type 11 and one of types 30-37; the input has ${heard}`;
  throw new DataError("", { reasons: [{ kind: "no-data-set", message }] });
}
