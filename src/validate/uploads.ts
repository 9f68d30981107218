import { type EopMessage, join, type UtcMessage, unusable, utcReceived } from "../eop/pair.js";
import { type Half, sameContent } from "../eop/sightings.js";
import type { ConventionChoice } from "../messages/convention.js";
import { decodeFrame } from "../messages/decode.js";
import type { Frame } from "../messages/frame.js";
import { SATELLITE_NUMBERS } from "../messages/satellite.js";
import { wrapWeek } from "../time/gps-time.js";
import type { Hooks } from "./rule.js";

/** Unchanged data is looked at again after this many seconds, since a wrong rate only shows with time. */
const RECHECK = 3600;

interface Heard {
  readonly bytes: Uint8Array;
  readonly message: Half;
}

/** Follows each satellite's types 32 and 33 through one file, and calls the hooks when there is news. */
export class UploadWatcher {
  private readonly heard = new Array<Heard | undefined>(4 * SATELLITE_NUMBERS).fill(undefined);

  constructor(
    private readonly hooks: readonly Hooks[],
    private readonly choice: ConventionChoice | undefined,
  ) {}

  /** Takes a type 32 or 33. */
  add(frame: Frame): void {
    const eopSlot = 2 * frame.satellite.index;
    const last = this.heard[eopSlot + frame.type - 32];
    if (
      last &&
      sameContent(frame.type, last.bytes, frame.bytes) &&
      Math.abs(wrapWeek(frame.tow - last.message.tow)) < RECHECK
    )
      return;
    if (frame.prnField !== frame.satellite.number) return;
    const message = decodeFrame(frame) as Half;
    this.heard[eopSlot + frame.type - 32] = { bytes: frame.bytes.slice(), message };
    const eop = this.heard[eopSlot]?.message as EopMessage | undefined;
    const utc = this.heard[eopSlot + 1]?.message as UtcMessage | undefined;
    if (!utc) return;
    const seconds = frame.seconds ?? utcReceived(utc);
    // The alert flag has a rule of its own, and is no reason to leave the data unchecked.
    const usable = (half: Half): boolean => unusable({ ...half, alert: false }) === null;
    if (message === utc && usable(utc)) for (const hooks of this.hooks) hooks.utc?.(utc, seconds, frame);
    if (eop?.tOp !== utc.tOp) return;
    for (const hooks of this.hooks) hooks.upload?.(eop, utc, frame);
    const { pair } = join(eop, utc, seconds, this.choice);
    if (pair && usable(eop) && usable(utc)) for (const hooks of this.hooks) hooks.pair?.(pair, seconds, frame);
  }
}
