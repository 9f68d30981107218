import { parseSatellite } from "../../messages/satellite.js";
import { setStartTime } from "../start-time.js";
import { numberIn, type OpenDialect, wholeIn } from "./row.js";

const MESSAGE_COLUMN = 8;

/** `day,MM/DD/YYYY,hh:mm:ss,week,second,PRN,n,type,` and ten words. The date repeats the week and second, so it isn't read. */
export const gnsstk: OpenDialect = (sink) => (row) => {
  if (row.messageAt !== MESSAGE_COLUMN || !/^\d+:\d\d/.test(row.cells[2])) return false;
  const [, , , week, second, prn] = row.cells;
  sink.frame.logSatellite = parseSatellite(prn);
  setStartTime(sink.frame, wholeIn(week), numberIn(second));
  sink.offer();
  return true;
};
