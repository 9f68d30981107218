import { FRAME_BYTES } from "../bits/crc24q.js";
import { equalUnderMask, maskOf } from "../bits/mask.js";
import { WEEK } from "../time/gps-time.js";
import { hasClock } from "./catalogue.js";
import { type DataSet, DataSetAssembler, DELAY_FIELDS, MAX_PART_GAP_SECONDS } from "./data-sets.js";
import { decodeFrame } from "./decode.js";
import { CHANNEL_COUNT, channelOf, type Frame } from "./frame.js";
import { clock, delaysAndIonosphere, ephemeris1, ephemeris2, header } from "./tables.js";

/** The bits that a data set takes from type 10, type 11, any clock block and type 30. */
const PART_MASKS = [
  { ...ephemeris1, alert: header.alert },
  ephemeris2,
  clock,
  Object.fromEntries(DELAY_FIELDS.map((name) => [name, delaysAndIonosphere[name]])),
].map((layout) => maskOf(Object.values(layout)));

/** The latest parts of a data set received on one signal of one satellite. */
class ChannelState {
  readonly assembler = new DataSetAssembler();
  readonly parts = PART_MASKS.map(() => new Uint8Array(FRAME_BYTES));
  /** When the latest complete data set was sent; NaN if a part has changed since then. */
  completedAt = Number.NaN;

  update(part: number, bytes: Uint8Array): void {
    if (equalUnderMask(PART_MASKS[part], this.parts[part], bytes)) return;
    this.parts[part].set(bytes);
    this.completedAt = Number.NaN;
  }
}

/** Finds the data sets in a stream of frames. To save time, it does not decode repeats of a complete set. */
export class DataSetWatcher {
  private readonly channels = new Array<ChannelState | undefined>(CHANNEL_COUNT).fill(undefined);

  /** Returns the data set that the frame completes. A set may recur on another signal, or with group delays added. */
  add(frame: Frame): DataSet | null {
    const { type, bytes, seconds, satellite } = frame;
    if (type !== 10 && type !== 11 && !hasClock(type, satellite.system)) return null;
    if (seconds === null || frame.tow >= WEEK || frame.listRank > 1 || frame.prnField !== satellite.number) return null;
    const channel = channelOf(frame);
    this.channels[channel] ??= new ChannelState();
    const state = this.channels[channel];
    state.update(Math.min(type - 10, 2), bytes);
    if (type === 30) state.update(3, bytes);
    if (seconds >= state.completedAt && seconds - state.completedAt <= MAX_PART_GAP_SECONDS) return null;
    const set = state.assembler.add(decodeFrame(frame), seconds);
    state.completedAt = set ? seconds : Number.NaN;
    return set;
  }
}
