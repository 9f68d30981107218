// Finds a data set that contradicts those on both sides of it, such as a record filed under another satellite's name.

import { type DataSet, unhealthyReason } from "../messages/data-sets.js";
import type { DataSetLog } from "./data-set-log.js";
import { positionAt } from "./ephemeris.js";
import { addScaled, norm } from "./matrix.js";

const MAX_JUMP_METRES = 1000;
/** Data sets whose t_oe are more seconds apart are not compared, since valid ones diverge outside their fit intervals. */
const MAX_EPOCH_GAP = 6 * 3600;

/** The distance between two orbits midway between their t_oe, in metres. */
function separation(a: DataSet, b: DataSet): number {
  const toMidpoint = (b.epoch - a.epoch) / 2;
  return norm(addScaled(positionAt(a, toMidpoint), positionAt(b, -toMidpoint), -1));
}

/** The least distance to the healthy data sets of the nearest t_oe on one side, or 0 if there are none. */
function distanceToSide(set: DataSet, nearestFirst: Iterable<DataSet>): number {
  let nearest: { epoch: number; metres: number } | undefined;
  for (const other of nearestFirst) {
    if (nearest && other.epoch !== nearest.epoch) break;
    if (unhealthyReason(other)) continue;
    const metres = separation(set, other);
    if (!nearest || metres < nearest.metres) nearest = { epoch: other.epoch, metres };
  }
  return nearest?.metres ?? 0;
}

function jumpOf(log: DataSetLog, set: DataSet): number | null {
  if (unhealthyReason(set)) return null;
  const before = distanceToSide(set, log.neighbours(set, "before", MAX_EPOCH_GAP));
  if (before <= MAX_JUMP_METRES) return null;
  const metres = Math.min(before, distanceToSide(set, log.neighbours(set, "after", MAX_EPOCH_GAP)));
  return metres > MAX_JUMP_METRES ? metres : null;
}

/** Remembers each satellite's latest answer, because a range of times asks about the same data set many times. */
export class OrbitJumps {
  private readonly latest = new Map<string, { set: DataSet; revision: number; metres: number | null }>();

  constructor(private readonly log: DataSetLog) {}

  /** If a healthy data set is over 1 km from those on both sides of it, the smaller distance in metres; else null. */
  of(set: DataSet): number | null {
    const { revision } = this.log;
    const known = this.latest.get(set.sat);
    if (
      known?.revision === revision &&
      known.set.epoch === set.epoch &&
      known.set.predicted === set.predicted &&
      known.set.isLegacy === set.isLegacy
    )
      return known.metres;
    const metres = jumpOf(this.log, set);
    this.latest.set(set.sat, { set, revision, metres });
    return metres;
  }
}
