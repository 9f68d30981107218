import { parseSatellite, satelliteOfPrn } from "../../messages/satellite.js";
import { setStartTime } from "../scanning/start-time.js";
import { type OpenDialect, parseInteger, parseSecond, parseWeek } from "./row.js";

const MESSAGE_COLUMN = 8;

/** Reads `day,MM/DD/YYYY,hh:mm:ss,week,second,PRN,n,type,` and ten words. The date is redundant and is ignored. */
export const gnsstk: OpenDialect = (sink) => (row) => {
  if (row.messageAt !== MESSAGE_COLUMN || !/^\d+:\d\d/.test(row.cells[2])) return false;
  const [, , , week, second, prn] = row.cells;
  sink.frame.logSatellite = parseSatellite(prn) ?? satelliteOfPrn(parseInteger(prn));
  sink.frame.readHeader();
  const time = [parseWeek(week), parseSecond(second, sink.frame.tow)] as const;
  setStartTime(sink.frame, ...time);
  if (time.some(Number.isNaN) || !sink.frame.logSatellite)
    sink.reject("a gnsstk line whose week, second or PRN can't be read");
  else sink.offer();
  return true;
};
