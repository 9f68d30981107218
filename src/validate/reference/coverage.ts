import { groupBy } from "../../util/collections.js";

const SUBJECTS = {
  ephemeris: "ephemerides",
  delays: "ISCs and accuracy indices",
  ionosphere: "the ionosphere",
  "japan-ionosphere": "the ionosphere for Japan",
  eop: "Earth orientation",
  utc: "the UTC offset",
  "leap-seconds": "leap seconds",
  almanac: "almanacs",
  other: "other messages",
} as const;

/** A kind of data that is compared with RINEX. */
export type DataKind = keyof typeof SUBJECTS;

/** A kind of data of which some or all was not compared with the simulator's input. */
export interface SkippedComparison {
  readonly kind: DataKind;
  /** The message types that carry it. */
  readonly types: number[];
  readonly reason: string;
}

/** "Earth orientation (type 32): the files have no EOP record". */
export function formatSkipped({ kind, types, reason }: SkippedComparison): string {
  return `${SUBJECTS[kind]} (type${types.length > 1 ? "s" : ""} ${types.join(", ")}): ${reason}`;
}

/** Collects what was not compared, and why. */
export class Coverage {
  private readonly entries = new Map<string, { kind: DataKind; type: number; reason: string }>();

  skip(kind: DataKind, types: readonly number[], reason: string): void {
    for (const type of types) this.entries.set(`${kind} ${type} ${reason}`, { kind, type, reason });
  }

  list(): SkippedComparison[] {
    const order = Object.keys(SUBJECTS);
    return groupBy(this.entries.values(), ({ kind, reason }) => `${kind} ${reason}`)
      .map((group) => {
        const { kind, reason } = group[0];
        return { kind, types: group.map(({ type }) => type).sort((a, b) => a - b), reason };
      })
      .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind) || a.reason.localeCompare(b.reason));
  }
}
