import { writeCrc } from "../bits/crc24q.js";
import { writeField } from "../bits/fields.js";
import { DATA_SET_LIFE, HALF_FIT_SECONDS } from "../messages/data-sets.js";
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

/** The order of message types, as the real satellites send them. Data changes only at the start of a type 10. */
const SCHEDULES = { gps: [10, 11, 30, 33, 10, 11, 30, 32], qzss: [10, 11, 30, 33, 10, 11, 35, 32] };
/** The values of QZSS's type 35: its system time equals GPS time. */
const NO_OFFSET_FROM_GPS = { gnssId: 3, a0: 0, a1: 0, a2: 0 };
const MESSAGES_PER_CYCLE = 4;

const NO_DELAYS = Object.fromEntries(Object.keys(delaysAndIonosphere).map((name) => [name, 0]));

function encodeFrame(fields: UncheckedFields): Frame {
  // Type 35's a0, a1 and a2 have the same names as type 33's, so they must be overridden.
  const ggto = fields.type === 35 && { ...NO_OFFSET_FROM_GPS, tGgto: fields.tOt, wnGgto: fields.wnOt };
  return frameOf({ ...fields, ...ggto } as MessageFields);
}

/**
 * The shift of t_oe, in seconds, after `uploads` uploads within one data set's `life`. Each upload needs a distinct
 * t_oe, at least 300 s earlier than usual (IS-GPS-200N 30.3.4.5): -300, -600, and so on. When an earlier one would put
 * the transmission outside the fit interval, the shifts continue with +300, +600.
 */
function epochShift(uploads: number, life: number): number {
  const step = ephemeris1.tOe.scale;
  const earlier = life / 2 / step;
  return step * (uploads <= earlier ? -uploads : uploads - earlier);
}

/** Generates one satellite's messages. Call `send` in time order. */
export class Transmitter {
  /** The current values of the fields of all message types. Each type encodes only its own. */
  private data: UncheckedFields = {};
  private readonly frameByType = new Map<unknown, Frame>();
  private readonly frame = new Frame();
  private uploadIndex = 0;
  private validUntil = 0;

  constructor(
    private readonly satellite: Satellite,
    private readonly scenario: CheckedScenario,
    private readonly truth: TruthModel,
    private readonly uploads: readonly Upload[],
    private readonly faults: readonly ScheduledFault[],
  ) {}

  /**
   * The message that starts at `start` (GPS seconds), or null if a fault drops it. The next call may reuse the frame.
   */
  send(start: number): Frame | null {
    const period = periodOf(this.scenario.signal);
    const cycleStart = Math.max(start - (start % (MESSAGES_PER_CYCLE * period)), this.truth.start);
    if (cycleStart >= this.validUntil) this.updateData(cycleStart);
    const end = fromSeconds(start + period);
    let fields = this.data;
    fields.week = end.week;
    fields.tow = end.tow;
    const schedule = SCHEDULES[this.satellite.system];
    fields.type = schedule[(start / period) % schedule.length];
    const damage: string[] = [];
    for (const each of this.faults) {
      if (each.isDone || start < each.from || (each.fault.type ?? fields.type) !== fields.type) continue;
      each.isDone = each.fault.once === true;
      const context = { period, leap: this.truth.leap, system: this.satellite.system };
      const effect = each.fault.inject(fields as Record<string, number>, context);
      if (typeof effect === "string") damage.push(effect);
      else fields = { ...fields, ...effect };
    }
    if (damage.includes("drop")) return null;
    const frame = fields === this.data ? this.faultFreeFrame(end) : encodeFrame(fields);
    frame.logSeconds = end.tow;
    if (damage.includes("corrupt")) frame.bytes[20] ^= 0x10;
    return frame;
  }

  /** A fault-free message is encoded once per data set; each repeat gets only a new TOW count and CRC. */
  private faultFreeFrame({ week, tow }: GpsTime): Frame {
    const cached = this.frameByType.get(this.data.type) ?? encodeFrame(this.data);
    this.frameByType.set(this.data.type, cached);
    const frame = cached.copy(this.frame);
    writeField(frame.bytes, header.tow.start, header.tow.width, tow / header.tow.scale);
    writeCrc(frame.bytes);
    frame.tow = tow;
    frame.week = frame.logWeek = week;
    return frame;
  }

  private updateData(now: number): void {
    const { satellite, uploads, scenario } = this;
    while (uploads[this.uploadIndex + 1]?.from <= now) this.uploadIndex++;
    const { predicted, eop, utc } = uploads[this.uploadIndex];
    this.frameByType.clear();
    const life = DATA_SET_LIFE[satellite.system];
    const setStart = now - (now % life);
    let newUploads = 0;
    while (
      newUploads < this.uploadIndex &&
      uploads[this.uploadIndex - newUploads].from >= Math.max(setStart, this.truth.start + 1)
    )
      newUploads++;
    const orbit = nominalOrbit(satellite, setStart + HALF_FIT_SECONDS[satellite.system] + epochShift(newUploads, life));
    this.validUntil = Math.min(setStart + life, uploads[this.uploadIndex + 1]?.from ?? Number.POSITIVE_INFINITY);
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
