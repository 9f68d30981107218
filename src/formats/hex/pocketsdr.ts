import { type Signal, satelliteOfPrn } from "../../messages/satellite.js";
import { NOT_CNAV, type OpenDialect, parseInteger } from "./row.js";

const SIGNALS = new Map<string | undefined, Signal>([
  ["L5I", "L5"],
  ["L2CM", "L2C"],
]);
/** The signal's column in each kind of line; the PRN follows it. The time is receiver time, and is not used. */
const SIGNAL_COLUMNS = new Map([
  ["$NAV", 3],
  ["$CNAV", 2],
]);

/** `$NAV,time,sat,sig,prn,errors,300,HEX`, and the older `$CNAV,time,sig,prn,HEX`. */
export const pocketSdr: OpenDialect = (sink) => (row) => {
  if (!/^\$[a-z]/i.test(row.cells[0] ?? "")) return false;
  const column = SIGNAL_COLUMNS.get(row.cells[0].toUpperCase());
  if (column === undefined) {
    sink.skip("other $ lines");
    return true;
  }
  const signal = SIGNALS.get(row.cells[column]?.toUpperCase());
  const satellite = satelliteOfPrn(parseInteger(row.cells[column + 1]));
  sink.frame.signal = signal ?? null;
  sink.frame.logSatellite = satellite;
  // Accept an unknown signal name if the message is valid. Only GPS and QZSS signal names start with L.
  const isValidCnav = /^L/i.test(row.cells[column] ?? "") && row.message !== null && sink.holdsValidMessage;
  if (row.cells.length > column + 2 && !(satellite && (signal || isValidCnav))) sink.other(NOT_CNAV);
  else if (row.message && (signal || isValidCnav)) sink.offer();
  else sink.reject("a PocketSDR line without a whole message");
  return true;
};
