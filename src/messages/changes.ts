import { equalUnderMask, maskOf } from "../bits/mask.js";
import { definitionOf, type MessageDefinition } from "./catalogue.js";
import { type Frame, REPEAT_MASK } from "./frame.js";
import { type NumberField, readRaw } from "./layout.js";
import type { Signal } from "./satellite.js";
import { header } from "./tables.js";

/** Matches the field that identifies a message's subject, in types that cycle through satellites, pages or systems. */
const SUBJECT = /^(prnA|page|gnssId|\w+\[0\]\.prn)$/;

/** `mask` selects the bits in which a change counts. */
type Comparison = { mask: Uint8Array; subject?: NumberField };
const comparisons = new Map<MessageDefinition, Comparison>();

function comparisonFor({ type, satellite }: Frame): Comparison {
  const kind = definitionOf(type, satellite.system);
  const { leaves } = kind;
  if (!comparisons.has(kind))
    comparisons.set(kind, {
      mask: leaves.length > 0 ? maskOf([header.prn, header.alert, ...leaves.map(({ field }) => field)]) : REPEAT_MASK,
      subject: leaves.find(({ path }) => SUBJECT.test(path))?.field as NumberField | undefined,
    });
  return comparisons.get(kind) as Comparison;
}

/** A key for (satellite, type, subject). A message repeats or supersedes the previous one with the same key. */
export function topicOf(frame: Frame): number {
  const { subject } = comparisonFor(frame);
  return (frame.satellite.index * 64 + frame.type) * 256 + (subject ? readRaw(frame.bytes, subject) : 0);
}

/** Detects whether a message has new content or is a repeat. Differences in reserved bits are ignored. */
export class ChangeFilter {
  private readonly last = new Map<number, Map<Signal | null, Uint8Array>>();

  isNew(frame: Frame): boolean {
    const { signal, bytes } = frame;
    const { mask } = comparisonFor(frame);
    const topic = topicOf(frame);
    const bySignal = this.last.get(topic) ?? new Map<Signal | null, Uint8Array>();
    const previous = bySignal.get(signal);
    if (previous && equalUnderMask(mask, previous, bytes)) return false;
    const isKnown = [...bySignal.values()].some((other) => equalUnderMask(mask, other, bytes));
    this.last.set(topic, bySignal.set(signal, bytes.slice()));
    return !isKnown;
  }
}
