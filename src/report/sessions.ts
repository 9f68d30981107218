import { MAX_CONTINUOUS_GAP } from "../messages/week.js";

/** A period of continuous reception, in seconds since the GPS epoch. */
export interface Session {
  readonly first: number;
  last: number;
}

/** Seconds. RINEX has a record only when the data changes, so its records may be this far apart in one session. */
export const MAX_RECORD_GAP = 6 * 3600;

/** Groups reception times into sessions. The times are binned, so that they may arrive in any order. */
export class SessionLog {
  private readonly bins = new Map<number, { first: number; last: number; maxGap: number }>();

  /** The sessions in time order. */
  get sessions(): Session[] {
    const sessions: Session[] = [];
    for (const { first, last, maxGap } of [...this.bins.values()].sort((a, b) => a.first - b.first)) {
      const previous = sessions.at(-1);
      if (previous && first - previous.last <= maxGap) previous.last = last;
      else sessions.push({ first, last });
    }
    return sessions;
  }

  add(seconds: number, maxGap = MAX_CONTINUOUS_GAP): void {
    const index = Math.floor(seconds / MAX_CONTINUOUS_GAP);
    const bin = this.bins.get(index);
    if (!bin) this.bins.set(index, { first: seconds, last: seconds, maxGap });
    else if (seconds > bin.last) bin.last = seconds;
    else if (seconds < bin.first) bin.first = seconds;
  }
}
