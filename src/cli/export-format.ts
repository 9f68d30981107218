import { basename } from "node:path";

export type TableFormat = "finals" | "leap-seconds";

/** Null if the name doesn't tell. */
export function exportFormatOf(path: string): TableFormat | "rinex" | null {
  const name = basename(path).toLowerCase().replace(/\.gz$/, "");
  if (/\.(rnx|nav|\d\d[npq])$/.test(name)) return "rinex";
  if (/^finals|\.(finals|all|daily|data)$/.test(name)) return "finals";
  return /^leap.*\.dat$/.test(name) ? "leap-seconds" : null;
}
