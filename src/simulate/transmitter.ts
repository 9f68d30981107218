import { writeCrc } from "../bits/crc24q.js";
import { writeField } from "../bits/fields.js";
import { frameOf, type UncheckedFields } from "../messages/encode.js";
import { Frame } from "../messages/frame.js";
import type { MessageFields } from "../messages/records.js";
import { periodOf, type Satellite } from "../messages/satellite.js";
import { clock, delaysAndIonosphere, header } from "../messages/tables.js";
import type { Fields } from "../navigation/message-fields.js";
import { fromSeconds, type GpsTime, WEEK } from "../time/gps-time.js";
import type { DataSource, SatelliteData, Span } from "./broadcast.js";
import type { ScheduledFault } from "./fault-schedule.js";
import type { CheckedScenario } from "./scenario.js";

/** The values of QZSS's type 35: its system time equals GPS time. */
const NO_OFFSET_FROM_GPS = { gnssId: 3, a0: 0, a1: 0, a2: 0 };
const MESSAGES_PER_CYCLE = 4;
const MIDI_ALMANAC = 37;
const KEYS_BEFORE_ALMANAC = ["sat", "prn", "signal", "week", "tow", "type", ...Object.keys(clock)];

export const ZERO_TYPE_30: Fields = Object.fromEntries(Object.keys(delaysAndIonosphere).map((name) => [name, 0]));

function encodeFrame(fields: UncheckedFields): Frame {
  // Type 35's a0, a1 and a2 have the same names as type 33's, so they must be overridden.
  const ggto = fields.type === 35 && { ...NO_OFFSET_FROM_GPS, tGgto: fields.tOt, wnGgto: fields.wnOt };
  return frameOf((ggto ? { ...fields, ...ggto } : fields) as MessageFields);
}

/** Generates one satellite's messages. Call `send` in time order. */
export class Transmitter {
  private data: SatelliteData | null = { fields: {}, until: 0 };
  /** The current values of the fields of all message types. Each type encodes only its own. */
  private fields: UncheckedFields = {};
  /** By message type, or for type 37 by almanac. */
  private readonly frames = new Map<unknown, Frame>();
  private readonly frame = new Frame();

  constructor(
    private readonly satellite: Satellite,
    private readonly scenario: Pick<CheckedScenario, "signal" | "convention">,
    private readonly span: Span,
    private readonly source: DataSource,
    private readonly faults: readonly ScheduledFault[],
  ) {}

  /** The message that starts at `start` (GPS seconds), or null if there is none. The next call may reuse the frame. */
  send(start: number): Frame | null {
    const period = periodOf(this.scenario.signal);
    const cycleStart = Math.max(start - (start % (MESSAGES_PER_CYCLE * period)), this.span.start);
    if (this.data && cycleStart >= this.data.until) this.updateData(cycleStart);
    if (!this.data) return null;
    const end = fromSeconds(start + period);
    const { schedule } = this.source;
    const scheduled = schedule[(start / period) % schedule.length];
    const almanac = scheduled === MIDI_ALMANAC ? this.almanacAt(start / period / schedule.length) : undefined;
    const type = scheduled === MIDI_ALMANAC && !almanac ? 30 : scheduled;
    this.fields.week = end.week;
    this.fields.tow = end.tow;
    this.fields.type = type;
    let faulty: UncheckedFields | undefined;
    const damage: string[] = [];
    for (const each of this.faults) {
      const current = faulty?.type ?? type;
      if (each.isDone || start < each.from || (each.fault.type ?? current) !== current) continue;
      each.isDone = each.fault.once === true;
      const context = { period, leap: this.span.leap, system: this.satellite.system };
      const fields: UncheckedFields = faulty ?? { ...this.fields, ...this.fieldsToSend(almanac) };
      const effect = each.fault.inject(fields as Record<string, number>, context);
      if (typeof effect === "string") damage.push(effect);
      else faulty = { ...fields, ...effect };
    }
    if (damage.includes("drop")) return null;
    const frame = faulty ? encodeFrame(faulty) : this.faultFreeFrame(end, almanac);
    frame.logSeconds = end.tow;
    if (damage.includes("corrupt")) frame.bytes[20] ^= 0x10;
    return frame;
  }

  /** Each satellite starts at a different almanac, so that a receiver collects them sooner. */
  private almanacAt(round: number): Fields | undefined {
    const almanacs = this.data?.almanacs ?? [];
    return almanacs[(Math.floor(round) + this.satellite.number) % almanacs.length];
  }

  /** Types 37 and 61 reuse the names of other types' fields, for other values. */
  private fieldsToSend(almanac: Fields | undefined): UncheckedFields {
    const { fields } = this;
    if (!almanac) return fields.type === 61 ? { ...fields, ...this.data?.japanIonosphere, wnOp: 0 } : fields;
    return Object.assign(Object.fromEntries(KEYS_BEFORE_ALMANAC.map((key) => [key, fields[key]])), almanac);
  }

  /** A fault-free message is encoded once per data set; each repeat gets only a new TOW count and CRC. */
  private faultFreeFrame({ week, tow }: GpsTime, almanac: Fields | undefined): Frame {
    const key = almanac ?? this.fields.type;
    const cached = this.frames.get(key) ?? encodeFrame(this.fieldsToSend(almanac));
    this.frames.set(key, cached);
    const frame = cached.copy(this.frame);
    writeField(frame.bytes, header.tow.start, header.tow.width, tow / header.tow.scale);
    writeCrc(frame.bytes);
    frame.tow = tow;
    frame.week = frame.logWeek = week;
    return frame;
  }

  private updateData(now: number): void {
    const { name: sat, number: prn } = this.satellite;
    const { signal, convention } = this.scenario;
    const previous = this.data;
    this.data = this.source.dataAt(now);
    const fields = { ...this.data?.fields, sat, prn, signal, convention, wn: Math.floor(now / WEEK) };
    // A type 37 changes only with its almanac or its clock block.
    const keepsAlmanacs = previous?.almanacs === this.data?.almanacs && previous?.fields.tOc === this.data?.fields.tOc;
    for (const key of this.frames.keys()) if (typeof key === "number" || !keepsAlmanacs) this.frames.delete(key);
    this.fields = fields;
  }
}
