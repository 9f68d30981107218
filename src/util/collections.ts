import type { Reason } from "./errors.js";

/** The items that share a key, in the order in which each key first comes. */
export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** For people: one reason for each kind that satellites share, which lists them. */
export function mergeReasons<Kind extends string>(
  reasons: readonly (Reason<Kind> & { readonly sat?: string })[],
): Reason<Kind>[] {
  return groupBy(reasons, (reason) => (reason.sat ? reason.kind : reason)).map(([{ kind, message }, ...rest]) => ({
    kind,
    message: rest.length === 0 ? message : `${message}; likewise ${rest.map(({ sat }) => sat).join(" ")}`,
  }));
}

/** The value that occurs most often; several if they tie, in the order in which each first comes. */
export function mostCommon<Value>(values: Iterable<Value>): Value[] {
  const groups = groupBy(values, (value) => value);
  const most = Math.max(...groups.map(({ length }) => length));
  return groups.filter(({ length }) => length === most).map(([value]) => value);
}

/** The item that would sort first, and of equal ones the earliest; null if there is none. */
export function minBy<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Item | null {
  let found: Item | null = null;
  for (const item of items) if (found === null || compare(item, found) < 0) found = item;
  return found;
}

/** As an array's `map`, but one item at a time. */
export function* mapIterable<Item, Result>(items: Iterable<Item>, convert: (item: Item) => Result): Generator<Result> {
  for (const item of items) yield convert(item);
}
