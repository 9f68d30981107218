import { PREAMBLE } from "../../bits/crc24q.js";
import { diagnoseCrc } from "../../fec/crc-mistakes.js";
import type { Frame } from "../../messages/frame.js";
import type { CodingDiagnosis } from "./coding.js";

/** This is an hour of 32 satellites on L5. */
const MAX_FRAMES = 20_000;

/** Keeps a log's first messages for as long as every CRC fails, since only its end shows that none passes. */
export class FailedFrames {
  /** For each frame that follows a receiver's time record, that time. */
  readonly clocks = new Map<Frame, number>();
  private readonly frames: Frame[] = [];
  private clock: number | null = null;
  private isPartial = false;

  add(frame: Frame): void {
    if (frame.bytes[0] !== PREAMBLE) return;
    this.isPartial = this.frames.length === MAX_FRAMES;
    if (this.isPartial) return;
    const copy = frame.copy();
    this.frames.push(copy);
    if (this.clock !== null) this.clocks.set(copy, this.clock);
    this.clock = null;
  }

  setClock(seconds: number): void {
    // The first time also stands for the frames before it.
    if (this.clocks.size === 0 && this.frames.length > 0) this.clocks.set(this.frames[0], seconds);
    this.clock = seconds;
  }

  diagnose(): CodingDiagnosis | null {
    const { frames, isPartial } = this;
    const crc = diagnoseCrc(
      frames.map(({ bytes, logSatellite, signal }) => ({ bytes, channel: `${logSatellite?.name} ${signal}` })),
    );
    // The log's reader has already rejected the damaged messages.
    return crc && { ...crc, read: () => ({ frames: frames.filter(({ bytes }) => crc.isIntact(bytes)), isPartial }) };
  }
}
