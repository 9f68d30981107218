import { equalUnderMask } from "../../bits/mask.js";
import { decodeFrame } from "../../messages/decode.js";
import { channelOf, type Frame, REPEAT_MASK } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import type { MessageOf } from "../../messages/records.js";
import { delaysAndIonosphere, IONOSPHERE_TERMS } from "../../messages/tables.js";
import type { NavigationRecordOf } from "../../messages/value-records.js";
import { fromSeconds, WEEK } from "../../time/gps-time.js";
import { leapSecondsAt, statedLeap, utcPolynomial } from "../../time/utc.js";
import { printable } from "../../util/text.js";
import { weeksLostToTruncation } from "../rules/almanacs.js";
import type { Describe, Reporter } from "../rules/rule.js";
import type { Reference } from "./reference.js";

const TERM_FIELDS = IONOSPHERE_TERMS.map((name) => delaysAndIonosphere[name]);
/** The largest allowed difference between the UTC polynomials, in seconds. */
const MAX_UTC_ERROR = 10e-9;

type HeaderRecord = NavigationRecordOf<"ION" | "UTC" | "LEAP">;

/** How a message differs from a record. */
interface Mismatch {
  readonly fields: string[];
  readonly describe: Describe;
}

function ionosphereMismatch({ terms, roundings }: HeaderRecord & { kind: "ION" }, { bytes }: Frame): Mismatch | null {
  const found = TERM_FIELDS.map((field) => readNumber(bytes, field));
  const wrong = [...TERM_FIELDS.keys()].filter(
    (index) => Math.abs(found[index] - terms[index]) > Math.max(1.02 * TERM_FIELDS[index].scale, roundings[index]),
  );
  const format = (values: readonly number[]): string =>
    wrong.map((index) => `${IONOSPHERE_TERMS[index]} ${Number(values[index].toPrecision(4))}`).join(", ");
  const fields = wrong.map((index) => IONOSPHERE_TERMS[index]);
  return wrong.length === 0 ? null : { fields, describe: () => [format(found), format(terms)] };
}

function utcMismatch(record: HeaderRecord & { kind: "UTC" | "LEAP" }, frame: Frame, seconds: number): Mismatch | null {
  const message = decodeFrame(frame) as MessageOf<33>;
  if (record.kind === "LEAP") {
    const expected = typeof record.leap === "number" ? record.leap : leapSecondsAt(record.leap, seconds);
    const found = leapSecondsAt(statedLeap(message), seconds);
    // A header that gives only the leap-second count may have the value from before or after an announced leap.
    if (found === expected || (typeof record.leap === "number" && message.deltaTLs === expected)) return null;
    return { fields: ["deltaTLs"], describe: () => [`GPS-UTC of ${found} s`, `${expected} s`] };
  }
  // RINEX 2 may give the week modulo 256 or 1024.
  const weeks = weeksLostToTruncation(Math.floor(record.epoch / WEEK), Math.floor(seconds / WEEK));
  const elapsed = seconds - record.epoch - weeks * WEEK;
  const expected = record.a0 + (record.a1 + record.a2 * elapsed) * elapsed;
  const found = utcPolynomial(message, fromSeconds(seconds));
  if (Math.abs(found - expected) <= MAX_UTC_ERROR) return null;
  const [foundText, expectedText] = [found, expected].map((offset) => `${(offset * 1e9).toFixed(1)} ns`);
  return { fields: ["a0", "a1", "a2"], describe: () => [`A0, A1 and A2 that give ${foundText}`, expectedText] };
}

const KINDS = { ION: "ionosphere", UTC: "utc", LEAP: "leap-count" };

/** A header has only one of the day's values, so a mismatch is reported only if no message of that system matches. */
export class HeaderCheck {
  /** For each record kind and system: "matched", or else the first mismatch. */
  private readonly outcomes = new Map<string, "matched" | (Mismatch & { kind: string; frame: Frame; file: string })>();
  private readonly latest = new Map<number, Uint8Array>();

  constructor(private readonly reference: Reference) {}

  /** `frame` must be of type 30, 33 or 61. */
  add(frame: Frame): void {
    const { satellite, type, bytes, seconds } = frame;
    if (seconds === null || frame.listRank > 1 || (type === 61 && satellite.system === "gps")) return;
    const slot = channelOf(frame) * 64 + type;
    const previous = this.latest.get(slot);
    if (previous && equalUnderMask(REPEAT_MASK, previous, bytes)) return;
    this.latest.set(slot, bytes.slice());
    for (const kind of type === 33 ? (["UTC", "LEAP"] as const) : (["ION"] as const)) {
      const key = `${kind} ${satellite.system}`;
      for (const record of [...this.reference.ionospheres, ...this.reference.utc, ...this.reference.leaps]) {
        if (this.outcomes.get(key) === "matched") break;
        if (record.kind !== kind || (kind !== "LEAP" && record.system !== satellite.system)) continue;
        const mismatch =
          record.kind === "ION" ? ionosphereMismatch(record, frame) : utcMismatch(record, frame, seconds);
        if (!mismatch) this.outcomes.set(key, "matched");
        else if (!this.outcomes.has(key))
          this.outcomes.set(key, { ...mismatch, kind: KINDS[kind], frame: frame.copy(), file: record.location.file });
      }
    }
  }

  check(report: Reporter): void {
    for (const outcome of this.outcomes.values()) {
      if (outcome === "matched") continue;
      const { kind, frame, file, fields, describe } = outcome;
      const [found, expected] = describe();
      const summary = `${found} in type ${frame.type}, and no message matches`;
      report.fault(kind, frame, () => [summary, `${expected}, as in ${printable(file)}`], { fields });
    }
  }
}
