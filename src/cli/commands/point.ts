import { resultAt, toGpsTime } from "../../eop/answers.js";
import { uncertaintyOf } from "../../eop/evaluate.js";
import { ResultGate } from "../../eop/result-gate.js";
import { spanOf } from "../../input/span.js";
import type { Air } from "../../pointing/refraction.js";
import { type Pointing, pointAt, type Star } from "../../pointing/star.js";
import { UsageError } from "../../util/errors.js";
import type { Output } from "../io/output.js";
import { type OrientationFlags, OrientationInput } from "../orientation-input.js";
import { columnRows, numberColumn, type RowColumn, SATELLITE, UTC_TIME } from "../output/columns.js";
import { POINT_COLUMNS } from "../output/csv-columns.js";
import { STATUS } from "../output/orientation-rows.js";
import { openRows } from "../output/rows.js";
import { requestedTimes, type TimeFlags } from "../times.js";

interface PointFlags extends OrientationFlags, TimeFlags, Star, Air {
  site: string;
}

/** The Earth's rotation rate. */
const ARCSECONDS_PER_SECOND = 15.041;

const degrees = (title: string, key: keyof Pointing): RowColumn<Pointing> => ({
  ...numberColumn(title, "deg", key, 6),
  width: 10,
});
const COLUMNS: RowColumn<Pointing>[] = [
  UTC_TIME,
  degrees("azimuth", "azimuth"),
  degrees("elevation", "elevation"),
  { ...degrees("hour angle", "hourAngle"), width: 11, dropOrder: 4 },
  { ...degrees("dec", "declination"), dropOrder: 3 },
  {
    title: "bound",
    unit: "arcsec",
    alignRight: true,
    cell: (row) => (ARCSECONDS_PER_SECOND * uncertaintyOf(row).ut1 + Math.SQRT2 * uncertaintyOf(row).pole).toFixed(3),
  },
  STATUS,
  { ...SATELLITE, dropOrder: 1 },
];

export async function run(paths: string[], flags: PointFlags, output: Output): Promise<void> {
  if ((flags.at ?? flags.from ?? flags.to ?? flags.step) === undefined)
    throw new UsageError("give a time: --at now, --at TIME, or --from, --to and --step");
  const aim = pointAt(flags, flags.site, flags);
  const input = new OrientationInput(paths, flags);
  await input.read();
  const { store } = input;
  const times = requestedTimes(flags, spanOf(input.summaries), (time) => toGpsTime(store, time)) ?? [];
  const rows = openRows(output, flags, POINT_COLUMNS, columnRows(output, COLUMNS));
  const gate = new ResultGate(input.options);
  for (const time of times) {
    const pointing = aim(resultAt(store, time));
    if (gate.admits(pointing)) rows.add(pointing);
  }
  rows.flush();
}
