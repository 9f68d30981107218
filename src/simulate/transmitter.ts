import { frameOf, type Loose } from "../messages/encode.js";
import type { Frame } from "../messages/frame.js";
import type { MessageFields } from "../messages/records.js";
import { periodOf, type Satellite } from "../messages/satellite.js";
import { delaysAndIonosphere } from "../messages/tables.js";
import { fromSeconds, WEEK } from "../time/gps-time.js";
import { nominalOrbit } from "./orbit.js";
import type { Planted } from "./plant.js";
import type { CheckedScenario } from "./scenario.js";
import type { Upload } from "./uploads.js";
import type { World } from "./world.js";

/** As on air. Data changes only where a type 10 starts. */
const SCHEDULE = [10, 11, 30, 33, 10, 11, 30, 32];
const CYCLE = 4;
const DATA_SET_SECONDS = 7200;
const NO_DELAYS = Object.fromEntries(Object.keys(delaysAndIonosphere).map((name) => [name, 0]));

/** One satellite's messages, asked for in order. */
export class Transmitter {
  /** Everything that it has to say at present; each type takes its own fields. */
  private data: Loose = {};
  private upload = 0;
  private validUntil = 0;

  constructor(
    private readonly satellite: Satellite,
    private readonly scenario: CheckedScenario,
    private readonly world: World,
    private readonly uploads: readonly Upload[],
    private readonly planted: readonly Planted[],
  ) {}

  /** The message that starts at `start`, in GPS seconds; null if a fault drops it. */
  send(start: number): Frame | null {
    const period = periodOf(this.scenario.signal);
    const cycleStart = Math.max(start - (start % (CYCLE * period)), this.world.start);
    if (cycleStart >= this.validUntil) this.renew(cycleStart);
    const end = fromSeconds(start + period);
    let fields: Loose = Object.assign(this.data, end, { type: SCHEDULE[(start / period) % SCHEDULE.length] });
    const mishaps = new Set<string>();
    for (const each of this.planted) {
      if (each.spent || start < each.from || (each.fault.type ?? fields.type) !== fields.type) continue;
      each.spent = each.fault.once === true;
      const effect = each.fault.plant(fields as Record<string, number>, { period, leap: this.world.leap });
      if (typeof effect === "string") mishaps.add(effect);
      else fields = { ...fields, ...effect };
    }
    if (mishaps.has("drop")) return null;
    const frame = frameOf(fields as MessageFields);
    frame.logSeconds = end.tow;
    if (mishaps.has("corrupt")) frame.bytes[20] ^= 0x10;
    return frame;
  }

  private renew(now: number): void {
    const { satellite, uploads, scenario } = this;
    while (uploads[this.upload + 1]?.from <= now) this.upload++;
    const { predicted, eop, utc } = uploads[this.upload];
    const setStart = now - (now % DATA_SET_SECONDS);
    const orbit = nominalOrbit(satellite, setStart + 0.75 * DATA_SET_SECONDS);
    this.validUntil = Math.min(setStart + DATA_SET_SECONDS, uploads[this.upload + 1]?.from ?? Number.POSITIVE_INFINITY);
    this.data = {
      ...NO_DELAYS,
      ...orbit,
      ...eop,
      ...utc,
      sat: satellite.name,
      prn: satellite.number,
      signal: scenario.signal,
      convention: scenario.convention,
      wn: Math.floor(now / WEEK),
      tOc: orbit.tOe,
      tOp: predicted % WEEK,
      wnOp: Math.floor(predicted / WEEK) % 256,
    };
  }
}
