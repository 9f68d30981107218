import { DATA_SET_LIFE, HALF_FIT_SECONDS } from "../messages/data-sets.js";
import type { Satellite } from "../messages/satellite.js";
import { ephemeris1 } from "../messages/tables.js";
import { WEEK } from "../time/gps-time.js";
import type { DataSource, SatelliteData } from "./broadcast.js";
import { nominalOrbit } from "./orbit.js";
import { ZERO_TYPE_30 } from "./transmitter.js";
import type { Upload } from "./uploads.js";

/** The order of message types, as the real satellites send them. */
const SCHEDULES = { gps: [10, 11, 30, 33, 10, 11, 30, 32], qzss: [10, 11, 30, 33, 10, 11, 35, 32] };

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

/** One satellite's data from a scenario alone: a nominal orbit, and the planned uploads. */
export class NominalSource implements DataSource {
  readonly schedule: readonly number[];
  private uploadIndex = 0;

  constructor(
    private readonly satellite: Satellite,
    readonly uploads: readonly Upload[],
    private readonly start: number,
  ) {
    this.schedule = SCHEDULES[satellite.system];
  }

  dataAt(now: number): SatelliteData {
    const { satellite, uploads } = this;
    while (uploads[this.uploadIndex + 1]?.from <= now) this.uploadIndex++;
    const { predicted, eop, utc } = uploads[this.uploadIndex];
    const life = DATA_SET_LIFE[satellite.system];
    const setStart = now - (now % life);
    let newUploads = 0;
    while (
      newUploads < this.uploadIndex &&
      uploads[this.uploadIndex - newUploads].from >= Math.max(setStart, this.start + 1)
    )
      newUploads++;
    const orbit = nominalOrbit(satellite, setStart + HALF_FIT_SECONDS[satellite.system] + epochShift(newUploads, life));
    const upload = { tOp: predicted % WEEK, wnOp: Math.floor(predicted / WEEK) % 256 };
    return {
      fields: { ...ZERO_TYPE_30, ...orbit, ...eop, ...utc, ...upload, tOc: orbit.tOe },
      until: Math.min(setStart + life, uploads[this.uploadIndex + 1]?.from ?? Number.POSITIVE_INFINITY),
    };
  }
}
