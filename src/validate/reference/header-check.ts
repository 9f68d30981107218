import { sameUnder } from "../../bits/mask.js";
import { decodeFrame } from "../../messages/decode.js";
import { channelOf, type Frame, REPEAT_MASK } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import type { MessageOf } from "../../messages/records.js";
import { delaysAndIonosphere, IONOSPHERE_TERMS } from "../../messages/tables.js";
import { fromSeconds, WEEK } from "../../time/gps-time.js";
import { leapSecondsAt, statedLeap, utcPolynomial } from "../../time/utc.js";
import { printable } from "../../util/text.js";
import { weeksCutOff } from "../rules/almanacs.js";
import type { Describe, Reporter } from "../rules/rule.js";
import type { Reference } from "./reference.js";

const TERM_FIELDS = IONOSPHERE_TERMS.map((name) => delaysAndIonosphere[name]);
/** Seconds. */
const UTC_LIMIT = 10e-9;

type HeaderRecord = Reference["others"][number];

/** How a message differs from a record. */
interface Miss {
  readonly fields: string[];
  readonly describe: Describe;
}

function ionosphereMiss({ terms, roundings }: HeaderRecord & { kind: "ION" }, { bytes }: Frame): Miss | null {
  const found = TERM_FIELDS.map((field) => readNumber(bytes, field));
  const wrong = [...TERM_FIELDS.keys()].filter(
    (at) => Math.abs(found[at] - terms[at]) > Math.max(1.02 * TERM_FIELDS[at].scale, roundings[at]),
  );
  const listed = (values: readonly number[]): string =>
    wrong.map((at) => `${IONOSPHERE_TERMS[at]} ${Number(values[at].toPrecision(4))}`).join(", ");
  const fields = wrong.map((at) => IONOSPHERE_TERMS[at]);
  return wrong.length === 0 ? null : { fields, describe: () => [listed(found), listed(terms)] };
}

function utcMiss(record: HeaderRecord & { kind: "UTC" | "LEAP" }, frame: Frame, seconds: number): Miss | null {
  const message = decodeFrame(frame) as MessageOf<33>;
  if (record.kind === "LEAP") {
    const expected = typeof record.leap === "number" ? record.leap : leapSecondsAt(record.leap, seconds);
    const found = leapSecondsAt(statedLeap(message), seconds);
    // A header with a count alone may be from either side of an announced leap second.
    if (found === expected || (typeof record.leap === "number" && message.deltaTLs === expected)) return null;
    return { fields: ["deltaTLs"], describe: () => [`GPS-UTC of ${found} s`, `${expected} s`] };
  }
  // RINEX 2 may give the week modulo 256 or 1024.
  const weeks = weeksCutOff(Math.floor(record.epoch / WEEK), Math.floor(seconds / WEEK));
  const elapsed = seconds - record.epoch - weeks * WEEK;
  const expected = record.a0 + (record.a1 + record.a2 * elapsed) * elapsed;
  const found = utcPolynomial(message, fromSeconds(seconds));
  if (Math.abs(found - expected) <= UTC_LIMIT) return null;
  const [ours, theirs] = [found, expected].map((offset) => `${(offset * 1e9).toFixed(1)} ns`);
  return { fields: ["a0", "a1", "a2"], describe: () => [`A0, A1 and A2 that give ${ours}`, theirs] };
}

const KINDS = { ION: "ionosphere", UTC: "utc", LEAP: "leap-count" };

/** A header holds only one of the day's values, so a miss counts only if no message of that system matches. */
export class HeaderCheck {
  /** By kind and system: "matched", or else the first miss. */
  private readonly outcomes = new Map<string, "matched" | (Miss & { kind: string; frame: Frame; file: string })>();
  private readonly latest = new Map<number, Uint8Array>();

  constructor(private readonly reference: Reference) {}

  /** Takes a type 30, 33 or 61. */
  add(frame: Frame): void {
    const { satellite, type, bytes, seconds } = frame;
    if (seconds === null || frame.listRank > 1 || (type === 61 && satellite.system === "gps")) return;
    const slot = channelOf(frame) * 64 + type;
    const known = this.latest.get(slot);
    if (known && sameUnder(REPEAT_MASK, known, bytes)) return;
    this.latest.set(slot, bytes.slice());
    for (const kind of type === 33 ? (["UTC", "LEAP"] as const) : (["ION"] as const)) {
      const key = `${kind} ${satellite.system}`;
      for (const record of this.reference.others) {
        if (this.outcomes.get(key) === "matched") break;
        if (record.kind !== kind || (kind !== "LEAP" && record.system !== satellite.system)) continue;
        const miss = record.kind === "ION" ? ionosphereMiss(record, frame) : utcMiss(record, frame, seconds);
        if (!miss) this.outcomes.set(key, "matched");
        else if (!this.outcomes.has(key))
          this.outcomes.set(key, { ...miss, kind: KINDS[kind], frame: frame.copy(), file: record.location.file });
      }
    }
  }

  check(report: Reporter): void {
    for (const outcome of this.outcomes.values()) {
      if (outcome === "matched") continue;
      const { kind, frame, file, fields, describe } = outcome;
      const [found, expected] = describe();
      const all = `${found} in type ${frame.type}, and no message matches`;
      report.fault(kind, frame, () => [all, `${expected}, as in ${printable(file)}`], { fields });
    }
  }
}
