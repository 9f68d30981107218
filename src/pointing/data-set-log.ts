// Times are in seconds since the GPS epoch.

import { DATA_SET_KEYS, type DataSet, HALF_FIT_SECONDS } from "../messages/data-sets.js";
import { systemOfName } from "../messages/satellite.js";
import { MAX_RECORDS } from "../messages/value-records.js";
import { Timeline } from "../time/timeline.js";
import { minBy } from "../util/collections.js";
import { DataError } from "../util/errors.js";
import { formatCount } from "../util/text.js";

/** Data sets are stored as rows of numbers in blocks, because a year of objects would not fit in a small heap. */
const BLOCK_ROWS = 1024;
/** A row has a set's values, and then the time at which it was first sent. */
const FIRST_SENT = DATA_SET_KEYS.length;
const ROW_LENGTH = FIRST_SENT + 1;
const [EPOCH, PREDICTED, IS_LEGACY] = (["epoch", "predicted", "isLegacy"] as const).map((key) =>
  DATA_SET_KEYS.indexOf(key),
);
const EMPTY_SET = Object.fromEntries([["sat", ""], ...DATA_SET_KEYS.map((key) => [key, Number.NaN])]);

/** Limits the search for a copy among the sets of one t_oe, so that time stays linear. Any other copy is kept too. */
const MAX_VERSIONS_SEARCHED = 64;

type DataSetKey = (typeof DATA_SET_KEYS)[number];

/** Every distinct data set of each satellite, by its t_oe and t_op. */
export class DataSetLog {
  /** Changes whenever a data set is added. */
  revision = 0;
  private readonly blocks: Float64Array[] = [];
  private readonly bySatellite = new Map<string, Timeline<number>>();
  private size = 0;

  /**
   * `replaces` chooses between two copies of one data set. By default the copy that was sent later wins. Copies that
   * differ in one of `distinctKeys` are both kept. `isCopy`, if given, alone decides which sets of one t_oe are copies.
   */
  constructor(
    private readonly replaces = (set: DataSet, known: DataSet): boolean => set.sent > known.sent,
    private readonly distinctKeys: readonly DataSetKey[] = [],
    private readonly isCopy?: (set: DataSet, known: DataSet) => boolean,
  ) {}

  get satellites(): string[] {
    return [...this.bySatellite.keys()].sort();
  }

  add(set: DataSet): void {
    this.revision++;
    const rows = this.rowsOf(set.sat);
    const { isCopy } = this;
    const hasVersions = isCopy !== undefined || this.distinctKeys.length > 0;
    const known = rows
      .upTo(set.epoch, hasVersions ? MAX_VERSIONS_SEARCHED : Number.POSITIVE_INFINITY, set.epoch)
      .find((row) =>
        isCopy
          ? isCopy(set, this.setAt(set.sat, row))
          : this.valueAt(row, IS_LEGACY) === set.isLegacy &&
            this.valueAt(row, PREDICTED) === set.predicted &&
            this.distinctKeys.every((key) => Object.is(this.valueAt(row, DATA_SET_KEYS.indexOf(key)), set[key])),
      );
    if (known === undefined && this.size === MAX_RECORDS)
      throw new DataError(`over ${formatCount(MAX_RECORDS)} data sets; split the input`);
    const row = known ?? this.size++;
    if (row === this.blocks.length * BLOCK_ROWS) this.blocks.push(new Float64Array(BLOCK_ROWS * ROW_LENGTH));
    const values = this.blocks[Math.floor(row / BLOCK_ROWS)].subarray((row % BLOCK_ROWS) * ROW_LENGTH);
    values[FIRST_SENT] = known === undefined ? set.sent : Math.min(set.sent, values[FIRST_SENT]);
    if (known === undefined || this.replaces(set, this.setAt(set.sat, known)))
      values.set(DATA_SET_KEYS.map((key) => set[key]));
    if (known === undefined) rows.add(row);
  }

