import type { Reason } from "./errors.js";

/** Groups items by key. The groups are in order of first appearance. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** For display: merges the reasons of one kind from several satellites into one that lists the satellites. */
export function mergeReasons<Kind extends string>(
  reasons: readonly (Reason<Kind> & { readonly sat?: string })[],
): Reason<Kind>[] {
  return groupBy(reasons, (reason) => (reason.sat ? reason.kind : reason)).map(([{ kind, message }, ...rest]) => ({
    kind,
    message: rest.length === 0 ? message : `${message}; likewise ${rest.map(({ sat }) => sat).join(" ")}`,
  }));
}

/** The most frequent value, or all those that tie, in order of first appearance. */
export function mostCommon<Value>(values: Iterable<Value>): Value[] {
  const groups = groupBy(values, (value) => value);
  const maxCount = Math.max(...groups.map(({ length }) => length));
  return groups.filter(({ length }) => length === maxCount).map(([value]) => value);
}

/** The smallest item according to `compare` (the first, in a tie); null if there are no items. */
export function minBy<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Item | null {
  let found: Item | null = null;
  for (const item of items) if (found === null || compare(item, found) < 0) found = item;
  return found;
}

/** A lazy `map` over any iterable. */
export function* mapIterable<Item, Result>(items: Iterable<Item>, convert: (item: Item) => Result): Generator<Result> {
  for (const item of items) yield convert(item);
}
