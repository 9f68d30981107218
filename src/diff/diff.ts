import { type ExplainedField, explainMessage } from "../explain/fields.js";
import type { InputOptions } from "../input/options.js";
import { checkedReadOptions } from "../input/options.js";
import { readInput } from "../input/read.js";
import { selectFrames } from "../input/selection.js";
import type { Input } from "../input/sources.js";
import { kindOf } from "../messages/catalogue.js";
import { ALL_TYPES, decodeFrame, OCCASIONAL_KEYS, recordKeys } from "../messages/decode.js";
import { type Frame, formatLocation } from "../messages/frame.js";
import type { Signal } from "../messages/satellite.js";
import { header } from "../messages/tables.js";
import { type MessageTime, WEEK } from "../time/gps-time.js";
import { listOf, unknownKeyAmong } from "../util/arguments.js";
import { Coverage, isLater } from "./coverage.js";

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
  /** The message's place in each input. */
  readonly whereA: string | null;
  readonly whereB: string | null;
}

/** How to read both inputs, and what not to compare. */
export interface DiffOptions extends InputOptions {
  /** Fields to leave out of the comparison, such as "reserved". */
  ignore?: readonly string[];
  /** Compare only the satellites and signals that both inputs have, and each only over the time that both cover. */
  overlap?: boolean;
  /** With `overlap`: called for each message that is left out. */
  onOutside?(): void;
}

/** Beyond so many messages without a twin, the oldest is reported without waiting longer. */
const MAX_UNMATCHED = 50_000;
/** The same goes for those of one satellite and second of the week, so that time stays linear. */
const MAX_IN_SLOT = 64;

interface Waiting {
  readonly side: number;
  readonly frame: Frame;
  settled: boolean;
}

/** A week or a signal that one input doesn't tell matches any. */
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
  const counts = (name: string): boolean => !ignore.includes(name) && !ignore.includes(name.replace(/\[.*/, ""));
  if (a.type !== b.type) return counts("type") ? [{ name: "type", a: a.type, b: b.type }] : [];
  const others = fieldsOf(b);
  return [...fieldsOf(a)].flatMap(([name, { bits, raw, value }]) => {
    const other = others.get(name);
    if (bits === other?.bits || !counts(name)) return [];
    return value === other?.value
      ? { name, a: `${value} (raw ${raw})`, b: `${value} (raw ${other.raw})` }
      : { name, a: value, b: other?.value ?? "" };
  });
}

function unknownFieldAmong(names: readonly string[]): string | null {
  const paths = ALL_TYPES.flatMap((type) => kindOf(type, "qzss").leaves.map(({ path }) => path));
  return unknownKeyAmong(names, [
    ...recordKeys(ALL_TYPES, "qzss"),
    ...OCCASIONAL_KEYS,
    ...Object.keys(header),
    "crc24q",
    ...paths,
  ]);
}

/** Holds messages until their twins come. Equal ones cancel at once; the rest are settled oldest first. */
class Matcher {
  private readonly slots = new Map<number, Waiting[]>();
  private queue: Waiting[] = [];
  private readonly crowdedOut: (Difference | null)[] = [];
  private next = 0;
  private unmatched = 0;

  private readonly coverage = [new Coverage(), new Coverage()];

  constructor(private readonly options: DiffOptions) {}

  /** So that twins meet soon: the side whose twin is waiting, or else the side that is behind. */
  nextSide(a: Frame, b: Frame): number {
    if (this.rivals(1, b).length > 0) return 1;
    return this.rivals(0, a).length === 0 && isLater(a, b) ? 1 : 0;
  }

  add(side: number, frame: Frame): void {
    if (this.options.overlap) this.coverage[side].add(frame);
    const twin = this.rivals(side, frame).find((each) =>
      each.frame.bytes.every((byte, index) => byte === frame.bytes[index]),
    );
    if (twin) {
      this.remove(twin);
      return;
    }
    const waiting = { side, frame, settled: false };
    const slot = [...(this.slots.get(keyOf(frame)) ?? []), waiting];
    this.slots.set(keyOf(frame), slot);
    this.queue.push(waiting);
    this.unmatched++;
    if (slot.length > MAX_IN_SLOT) this.crowdedOut.push(this.differenceOf(slot[0]));
  }

  *settle(keep: number): Generator<Difference> {
    yield* this.crowdedOut.splice(0).filter((difference) => difference !== null);
    while (this.unmatched > keep) {
      const waiting = this.queue[this.next++];
      const difference = waiting.settled ? null : this.differenceOf(waiting);
      if (difference) yield difference;
    }
    if (this.queue.length < 2 * this.unmatched + 4096) return;
    this.queue = this.queue.filter(({ settled }) => !settled);
    this.next = 0;
  }

  private differenceOf(waiting: Waiting): Difference | null {
    const { side, frame } = waiting;
    const rivals = this.rivals(side, frame);
    const twin = rivals.find((each) => each.frame.type === frame.type) ?? rivals.at(0);
    this.remove(waiting);
    if (twin) this.remove(twin);
    if (!twin && this.options.overlap && !this.coverage[1 - side].covers(frame)) {
      this.options.onOutside?.();
      return null;
    }
    const [a, b] = side === 0 ? [frame, twin?.frame] : [twin?.frame, frame];
    const fields = a && b ? compareFields(a, b, listOf(this.options.ignore)) : [];
    if (twin && fields.length === 0) return null;
    return {
      kind: twin ? "changed" : side === 0 ? "only-in-a" : "only-in-b",
      sat: frame.satellite.name,
      signal: frame.signal ?? twin?.frame.signal ?? null,
      week: frame.week ?? twin?.frame.week ?? null,
      tow: frame.tow,
      type: (a ?? frame).type,
      fields,
      whereA: a ? formatLocation(a.location) : null,
      whereB: b ? formatLocation(b.location) : null,
    };
  }

  private rivals(side: number, frame: Frame): Waiting[] {
    return (this.slots.get(keyOf(frame)) ?? []).filter((each) => each.side !== side && couldBeSame(each.frame, frame));
  }

  private remove(waiting: Waiting): void {
    waiting.settled = true;
    this.unmatched--;
    const key = keyOf(waiting.frame);
    const rest = (this.slots.get(key) ?? []).filter((each) => each !== waiting);
    if (rest.length > 0) this.slots.set(key, rest);
    else this.slots.delete(key);
  }
}

function keyOf(frame: Frame): number {
  return frame.satellite.index * 2 * WEEK + frame.tow;
}

/** Lines two inputs up by satellite, signal and time, and yields what differs. */
export async function* diff(a: Input, b: Input, given: DiffOptions = {}): AsyncGenerator<Difference> {
  const options = checkedReadOptions(given);
  const unknown = unknownFieldAmong(listOf(options.ignore));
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
      yield* matcher.settle(MAX_UNMATCHED);
    }
    yield* matcher.settle(0);
  } finally {
    for (const stream of streams) await stream.return(undefined);
  }
}
