import { DataError } from "../errors.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import type { Message } from "../messages/records.js";
import { requireSatellite, SATELLITE_NUMBERS, systemOfName } from "../messages/satellite.js";
import { grouped } from "../text.js";
import { type GpsTime, secondsBetween, toSeconds, WEEK } from "../time/gps-time.js";
import { isGpsTime, type ParsedTime, parseTime, roughSeconds, type TimeInput } from "../time/parse-time.js";
import { announcedLeap, type LeapSecond, utcToGps } from "../time/utc.js";
import { evaluateAcross, governingLeap, type Orientation } from "./evaluate.js";
import type { Pair, PairOptions, PairOutcome } from "./pair.js";
import { SatelliteLog } from "./satellite-log.js";
import { type Half, type Sighting, sameContent } from "./sightings.js";
import { compareAge } from "./timeline.js";

/** Distinct types 32 and 33 that one tracker holds. Both constellations together send about 300 a day. */
export const MOST_SIGHTINGS = 200_000;
const MOST_LEAPS = 64;

/** Negative if `a` is preferred: GPS before QZSS, then the newer, then the one that came first. */
function compareSatellites(a: Pair, b: Pair): number {
  const bySystem = Number(systemOfName(a.sat) === "qzss") - Number(systemOfName(b.sat) === "qzss");
  return bySystem || compareAge(b, a) || secondsBetween(b.complete, a.complete) || (a.sat < b.sat ? -1 : 1);
}

function compareCompletion(a: Pair, b: Pair): number {
  return secondsBetween(b.complete, a.complete) || compareSatellites(a, b);
}

/** What the last type 32 or 33 of a satellite said, so that its repeats need no decoding. */
interface LastHeard {
  readonly bytes: Uint8Array;
  readonly log: SatelliteLog;
  readonly sighting: Sighting;
}

/** Takes messages, in any order, and answers with UT1 and the pole for any time. */
export class EopTracker {
  /** @internal Goes up whenever the pairs may have changed. */
  revision = 0;
  private readonly logs = new Map<string, SatelliteLog>();
  private readonly leaps = new Map<string, LeapSecond>();
  private readonly logsByIndex = new Array<SatelliteLog | undefined>(2 * SATELLITE_NUMBERS).fill(undefined);
  private readonly lastHeard = new Array<LastHeard | undefined>(4 * SATELLITE_NUMBERS).fill(undefined);
  private held = 0;

  constructor(private readonly options: PairOptions = {}) {}

  /** Takes any message; only types 32 and 33 matter. */
  add(message: Message): void {
    const log = this.logOf(message.sat);
    if (message.type === 32 || message.type === 33) this.addHalf(log, message);
  }

  /** @internal As `add`, decoding only what is new. */
  addFrame(frame: Frame): void {
    const { type, satellite, bytes } = frame;
    this.logsByIndex[satellite.index] ??= this.logOf(satellite.name);
    if (type !== 32 && type !== 33) return;
    const slot = 2 * satellite.index + type - 32;
    const last = this.lastHeard[slot];
    const { seconds } = frame;
    if (
      last &&
      seconds !== null &&
      frame.tow < WEEK &&
      sameContent(type, last.bytes, bytes) &&
      last.sighting.covers(seconds)
    ) {
      last.log.repeat(last.sighting, seconds, frame.signal, frame.listRank > 1);
      return;
    }
    const log = this.logOf(satellite.name);
    const sighting = this.addHalf(log, decodeFrame(frame) as Half);
    if (sighting) this.lastHeard[slot] = { bytes: bytes.slice(), log, sighting };
  }

  /** @internal Takes what a RINEX file gave for one EOP record. */
  addOutcome(sat: string, outcome: PairOutcome): void {
    const log = this.logOf(sat);
    if (outcome.pair) log.addPair(outcome.pair);
    else log.refuse(outcome.refusal);
    if (outcome.pair) this.noteLeap(announcedLeap(outcome.pair.utc));
  }

  /** UT1 and the pole from the pair in force at `time`. Throws `DataError`, saying why, if there is no pair at all. */
  at(time: TimeInput, sat?: string): Orientation {
    const gps = this.resolve(parseTime(time), sat);
    return this.evaluate(this.requirePair(toSeconds(gps), sat), gps);
  }

  /** Every distinct pair, in the order of completion. */
  pairs(): Pair[] {
    return [...this.logs.values()].flatMap((log) => log.timeline.accepted).sort(compareCompletion);
  }

