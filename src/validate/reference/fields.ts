// What the comparisons of every kind of message share.

import { equalUnderMask } from "../../bits/mask.js";
import { channelOf, type Frame } from "../../messages/frame.js";
import { type NumberField, readNumber } from "../../messages/layout.js";
import type { Fields } from "../../navigation/message-fields.js";
import { modulo } from "../../time/gps-time.js";
import { printable } from "../../util/text.js";
import type { Reporter } from "../rules/rule.js";

export type Table = Readonly<Record<string, NumberField>>;

type Timed = { readonly epoch: number; readonly sent?: number };

/** How a message differs from a record. With no `fields`, they agree. */
export interface Mismatch {
  readonly fields: readonly string[];
  readonly file: string;
  /** The common mistake that reproduces every wrong field, if there is one. */
  readonly diagnosis?: string;
  /** The found and the expected text. */
  describe(): readonly [string, string];
}

/** Slightly more than one step, because RINEX rounds its values. A whole number, such as a flag, must be equal. */
export function stepTolerance(step: number): number {
  return step === 1 ? 0.5 : 1.02 * step;
}

export function formatField(name: string, value: number, { scale, unit, width }: NumberField): string {
  const raw = Math.round(value / scale);
  const bits = modulo(raw, 2 ** width)
    .toString(2)
    .padStart(width, "0");
  return `${name} ${Number(value.toPrecision(10))}${unit && ` ${unit}`} (raw ${raw}, bits ${bits})`;
}

/** A smaller value, in steps, could match a reversed sign or a swap by chance. */
const MIN_STEPS_TO_DIAGNOSE = 16;

interface WrongField {
  readonly name: string;
  readonly found: number;
  readonly expected: number;
  readonly scale: number;
}

function diagnoseFields(wrong: readonly WrongField[], file: string): string | undefined {
  // Flags, counts and weeks are not measured values, and zero is often a deliberate choice for them.
  if (wrong.length === 0 || wrong.some(({ scale }) => scale === 1)) return undefined;
  const subject = `${wrong.map(({ name }) => name).join(", ")} ${wrong.length > 1 ? "are" : "is"}`;
  const source = `the value${wrong.length > 1 ? "s" : ""} in ${printable(file)}`;
  if (wrong.every(({ found }) => found === 0))
    return `${subject} zero: ${source} ${wrong.length > 1 ? "have" : "has"} not been filled in`;
  const holds = ({ found, scale }: WrongField, value: number): boolean =>
    Math.abs(found) >= MIN_STEPS_TO_DIAGNOSE * scale && Math.abs(found - value) <= scale / 2;
  if (wrong.every((field) => holds(field, -field.expected))) return `${subject} minus ${source}: the sign is reversed`;
  const [a, b] = wrong;
  if (wrong.length === 2 && holds(a, b.expected) && holds(b, a.expected))
    return `${a.name} has the value of ${b.name} in ${printable(file)}: the two are swapped`;
  return undefined;
}

/** Compares each of the expected fields with the message's bits, by default to one step. */
export function compareFields(
  { bytes }: Frame,
  table: Table,
  expected: Fields,
  file: string,
  toleranceOf = (name: string): number => stepTolerance(table[name].scale),
): Mismatch {
  const found = (name: string): number => readNumber(bytes, table[name]);
  const fields = Object.keys(expected).filter((name) => Math.abs(found(name) - expected[name]) > toleranceOf(name));
  const format = (value: (name: string) => number): string =>
    fields.map((name) => formatField(name, value(name), table[name])).join("; ");
  const wrong = fields.map((name) => ({
    name,
    found: found(name),
    expected: expected[name],
    scale: table[name].scale,
  }));
  const diagnosis = diagnoseFields(wrong, file);
  return { fields, file, diagnosis, describe: () => [format(found), format((name) => expected[name])] };
}

/**
 * Orders records by their distance from `epoch`. Two uploads may share an epoch; the one on air at `seconds` then
 * comes first, so that a finding quotes the values that should have been sent.
 */
export function byRelevance(epoch: number, seconds: number): (a: Timed, b: Timed) => number {
  const age = ({ sent = seconds }: Timed): number => (sent <= seconds ? seconds - sent : sent);
  return (a, b) => Math.abs(a.epoch - epoch) - Math.abs(b.epoch - epoch) || age(a) - age(b);
}

/** The first of the comparisons with the fewest wrong fields. It stops at one that agrees. */
export function closest<Item>(items: Iterable<Item>, compare: (item: Item) => Mismatch): Mismatch | null {
  let best: Mismatch | null = null;
  for (const item of items) {
    const mismatch = compare(item);
    if (!best || mismatch.fields.length < best.fields.length) best = mismatch;
    if (best.fields.length === 0) break;
  }
  return best;
}

export function reportMismatch(report: Reporter, kind: string, frame: Frame, mismatch: Mismatch): void {
  const { fields, file, diagnosis } = mismatch;
  report.checked = true;
  if (fields.length === 0) return;
  const describe = (): [string, string] => {
    const [found, expected] = mismatch.describe();
    return [`in type ${frame.type}, ${found}`, `${expected}, from ${printable(file)}`];
  };
  report.fault(kind, frame, describe, { fields, diagnosis });
}

/** Tells a message from a repeat of the last one of its type on its signal, by the bits under a mask. */
export class ChangeDetector {
  private readonly latest = new Map<number, Uint8Array>();

  constructor(private readonly mask: Parameters<typeof equalUnderMask>[0]) {}

  isNew(frame: Frame): boolean {
    const slot = channelOf(frame) * 64 + frame.type;
    const previous = this.latest.get(slot);
    if (previous && equalUnderMask(this.mask, previous, frame.bytes)) return false;
    this.latest.set(slot, frame.bytes.slice());
    return true;
  }
}