  /** The satellite's data sets in order of t_oe: those with t_oe within `maxDistance` of `seconds`, or else all. */
  setsOf(sat: string, seconds = 0, maxDistance = Number.POSITIVE_INFINITY): DataSet[] {
    return this.rowsNear(sat, seconds, maxDistance).map((row) => this.setAt(sat, row));
  }

  /** One value of each set that `setsOf` gives. This is much faster than building the sets. */
  valuesOf(key: DataSetKey, sat: string, seconds: number, maxDistance: number): number[] {
    const column = DATA_SET_KEYS.indexOf(key);
    return this.rowsNear(sat, seconds, maxDistance).map((row) => this.valueAt(row, column));
  }

  /** The same satellite's data sets with an earlier or a later t_oe within `maxDistance` seconds, nearest first. */
  *neighbours({ sat, epoch }: DataSet, side: "before" | "after", maxDistance: number): Generator<DataSet> {
    const rows = this.rowsOf(sat);
    const near =
      side === "before"
        ? rows.upTo(epoch, Number.POSITIVE_INFINITY, epoch - maxDistance)
        : rows.between(epoch, epoch + maxDistance);
    for (const row of near) if (this.valueAt(row, EPOCH) !== epoch) yield this.setAt(sat, row);
  }

  /**
   * The data set with the nearest t_oe within `maxDistance` seconds. Once a newer upload is on air, sets from older
   * uploads are ignored. A legacy set is used only if no CNAV set is within its fit interval.
   */
  inForce(sat: string, seconds: number, maxDistance: number): DataSet | undefined {
    const rows = this.rowsNear(sat, seconds, 2 * maxDistance);
    const isCnav = (row: number): boolean => this.valueAt(row, IS_LEGACY) === 0;
    const uploadOf = (row: number): number => this.valueAt(row, PREDICTED);
    const distance = (row: number): number => Math.abs(this.valueAt(row, EPOCH) - seconds);
    const newest = rows
      .filter((row) => isCnav(row) && this.valueAt(row, FIRST_SENT) <= seconds)
      .reduce((latest, row) => Math.max(latest, uploadOf(row)), Number.NEGATIVE_INFINITY);
    const fits = (row: number): number => Number(isCnav(row) && distance(row) <= HALF_FIT_SECONDS[systemOfName(sat)]);
    const best = minBy(
      rows.filter((row) => distance(row) <= maxDistance && (!isCnav(row) || uploadOf(row) >= newest)),
      (a, b) => fits(b) - fits(a) || distance(a) - distance(b) || uploadOf(b) - uploadOf(a),
    );
    return best === null ? undefined : this.setAt(sat, best);
  }

  private rowsNear(sat: string, seconds: number, maxDistance: number): number[] {
    return this.bySatellite.get(sat)?.between(seconds - maxDistance - 1, seconds + maxDistance) ?? [];
  }

  /** The satellite's rows by t_oe. Among rows with equal t_oe, the CNAV set of the latest upload sorts last. */
  private rowsOf(sat: string): Timeline<number> {
    const rows =
      this.bySatellite.get(sat) ??
      new Timeline<number>(
        (row) => this.valueAt(row, EPOCH),
        (a, b) =>
          this.valueAt(b, IS_LEGACY) - this.valueAt(a, IS_LEGACY) ||
          this.valueAt(a, PREDICTED) - this.valueAt(b, PREDICTED) ||
          a - b,
      );
    this.bySatellite.set(sat, rows);
    return rows;
  }

  private valueAt(row: number, column: number): number {
    return this.blocks[Math.floor(row / BLOCK_ROWS)][(row % BLOCK_ROWS) * ROW_LENGTH + column];
  }

  private setAt(sat: string, row: number): DataSet {
    const set = { ...EMPTY_SET, sat };
    for (const [column, key] of DATA_SET_KEYS.entries()) set[key] = this.valueAt(row, column);
    return set;
  }
}
