import { systemOfName } from "../messages/satellite.js";
import type { IersDifference } from "./table.js";

/** The RMS and maximum magnitude of `count` differences, in seconds and arcseconds. */
export interface IersSpread {
  readonly system: "gps" | "qzss";
  readonly count: number;
  readonly rms: IersDifference;
  readonly max: IersDifference;
}

const KEYS = ["ut1MinusIers", "xpMinusIers", "ypMinusIers"] as const;

function toDifference([ut1MinusIers, xpMinusIers, ypMinusIers]: number[]): IersDifference {
  return { ut1MinusIers, xpMinusIers, ypMinusIers };
}

/** Accumulates the RMS and maximum magnitude of differences from the IERS, by constellation. */
export class IersStatistics {
  private readonly sums = new Map<IersSpread["system"], { count: number; squares: number[]; maxima: number[] }>();

  /** Adds one difference to the statistics of the satellite's constellation. */
  add(sat: string, difference: IersDifference): void {
    const sums = this.sums.get(systemOfName(sat)) ?? { count: 0, squares: [0, 0, 0], maxima: [0, 0, 0] };
    this.sums.set(systemOfName(sat), sums);
    sums.count++;
    KEYS.forEach((key, index) => {
      sums.squares[index] += difference[key] ** 2;
      sums.maxima[index] = Math.max(sums.maxima[index], Math.abs(difference[key]));
    });
  }

  /** The statistics of each constellation that has at least one difference. */
  get spreads(): IersSpread[] {
    return [...this.sums]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([system, { count, squares, maxima }]) => ({
        system,
        count,
        rms: toDifference(squares.map((sum) => Math.sqrt(sum / count))),
        max: toDifference(maxima),
      }));
  }
}

export const SPREAD_HEADINGS = ["system", "rows", "UT1 RMS (ms)", "max", "xp RMS (mas)", "max", "yp RMS (mas)", "max"];

export function spreadCells({ system, count, rms, max }: IersSpread): string[] {
  const values = KEYS.flatMap((key) => [rms[key], max[key]]);
  return [system.toUpperCase(), String(count), ...values.map((value) => (1000 * value).toFixed(3))];
}
