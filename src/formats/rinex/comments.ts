// RINEX records have no field for t_op or leap seconds. Exported files carry both in header comments, which other
// readers ignore. Times are in seconds since the GPS epoch.
import { modulo, WEEK } from "../../time/gps-time.js";
import { type LeapSecond, leapFields, statedLeap } from "../../time/utc.js";

/** The extra data for one record, which is identified by its kind, satellite and transmission time. */
export interface RecordComment {
  readonly kind: "EOP" | "STO";
  readonly sat: string;
  readonly sent: number;
  readonly uploaded: number;
  /** For EOP: the Δt_LS that its ΔUT1 refers to, and whether a more strictly matched pair took precedence over it. */
  readonly deltaTLs?: number;
  readonly weak?: boolean;
  /** For STO: the leap-second fields of its type 33. */
  readonly leap?: LeapSecond;
}

const EOP = /^EOP ([GJ]\d\d) SENT (\d+):(\d+) T_OP (\d+):(\d+)(?: DT_LS (-?\d+))?( WEAK)?/i;
const STO = /^STO ([GJ]\d\d) AT (\d+):(\d+) T_OP (\d+):(\d+) LS (-?\d+) (-?\d+) (\d+) (\d+)/i;
/** A record's transmission time may be modulo one week, so its comment is looked up at these offsets in weeks. */
const WEEK_OFFSETS = [0, -1, 1, 2, 3, 4, 5, 6, 7, 8];

/** Δt_LS, Δt_LSF, WN_LSF and DN. */
export function leapColumns(leap: LeapSecond): number[] {
  const { wnLsf, dn } = leap.day > 0 ? leapFields(leap) : { wnLsf: 0, dn: 0 };
  return [leap.before, leap.after, wnLsf, dn];
}

export function formatComment({ sat, sent, uploaded, deltaTLs, weak, leap }: RecordComment): string {
  const time = (seconds: number): string => `${Math.floor(seconds / WEEK)}:${Math.round(modulo(seconds, WEEK))}`;
  if (leap) return `STO ${sat} AT ${time(sent)} T_OP ${time(uploaded)} LS ${leapColumns(leap).join(" ")}`;
  const count = deltaTLs === undefined ? "" : ` DT_LS ${deltaTLs}`;
  return `EOP ${sat} SENT ${time(sent)} T_OP ${time(uploaded)}${count}${weak ? " WEAK" : ""}`;
}

export function parseComment(text: string): RecordComment | null {
  const eop = EOP.exec(text);
  const sto = STO.exec(text);
  const match = eop ?? sto;
  if (!match) return null;
  const [sentWeek, sent, uploadWeek, uploaded, deltaTLs, deltaTLsf, wnLsf, dn] = match.slice(2).map(Number);
  const times = { sat: match[1].toUpperCase(), sent: sentWeek * WEEK + sent, uploaded: uploadWeek * WEEK + uploaded };
  if (!eop) return { kind: "STO", ...times, leap: statedLeap({ deltaTLs, deltaTLsf, wnLsf, dn }) };
  return { kind: "EOP", ...times, deltaTLs: eop[6] ? deltaTLs : undefined, weak: eop[7] !== undefined };
}

/** Returns a function that finds a record's comment. Each comment is returned only once. */
export function commentFinder(
  comments: readonly RecordComment[],
): (kind: string, sat: string, sent: number) => RecordComment | undefined {
  const byKey = new Map<string, RecordComment[]>();
  for (const comment of comments.toReversed()) {
    const key = `${comment.kind} ${comment.sat} ${comment.sent}`;
    if (!byKey.get(key)?.push(comment)) byKey.set(key, [comment]);
  }
  return (kind, sat, sent) => {
    for (const weeks of comments.length > 0 ? WEEK_OFFSETS : []) {
      const comment = byKey.get(`${kind} ${sat} ${sent + weeks * WEEK}`)?.pop();
      if (comment) return comment;
    }
    return undefined;
  };
}
