import { type ExplainedField, explainMessage } from "../explain/fields.js";
import { checkedReadOptions, type InputOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import { selectFrames } from "../input/selection.js";
import type { Input } from "../input/sources.js";
import { definitionOf } from "../messages/catalogue.js";
import { ALL_TYPES, decodeFrame, OPTIONAL_RECORD_KEYS, recordKeys } from "../messages/decode.js";
import { type Frame, formatLocation } from "../messages/frame.js";
import type { Signal } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import { type MessageTime, WEEK } from "../time/gps-time.js";
import { listOf, unknownFieldMessage } from "../util/arguments.js";
import { Coverage, isLater } from "./coverage.js";

/** A field's value in each of the two inputs. */
export interface FieldDifference {
  readonly name: string;
  readonly a: number | string;
  readonly b: number | string;
}

/** A message that differs between two inputs, or is in only one. `tow` is in seconds. */
export interface Difference extends MessageTime {
  readonly kind: "changed" | "only-in-a" | "only-in-b";
  readonly sat: string;
  readonly signal: Signal | null;
  readonly type: number;
  /** Empty unless the message is in both. */
  readonly fields: FieldDifference[];
  /** The message's location in each input. */
  readonly whereA: string | null;
  readonly whereB: string | null;
}

/** How to read both inputs, and what not to compare. */
export interface DiffOptions extends InputOptions {
  /** Fields to leave out of the comparison, such as "reserved". */
  ignore?: readonly string[];
  /** Compare only the satellites and signals that both inputs have, and each only over the time that both cover. */
  overlap?: boolean;
  /** With `overlap`: called for each message that is skipped because it is outside the overlap. */
  onOutside?(): void;
}

/** When more messages than this are unmatched, the oldest is reported without waiting for its match. */
const MAX_UNMATCHED = 50_000;
/** The same limit for one slot (a satellite and a TOW), which keeps the running time linear. */
const MAX_UNMATCHED_PER_SLOT = 64;

interface Pending {
  readonly side: number;
  readonly frame: Frame;
  resolved: boolean;
}

/** An unknown week or signal matches any week or signal. */
function couldBeSame(a: Frame, b: Frame): boolean {
  return (a.week ?? b.week) === (b.week ?? a.week) && (a.signal ?? b.signal) === (b.signal ?? a.signal);
}

function fieldsOf(frame: Frame): Map<string, ExplainedField> {
  const fields = new Map<string, ExplainedField>();
  for (const field of explainMessage(decodeFrame(frame))) {
    const bits = (fields.get(field.name)?.bits ?? "") + field.bits;
    fields.set(field.name, field.name === "reserved" ? { ...field, bits, value: bits } : field);
  }
  fields.delete("crc24q");
  return fields;
}

/** Bits are compared, since the UT1 field can have one value at two scales. */
function compareFields(a: Frame, b: Frame, ignore: readonly string[]): FieldDifference[] {
  const isCompared = (name: string): boolean => !ignore.includes(name) && !ignore.includes(name.replace(/\[.*/, ""));
  if (a.type !== b.type) return isCompared("type") ? [{ name: "type", a: a.type, b: b.type }] : [];
  const others = fieldsOf(b);
  return [...fieldsOf(a)].flatMap(([name, { bits, raw, value }]) => {
    const other = others.get(name);
    if (bits === other?.bits || !isCompared(name)) return [];
    return value === other?.value
      ? { name, a: `${value} (raw ${raw})`, b: `${value} (raw ${other.raw})` }
      : { name, a: value, b: other?.value ?? "" };
  });
}

function unknownFieldWarning(names: readonly string[]): string | null {
  const paths = ALL_TYPES.flatMap((type) => definitionOf(type, "qzss").leaves.map(({ path }) => path));
  const known = [...recordKeys(ALL_TYPES, "qzss"), ...OPTIONAL_RECORD_KEYS, ...Object.keys(header), "crc24q", ...paths];
  return unknownFieldMessage(names, known);
}

/** Queues each message until its match arrives. Identical messages cancel at once; others resolve oldest first. */
class Matcher {
  private readonly slots = new Map<number, Pending[]>();
  private queue: Pending[] = [];
  private readonly evicted: (Difference | null)[] = [];
  private next = 0;
  private unmatched = 0;
  private readonly coverage = [new Coverage(), new Coverage()];

  constructor(private readonly options: DiffOptions) {}

  /** Picks the input to read next, to keep the queue short: one whose match is queued, or else the one behind. */
  nextSide(a: Frame, b: Frame): number {
    if (this.candidates(1, b).length > 0) return 1;
    return this.candidates(0, a).length === 0 && isLater(a, b) ? 1 : 0;
  }

  add(side: number, frame: Frame): void {
    if (this.options.overlap) this.coverage[side].add(frame);
    const match = this.candidates(side, frame).find((each) =>
      each.frame.bytes.every((byte, index) => byte === frame.bytes[index]),
    );
    if (match) {
      this.remove(match);
      return;
    }
    const pending = { side, frame, resolved: false };
    const slot = [...(this.slots.get(slotKey(frame)) ?? []), pending];
    this.slots.set(slotKey(frame), slot);
    this.queue.push(pending);
    this.unmatched++;
    if (slot.length > MAX_UNMATCHED_PER_SLOT) this.evicted.push(this.resolve(slot[0]));
  }

  *flush(maxUnmatched: number): Generator<Difference> {
    yield* this.evicted.splice(0).filter((difference) => difference !== null);
    while (this.unmatched > maxUnmatched) {
      const pending = this.queue[this.next++];
      const difference = pending.resolved ? null : this.resolve(pending);
      if (difference) yield difference;
    }
    if (this.queue.length < 2 * this.unmatched + 4096) return;
    this.queue = this.queue.filter(({ resolved }) => !resolved);
    this.next = 0;
  }

  private resolve(pending: Pending): Difference | null {
    const { side, frame } = pending;
    const candidates = this.candidates(side, frame);
    const match = candidates.find((each) => each.frame.type === frame.type) ?? candidates.at(0);
    this.remove(pending);
    if (match) this.remove(match);
    if (!match && this.options.overlap && !this.coverage[1 - side].covers(frame)) {
      this.options.onOutside?.();
      return null;
    }
    const [a, b] = side === 0 ? [frame, match?.frame] : [match?.frame, frame];
    const fields = a && b ? compareFields(a, b, listOf(this.options.ignore)) : [];
    if (match && fields.length === 0) return null;
    return {
      kind: match ? "changed" : side === 0 ? "only-in-a" : "only-in-b",
      sat: frame.satellite.name,
      signal: frame.signal ?? match?.frame.signal ?? null,
      week: frame.week ?? match?.frame.week ?? null,
      tow: frame.tow,
      type: (a ?? frame).type,
      fields,
      whereA: a ? formatLocation(a.location) : null,
      whereB: b ? formatLocation(b.location) : null,
    };
  }

  private candidates(side: number, frame: Frame): Pending[] {
    const slot = this.slots.get(slotKey(frame)) ?? [];
    return slot.filter((each) => each.side !== side && couldBeSame(each.frame, frame));
  }

  private remove(pending: Pending): void {
    pending.resolved = true;
    this.unmatched--;
    const key = slotKey(pending.frame);
    const rest = (this.slots.get(key) ?? []).filter((each) => each !== pending);
    if (rest.length > 0) this.slots.set(key, rest);
    else this.slots.delete(key);
  }
}

function slotKey(frame: Frame): number {
  return frame.satellite.index * 2 * WEEK + frame.tow;
}

/** Matches the messages of two inputs by satellite, signal and time, and yields the differences. */
export async function* diff(a: Input, b: Input, given: DiffOptions = {}): AsyncGenerator<Difference> {
  const options = checkedReadOptions(given);
  const unknown = unknownFieldWarning(listOf(options.ignore));
  if (unknown) options.onWarning?.(unknown, "", "unknown-key");
  const matcher = new Matcher(options);
  const streams = [a, b].map((input) => selectFrames(readInput(input, options), options));
  const batches: (Frame[] | null)[] = [[], []];
  try {
    for (;;) {
      for (const side of [0, 1]) {
        if (batches[side]?.length === 0)
          batches[side] =
            ((await streams[side].next()).value as Frame[] | undefined)?.map((frame) => frame.copy()).reverse() ?? null;
      }
      const [left, right] = batches;
      if (!left && !right) break;
      while (left?.length !== 0 && right?.length !== 0) {
        const side = left && right ? matcher.nextSide(left[left.length - 1], right[right.length - 1]) : left ? 0 : 1;
        matcher.add(side, batches[side]?.pop() as Frame);
      }
      yield* matcher.flush(MAX_UNMATCHED);
    }
    yield* matcher.flush(0);
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}
