import type { Signal } from "../messages/satellite.js";
import { nearestOccurrence, toSeconds, WEEK } from "../time/gps-time.js";
import {
  type EopMessage,
  LONGEST_SEPARATION,
  PAIRINGS,
  type Pair,
  type PairOptions,
  pairAt,
  pairingOf,
  type UtcMessage,
  unusable,
  utcReceived,
} from "./pair.js";
import { contentKey, type Half, Sighting } from "./sightings.js";
import { Timeline } from "./timeline.js";

/** How many earlier contents a new one may pair with. A day of QZSS's hourly ones is 24. */
const RECENT = 32;

/**
 * What one satellite has sent of types 32 and 33, and the pairs that follow.
 * Pairs depend on when things were sent, not on the order in which they are added.
 */
export class SatelliteLog {
  readonly sightings: Sighting[] = [];
  private readonly byContent = new Map<string, Sighting[]>();
  private readonly readyMade: Pair[] = [];
  private awaitingWeek: EopMessage[] = [];
  private latest: number | null = null;
  private refusal: string | null = null;

  private built = new Timeline();
  private recentEop: Sighting<EopMessage>[] = [];
  private recentUtc: Sighting<UtcMessage>[] = [];
  private pairedUpTo = Number.NEGATIVE_INFINITY;
  private stale = false;

  constructor(
    private readonly sat: string,
    private readonly options: PairOptions,
    private readonly onNews: (sighting?: Sighting) => void,
  ) {}

  /** Returns the sighting that the message counts towards, or null if it is unusable or has to wait for a week. */
  add(message: Half): Sighting | null {
    const fault = unusable(message);
    if (fault) this.refusal = fault;
    const seconds = fault ? null : this.place(message);
    if (seconds === null) return null;
    const sighting = this.sightingOf(message, seconds);
    this.repeat(sighting, seconds, message.signal, (message.listRank ?? 1) > 1);
    for (const waiting of this.awaitingWeek.splice(0)) this.add(waiting);
    return sighting;
  }

  repeat(sighting: Sighting, seconds: number, signal: Signal | null, listed: boolean): void {
    const { known, last } = sighting;
    sighting.note(seconds, signal, listed);
    this.latest = seconds;
    if (sighting.known < known) {
      if (known === Number.POSITIVE_INFINITY && sighting.known > this.pairedUpTo && !this.stale) this.pairUp(sighting);
      else this.stale = true;
      this.onNews(sighting);
    } else if (sighting.last > last && last + LONGEST_SEPARATION < this.pairedUpTo) this.stale = true;
  }

  addPair(pair: Pair): void {
    this.readyMade.push(pair);
    this.stale = true;
    this.onNews();
  }

  refuse(reason: string): void {
    this.refusal = reason;
  }

  get timeline(): Timeline {
    if (this.stale) this.rebuild();
    return this.built;
  }

  /** Why there is no pair; meaningful once `timeline` has turned out empty. */
  get diagnosis(): string {
    if (this.refusal) return `${this.sat}: ${this.refusal}`;
    const sends = (type: number): boolean => this.sightings.some(({ message }) => message.type === type);
    if (!sends(32) && this.awaitingWeek.length === 0) return `${this.sat} sends no type 32`;
    if (!sends(33)) return `${this.sat} sends no type 33`;
    return this.sightings.every(({ known }) => Number.isFinite(known))
      ? `${this.sat}: its types 32 and 33 were received over half a week apart`
      : `${this.sat}: a type 32 or 33 came only from list decoding, and no second copy agrees`;
  }

  private place(message: Half): number | null {
    if (message.type === 33) return utcReceived(message);
    if (message.week !== null) return message.week * WEEK + message.tow;
    if (this.latest !== null) return nearestOccurrence(message.tow, this.latest);
    this.awaitingWeek = [...this.awaitingWeek.slice(1 - RECENT), message];
    return null;
  }

  private sightingOf(message: Half, seconds: number): Sighting {
    const key = contentKey(message);
    const alike = this.byContent.get(key) ?? [];
    const seen = alike.findLast((sighting) => sighting.covers(seconds));
    if (seen) return seen;
    const sighting = new Sighting(message, seconds);
    this.byContent.set(key, [...alike, sighting]);
    this.sightings.push(sighting);
    return sighting;
  }

  /** Pairs a newly known half with the best that the satellite had sent by then. */
  private pairUp(sighting: Sighting): void {
    const { known, message } = sighting;
    const current = <Each extends Sighting>(recent: Each[]): Each[] =>
      recent.filter(({ last }) => known - last <= LONGEST_SEPARATION);
    let candidates: [EopMessage, UtcMessage][];
    if (message.type === 32) {
      this.recentEop = [sighting as Sighting<EopMessage>, ...this.recentEop.slice(0, RECENT - 1)];
      candidates = current(this.recentUtc).map((utc) => [message, utc.message]);
    } else {
      this.recentUtc = [sighting as Sighting<UtcMessage>, ...this.recentUtc.slice(0, RECENT - 1)];
      candidates = current(this.recentEop).map((eop) => [eop.message, message]);
    }
    this.pairedUpTo = known;
    const [best] = candidates.sort((a, b) => PAIRINGS.indexOf(pairingOf(...a)) - PAIRINGS.indexOf(pairingOf(...b)));
    if (!best) return;
    const outcome = pairAt(...best, known, this.options);
    if (outcome.pair) this.built.append(outcome.pair);
    else this.refusal = outcome.refusal;
  }

  private rebuild(): void {
    this.built = new Timeline();
    this.recentEop = [];
    this.recentUtc = [];
    this.stale = false;
    const steps = [
      ...this.sightings.map((sighting) => ({ at: sighting.known, run: () => this.pairUp(sighting) })),
      ...this.readyMade.map((pair) => ({ at: toSeconds(pair.complete), run: () => this.built.append(pair) })),
    ].filter(({ at }) => Number.isFinite(at));
    for (const step of steps.sort((a, b) => a.at - b.at)) {
      step.run();
      this.pairedUpTo = step.at;
    }
  }
}
