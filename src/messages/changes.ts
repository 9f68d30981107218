import { maskOf, sameUnder } from "../bits/mask.js";
import { kindOf, type MessageKind } from "./catalogue.js";
import { type Frame, REPEAT_MASK } from "./frame.js";
import { type NumberField, readRaw } from "./layout.js";
import type { Signal } from "./satellite.js";
import { header } from "./tables.js";

/** The fields that say what a message is about, where one type has several subjects in turn. */
const SUBJECT = /^(prnA|page|gnssId|\w+\[0\]\.prn)$/;

const described = new Map<MessageKind, { mask: Uint8Array; subject?: NumberField }>();

function describe({ type, satellite }: Frame): { mask: Uint8Array; subject?: NumberField } {
  const kind = kindOf(type, satellite.system);
  const { leaves } = kind;
  if (!described.has(kind))
    described.set(kind, {
      mask: leaves.length > 0 ? maskOf([header.prn, header.alert, ...leaves.map(({ field }) => field)]) : REPEAT_MASK,
      subject: leaves.find(({ path }) => SUBJECT.test(path))?.field as NumberField | undefined,
    });
  return described.get(kind) ?? { mask: REPEAT_MASK };
}

/** A number for each satellite, type and subject. A message says again, or replaces, what the last of its topic said. */
export function topicOf(frame: Frame): number {
  const { subject } = describe(frame);
  return (frame.satellite.index * 64 + frame.type) * 256 + (subject ? readRaw(frame.bytes, subject) : 0);
}

/** Tells a message that says something new from a repeat. Reserved bits may differ between repeats. */
export class ChangeFilter {
  private readonly last = new Map<number, Map<Signal | null, Uint8Array>>();

  isNew(frame: Frame): boolean {
    const { signal, bytes } = frame;
    const { mask } = describe(frame);
    const topic = topicOf(frame);
    const bySignal = this.last.get(topic) ?? new Map<Signal | null, Uint8Array>();
    const own = bySignal.get(signal);
    if (own && sameUnder(mask, own, bytes)) return false;
    const isKnown = [...bySignal.values()].some((other) => sameUnder(mask, other, bytes));
    this.last.set(topic, bySignal.set(signal, bytes.slice()));
    return !isKnown;
  }
}
