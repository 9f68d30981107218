// RINEX records have neither t_op nor leap seconds. Files written here carry both in header comments, which other
// readers ignore. Instants are in seconds since the GPS epoch.
import { modulo, WEEK } from "../../time/gps-time.js";
import { type LeapSecond, leapFields, statedLeap } from "../../time/utc.js";

/** What a comment adds to the record of that kind, satellite and transmission time. */
export interface RecordComment {
  readonly kind: "EOP" | "STO";
  readonly sat: string;
  readonly sent: number;
  readonly uploaded: number;
  /** For EOP: the Δt_LS that its ΔUT1 goes with, and whether a stronger pair kept it out. */
  readonly deltaTLs?: number;
  readonly weak?: boolean;
  /** For STO: what its type 33 said. */
  readonly leap?: LeapSecond;
}

const EOP = /^EOP ([GJ]\d\d) SENT (\d+):(\d+) T_OP (\d+):(\d+)(?: DT_LS (-?\d+))?( WEAK)?/i;
const STO = /^STO ([GJ]\d\d) AT (\d+):(\d+) T_OP (\d+):(\d+) LS (-?\d+) (-?\d+) (\d+) (\d+)/i;
/** A record's transmission time may be modulo a week; its comment is looked for so many weeks away. */
const WEEKS_OFF = [0, -1, 1, 2, 3, 4, 5, 6, 7, 8];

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

/** Returns a function that hands out each comment once, to the record that it is about. */
export function commentFinder(
  comments: readonly RecordComment[],
): (kind: string, sat: string, sent: number) => RecordComment | undefined {
  const byKey = new Map<string, RecordComment[]>();
  for (const comment of comments.toReversed()) {
    const key = `${comment.kind} ${comment.sat} ${comment.sent}`;
    if (!byKey.get(key)?.push(comment)) byKey.set(key, [comment]);
  }
  return (kind, sat, sent) => {
    for (const weeks of comments.length > 0 ? WEEKS_OFF : []) {
      const comment = byKey.get(`${kind} ${sat} ${sent + weeks * WEEK}`)?.pop();
      if (comment) return comment;
    }
    return undefined;
  };
}
