// RINEX records have neither t_op nor Δt_LS. Files written here carry both in header comments, which other readers
// ignore.
import { modulo, WEEK } from "../../time/gps-time.js";

/** Times are in seconds since the GPS epoch. */
export interface UploadNote {
  readonly sat: string;
  readonly sent: number;
  readonly uploaded: number;
  readonly deltaTLs: number;
}

const NOTE = /^EOP ([GJ]\d\d) SENT (\d+):(\d+) T_OP (\d+):(\d+) DT_LS (-?\d+)/i;

export function formatUploadNote({ sat, sent, uploaded, deltaTLs }: UploadNote): string {
  const time = (seconds: number): string => `${Math.floor(seconds / WEEK)}:${modulo(seconds, WEEK)}`;
  return `EOP ${sat} SENT ${time(sent)} T_OP ${time(uploaded)} DT_LS ${deltaTLs}`;
}

export function parseUploadNote(comment: string): UploadNote | null {
  const match = NOTE.exec(comment);
  if (!match) return null;
  const [sentWeek, sent, uploadWeek, uploaded, deltaTLs] = match.slice(2).map(Number);
  return {
    sat: match[1].toUpperCase(),
    sent: sentWeek * WEEK + sent,
    uploaded: uploadWeek * WEEK + uploaded,
    deltaTLs,
  };
}
