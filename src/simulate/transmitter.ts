import { writeCrc } from "../bits/crc24q.js";
import { writeField } from "../bits/fields.js";
import { DATA_SET_LIFE, FIT } from "../messages/data-sets.js";
import { frameOf, type UncheckedFields } from "../messages/encode.js";
import { Frame } from "../messages/frame.js";
import type { MessageFields } from "../messages/records.js";
import { periodOf, type Satellite } from "../messages/satellite.js";
import { delaysAndIonosphere, ephemeris1, header } from "../messages/tables.js";
import { fromSeconds, type GpsTime, WEEK } from "../time/gps-time.js";
import type { ScheduledFault } from "./fault-schedule.js";
import { nominalOrbit } from "./orbit.js";
import type { CheckedScenario } from "./scenario.js";
import type { TruthModel } from "./truth-model.js";
import type { Upload } from "./uploads.js";

/** As on air. Data changes only where a type 10 starts. */
const SCHEDULES = { gps: [10, 11, 30, 33, 10, 11, 30, 32], qzss: [10, 11, 30, 33, 10, 11, 35, 32] };
/** Type 35 on QZSS: its time is GPS time. */
const NO_OFFSET_FROM_GPS = { gnssId: 3, a0: 0, a1: 0, a2: 0 };
const CYCLE = 4;

const NO_DELAYS = Object.fromEntries(Object.keys(delaysAndIonosphere).map((name) => [name, 0]));

function messageOf(fields: UncheckedFields): Frame {
  // Type 35's polynomial has the same names as type 33's.
  const own =
    fields.type === 35 ? { ...fields, ...NO_OFFSET_FROM_GPS, tGgto: fields.tOt, wnGgto: fields.wnOt } : fields;
  return frameOf(own as MessageFields);
}

/**
 * Seconds by which t_oe moves after so many uploads within one data set's time. Each upload needs a t_oe of its own,
 * at least 300 s earlier than usual (IS-GPS-200N 30.3.4.5). Once that would leave the fit, later ones are taken.
 */
function epochShift(uploads: number, life: number): number {
  const step = ephemeris1.tOe.scale;
  const earlier = life / 2 / step;
  return step * (uploads <= earlier ? -uploads : uploads - earlier);
}

/** One satellite's messages, asked for in order. */
export class Transmitter {
  /** Everything that it has to say at present; each type takes its own fields. */
  private data: UncheckedFields = {};
  private readonly built = new Map<unknown, Frame>();
  private readonly frame = new Frame();
  private upload = 0;
  private validUntil = 0;

  constructor(
    private readonly satellite: Satellite,
    private readonly scenario: CheckedScenario,
    private readonly truth: TruthModel,
    private readonly uploads: readonly Upload[],
    private readonly faults: readonly ScheduledFault[],
  ) {}

  /** The message that starts at `start`, in GPS seconds; null if a fault drops it. It is valid until the next. */
  send(start: number): Frame | null {
    const period = periodOf(this.scenario.signal);
    const cycleStart = Math.max(start - (start % (CYCLE * period)), this.truth.start);
    if (cycleStart >= this.validUntil) this.renew(cycleStart);
    const end = fromSeconds(start + period);
    let fields = this.data;
    fields.week = end.week;
    fields.tow = end.tow;
    const schedule = SCHEDULES[this.satellite.system];
    fields.type = schedule[(start / period) % schedule.length];
    const losses: string[] = [];
    for (const each of this.faults) {
      if (each.spent || start < each.from || (each.fault.type ?? fields.type) !== fields.type) continue;
      each.spent = each.fault.once === true;
      const effect = each.fault.inject(fields as Record<string, number>, {
        period,
        leap: this.truth.leap,
        system: this.satellite.system,
      });
      if (typeof effect === "string") losses.push(effect);
      else fields = { ...fields, ...effect };
    }
    if (losses.includes("drop")) return null;
    const frame = fields === this.data ? this.usual(end) : messageOf(fields);
    frame.logSeconds = end.tow;
    if (losses.includes("corrupt")) frame.bytes[20] ^= 0x10;
    return frame;
  }

  /** A message with no fault is built once for its data, and then only given its time. */
  private usual({ week, tow }: GpsTime): Frame {
    const built = this.built.get(this.data.type) ?? messageOf(this.data);
    this.built.set(this.data.type, built);
    const frame = built.copy(this.frame);
    writeField(frame.bytes, header.tow.start, header.tow.width, tow / header.tow.scale);
    writeCrc(frame.bytes);
    frame.tow = tow;
    frame.week = frame.logWeek = week;
    return frame;
  }

  private renew(now: number): void {
    const { satellite, uploads, scenario } = this;
    while (uploads[this.upload + 1]?.from <= now) this.upload++;
    const { predicted, eop, utc } = uploads[this.upload];
    this.built.clear();
    const life = DATA_SET_LIFE[satellite.system];
    const setStart = now - (now % life);
    let fresh = 0;
    while (fresh < this.upload && uploads[this.upload - fresh].from >= Math.max(setStart, this.truth.start + 1))
      fresh++;
    const orbit = nominalOrbit(satellite, setStart + FIT[satellite.system] + epochShift(fresh, life));
    this.validUntil = Math.min(setStart + life, uploads[this.upload + 1]?.from ?? Number.POSITIVE_INFINITY);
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
