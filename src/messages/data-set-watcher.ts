import { FRAME_BYTES } from "../bits/crc24q.js";
import { maskOf, sameUnder } from "../bits/mask.js";
import { WEEK } from "../time/gps-time.js";
import { hasClock } from "./catalogue.js";
import { type DataSet, DataSetAssembler, DELAY_FIELDS, MAX_WAIT } from "./data-sets.js";
import { decodeFrame } from "./decode.js";
import { CHANNELS, channelOf, type Frame } from "./frame.js";
import { clock, delaysAndIonosphere, ephemeris1, ephemeris2, header } from "./tables.js";

/** The bits that a data set takes from type 10, type 11, any clock block and type 30. */
const MASKS = [
  { ...ephemeris1, alert: header.alert },
  ephemeris2,
  clock,
  Object.fromEntries(DELAY_FIELDS.map((name) => [name, delaysAndIonosphere[name]])),
].map((layout) => maskOf(Object.values(layout)));

/** One satellite's one signal. */
class Watched {
  readonly assembler = new DataSetAssembler();
  readonly parts = MASKS.map(() => new Uint8Array(FRAME_BYTES));
  /** When the last whole set was sent; NaN once a part has changed since. */
  wholeAt = Number.NaN;

  note(part: number, bytes: Uint8Array): void {
    if (sameUnder(MASKS[part], this.parts[part], bytes)) return;
    this.parts[part].set(bytes);
    this.wholeAt = Number.NaN;
  }
}

/** Finds the data sets in a stream of frames. Messages are decoded only from a change until a set is whole again. */
export class DataSetWatcher {
  private readonly channels = new Array<Watched | undefined>(CHANNELS).fill(undefined);

  /** Returns the data set that the frame completes. One set may come again: on another signal, or with its delays. */
  add(frame: Frame): DataSet | null {
    const { type, bytes, seconds, satellite } = frame;
    if (type !== 10 && type !== 11 && !hasClock(type, satellite.system)) return null;
    if (seconds === null || frame.tow >= WEEK || frame.listRank > 1 || frame.prnField !== satellite.number) return null;
    const channel = channelOf(frame);
    this.channels[channel] ??= new Watched();
    const watched = this.channels[channel];
    watched.note(Math.min(type - 10, 2), bytes);
    if (type === 30) watched.note(3, bytes);
    if (seconds >= watched.wholeAt && seconds - watched.wholeAt <= MAX_WAIT) return null;
    const set = watched.assembler.add(decodeFrame(frame), seconds);
    watched.wholeAt = set ? seconds : Number.NaN;
    return set;
  }
}
