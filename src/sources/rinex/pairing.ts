import { acceptsLoose, type PairOptions, type PairOutcome, refuse, sealPair } from "../../eop/pair.js";
import { conventionOfValue } from "../../messages/convention.js";
import { countUpTo, formatGps, fromSeconds, modulo, WEEK } from "../../time/gps-time.js";
import { isNearLeap, type LeapSecond, leapFields, leapSecondsAt } from "../../time/utc.js";
import { LeapJudge } from "./leap.js";
import type { EopRecord, StoRecord } from "./records.js";
import type { UploadNote } from "./upload-note.js";

export interface RinexContent {
  readonly eops: EopRecord[];
  readonly stos: StoRecord[];
  readonly notes: UploadNote[];
  leap: LeapSecond | null;
}

function groupBy<Item>(items: readonly Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) (groups.get(key) ?? groups.set(key, []).get(key))?.push(item);
  }
  return groups;
}

/** Of records in the order sent, the last by `seconds`, or else the first. */
function latestBy(records: readonly StoRecord[] | undefined, seconds: number): StoRecord | undefined {
  return records?.[Math.max(0, countUpTo(records, seconds, ({ sent }) => sent) - 1)];
}

/** Pairs EOP records with STO records, once the whole file is in. */
export class RinexPairing {
  private readonly stos: Map<string, StoRecord[]>;
  private readonly notes: Map<string, UploadNote[]>;
  private readonly judge: LeapJudge | null;

  constructor(
    { eops, stos, notes, leap }: RinexContent,
    private readonly options: PairOptions,
  ) {
    const inOrder = <Each extends { sent: number }>(records: Each[]): Each[] =>
      records.toSorted((a, b) => a.sent - b.sent);
    this.stos = groupBy(inOrder(stos), ({ satellite: { name, system }, epoch }) => [
      `${name} ${epoch}`,
      `${system} ${epoch}`,
      name,
      system,
    ]);
    this.notes = groupBy(notes, ({ sat, sent }) => [`${sat} ${modulo(sent, WEEK)}`]);
    const asUtc = eops.filter(({ values }) => conventionOfValue(values.deltaUt1, values.deltaUt1) === "ut1-utc");
    this.judge = leap && new LeapJudge(leap, inOrder(asUtc));
  }

  pair(eop: EopRecord): PairOutcome {
    if (!this.judge)
      return refuse("the RINEX header has no LEAP SECONDS line, so UTC can't be told from GPS time; add one");
    const { leap } = this.judge;
    const { name: sat, system } = eop.satellite;
    const note = this.notes
      .get(`${sat} ${modulo(eop.sent, WEEK)}`)
      ?.find(({ sent }) => Math.abs(sent - eop.sent) <= WEEK);
    const sent = note?.sent ?? eop.sent;
    // QZSS renews its EOP epoch hourly, so another satellite's STO can share it by mere chance.
    const matched =
      this.stos.get(`${sat} ${eop.epoch}`) ?? (system === "gps" ? this.stos.get(`${system} ${eop.epoch}`) : undefined);
    const sto = latestBy(matched ?? this.stos.get(sat) ?? this.stos.get(system), sent);
    if (!sto) return refuse("the file has no CNVX STO record for UTC to go with its EOP record");
    const mismatch = `no STO record has its EOP record's epoch, ${formatGps(fromSeconds(eop.epoch))}`;
    if (!matched && isNearLeap(leap, sent)) return refuse(`${mismatch}, and a leap second is within 7 days`);
    if (!matched && !acceptsLoose(sat, this.options)) return refuse(`${mismatch}; --pairing loose accepts that`);

    const { deltaUt1 } = eop.values;
    const detected = conventionOfValue(deltaUt1, deltaUt1, leapSecondsAt(leap, sent));
    const { convention: choice = "auto" } = this.options;
    const convention = choice === "auto" ? detected : choice;
    if (!convention) return refuse(`its ΔUT1, ${deltaUt1} s, fits neither convention; --convention forces one`);
    const deltaTLs =
      note?.deltaTLs ?? (convention === "ut1-utc" ? this.judge.deltaTLsOf(eop) : leapSecondsAt(leap, sent));
    if (typeof deltaTLs === "string") return refuse(deltaTLs);

    const { week: wnOt, tow: tOt } = fromSeconds(sto.epoch);
    const deltaTLsf = deltaTLs === leap.before ? leap.after : deltaTLs;
    const pair = sealPair({
      sat,
      pairing: matched ? "epoch" : "loose",
      convention,
      misfit: convention !== detected,
      eop: eop.values,
      utc: { a0: sto.a0, a1: sto.a1, a2: sto.a2, deltaTLs, tOt, wnOt, ...leapFields(leap), deltaTLsf },
      epoch: fromSeconds(eop.epoch),
      uploaded: fromSeconds(note?.uploaded ?? sent),
      complete: fromSeconds(sent),
    });
    return { pair, refusal: null };
  }
}