  /** The pair in force at `time`, among those complete by then; null before the first. */
  pairAt(time: GpsTime, sat?: string): Pair | null {
    return this.inForce(toSeconds(time), sat);
  }

  /** For each satellite that was heard and has no pair: why, and what to do. */
  diagnose(): string[] {
    const unpaired = [...this.logs].filter(([, log]) => log.timeline.accepted.length === 0);
    return unpaired.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, log]) => log.diagnosis);
  }

  /** Converts a time in UTC to GPS time, by the broadcast's own leap seconds. */
  toGps(time: TimeInput): GpsTime {
    return this.resolve(parseTime(time));
  }

  /** As the pure `evaluate`, but true UTC also follows a leap second that only other messages announced. */
  evaluate(pair: Pair, time: GpsTime): Orientation {
    return evaluateAcross(pair, time, this.leapOf(pair));
  }

  /** @internal */
  leapOf(pair: Pair): LeapSecond {
    return governingLeap(pair, this.leaps.values());
  }

  /** @internal The leap seconds that trusted messages have announced. */
  announcedLeaps(): LeapSecond[] {
    return [...this.leaps.values()];
  }

  /** @internal Every trusted content of type 32 or 33. */
  sightings(): Sighting[] {
    return [...this.logs.values()].flatMap((log) => log.sightings).filter(({ known }) => Number.isFinite(known));
  }

  /** @internal */
  pairsOf(sat: string): readonly Pair[] {
    return this.logs.get(sat)?.timeline.accepted ?? [];
  }

  /** @internal */
  resolve(time: ParsedTime, sat?: string): GpsTime {
    if (isGpsTime(time)) return time;
    // UTC is within a minute of GPS time: near enough to find a pair, whose answer then finds the right one.
    const by = (pair: Pair): GpsTime => utcToGps(time, pair.utc, this.leapOf(pair));
    const rough = by(this.requirePair(roughSeconds(time), sat));
    return by(this.requirePair(toSeconds(rough), sat));
  }

  /** @internal The pair in force, or before the first is complete, the first. */
  requirePair(seconds: number, sat?: string): Pair {
    const pair =
      this.inForce(seconds, sat) ??
      this.chosen(sat)
        .flatMap((log) => log.timeline.accepted.slice(0, 1))
        .sort(compareCompletion)[0];
    if (pair) return pair;
    const name = sat && requireSatellite(sat).name;
    const reasons = this.diagnose().filter((reason) => !name || reason.startsWith(name));
    const advice = "UT1 needs a type 32 and a type 33 from one satellite; about half of GPS sends no type 32.";
    const lines = reasons.length > 0 ? reasons : [`no message${name ? ` from ${name}` : ""} has been received`];
    if (lines.every((line) => !line.includes(":"))) lines.push(`${advice} Try a longer log or more satellites.`);
    throw new DataError(`no usable pair of types 32 and 33\n  ${lines.join("\n  ")}`);
  }

  private chosen(sat?: string): SatelliteLog[] {
    if (sat === undefined) return [...this.logs.values()];
    const log = this.logs.get(requireSatellite(sat).name);
    return log ? [log] : [];
  }

  private inForce(seconds: number, sat?: string): Pair | null {
    let best: Pair | null = null;
    for (const log of this.chosen(sat)) {
      const pair = log.timeline.inForce(seconds);
      if (pair && (!best || compareSatellites(pair, best) < 0)) best = pair;
    }
    return best;
  }

  private logOf(sat: string): SatelliteLog {
    const log = this.logs.get(sat) ?? new SatelliteLog(sat, this.options, (sighting) => this.onNews(sighting));
    this.logs.set(sat, log);
    return log;
  }

  private onNews(sighting?: Sighting): void {
    this.revision++;
    if (sighting?.message.type === 33) this.noteLeap(announcedLeap(sighting.message));
  }

  private noteLeap(leap: LeapSecond | null): void {
    if (leap && this.leaps.size < MOST_LEAPS) this.leaps.set(`${leap.day}:${leap.before}:${leap.after}`, leap);
  }

  private addHalf(log: SatelliteLog, message: Half): Sighting | null {
    const before = log.sightings.length;
    const sighting = log.add(message);
    this.held += log.sightings.length - before;
    if (this.held > MOST_SIGHTINGS) {
      throw new DataError(
        `over ${grouped(MOST_SIGHTINGS)} distinct types 32 and 33; split the input, or choose with --sat`,
      );
    }
    return sighting;
  }
}
