import { uncertaintyOf } from "../../eop/evaluate.js";
import { ResultGate } from "../../eop/result-gate.js";
import { spanOf } from "../../input/span.js";
import type { FileSummary } from "../../input/summary.js";
import { ROTATION_RATE } from "../../pointing/frames.js";
import {
  MAX_TIME_FROM_TOE,
  type OrbitNotice,
  type OrbitOptions,
  readOrbits,
  type SatelliteState,
} from "../../pointing/orbits.js";
import { ARCSECOND } from "../../time/sidereal.js";
import { listOf } from "../../util/arguments.js";
import { mergeReasons } from "../../util/collections.js";
import { DataError } from "../../util/errors.js";
import { warn } from "../io/log.js";
import type { Output } from "../io/output.js";
import { openSources } from "../io/sources.js";
import { columnRows, GPS_TIME, numberColumn, type RowColumn, SATELLITE } from "../output/columns.js";
import { ORBIT_COLUMNS, without } from "../output/csv-columns.js";
import { STATUS } from "../output/orientation-rows.js";
import { openRows } from "../output/rows.js";
import { type Flags, inputOptions } from "../reading.js";
import { requestedTimes, type TimeFlags } from "../times.js";

type OrbitFlags = Flags & TimeFlags & OrbitOptions;

const number = numberColumn<SatelliteState>;
const CLOCK = { ...number("clock", "µs", "clock", 3, 1e6), dropOrder: 2 };
const CARTESIAN_COLUMNS = [
  ...(["x", "y", "z"] as const).map((axis) => ({ ...number(axis, "m", axis, 2), width: 12 })),
  ...(["vx", "vy", "vz"] as const).map((axis) => ({ ...number(axis, "m/s", axis, 2), width: 8, dropOrder: 1 })),
];
const SITE_COLUMNS = [
  { ...number("azimuth", "deg", "azimuth", 6), width: 10 },
  { ...number("elevation", "deg", "elevation", 6), width: 10 },
  number("range", "m", "range", 3),
];

/** The largest error, in metres, that UT1 and the pole can cause in an inertial position. */
function boundInMetres({ x, y, z, ...state }: SatelliteState): string {
  const { ut1Bound = 0, poleBound = 0, ut1Protection = null, poleProtection = null, status = "unconfirmed" } = state;
  const { ut1, pole } = uncertaintyOf({ ut1Bound, poleBound, ut1Protection, poleProtection, status });
  return (Math.hypot(x, y, z) * (ROTATION_RATE * ut1 + Math.SQRT2 * ARCSECOND * pole)).toFixed(1);
}
const BOUND_COLUMNS: RowColumn<SatelliteState>[] = [
  { title: "bound", unit: "m", alignRight: true, dropOrder: 8, cell: boundInMetres },
  STATUS,
];

export async function run(paths: string[], flags: OrbitFlags, output: Output): Promise<void> {
  const { frame = "itrs", site } = flags;
  const summaries: FileSummary[] = [];
  const options = inputOptions(flags, paths.length, (summary) => summaries.push(summary));
  const tracker = await readOrbits(openSources(paths, { interruptible: true }), { ...options, frame, site });
  const times = requestedTimes(flags, spanOf(summaries), (time) => tracker.parsedToGps(time));
  const keys = without(
    ORBIT_COLUMNS,
    !site && ["azimuth", "elevation", "range"],
    frame === "itrs" && ["ut1Bound", "poleBound", "status", "ut1Protection", "poleProtection"],
  );
  const position = site ? SITE_COLUMNS : CARTESIAN_COLUMNS;
  const columns = [GPS_TIME, SATELLITE, ...position, CLOCK, ...(frame === "itrs" ? [] : BOUND_COLUMNS)];
  const rows = openRows(output, flags, keys, columnRows<SatelliteState>(output, columns));
  const gate = new ResultGate(options);
  const wanted = flags.sat ? listOf(flags.sat) : tracker.satellites;
  const missed = new Set<string>();
  const notices = new Map<string, OrbitNotice>();
  let found = false;
  for (const time of times ?? [null]) {
    const states = time ? tracker.at(time) : tracker.atEpochs();
    for (const state of states.filter((each) => gate.admits(each, []))) {
      rows.add(state);
      for (const notice of state.notices ?? [])
        if (!notices.has(notice.kind + notice.sat)) notices.set(notice.kind + notice.sat, notice);
    }
    if (!time || states.length < wanted.length)
      for (const name of wanted) if (!states.some(({ sat }) => sat === name)) missed.add(name);
    found ||= states.length > 0;
  }
  const noDataSet = `no data set within ${MAX_TIME_FROM_TOE / 3600} hours`;
  if (!found) throw new DataError(`there is ${noDataSet} of that time; without a time, cnav orbit lists the data sets`);
  rows.flush();
  for (const { kind, message } of mergeReasons([...notices.values()])) options.onWarning?.(message, "", kind);
  if (missed.size > 0) warn(`rows are left out for ${[...missed].sort().join(" ")}, with ${noDataSet}`);
}
