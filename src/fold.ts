import type { Reason } from "./errors.js";

/** The items that share a key, in the order in which each key first comes. */
export function groupsOf<Item>(items: Iterable<Item>, keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** For people: one reason for each kind that satellites share, which lists them. */
export function foldedReasons(reasons: readonly (Reason & { readonly sat?: string })[]): Reason[] {
  return groupsOf(reasons, (reason) => (reason.sat ? reason.kind : reason)).map(([{ kind, message }, ...rest]) => ({
    kind,
    message: rest.length === 0 ? message : `${message}; likewise ${rest.map(({ sat }) => sat).join(" ")}`,
  }));
}

/** The value that occurs most often; several if they tie, in the order in which each first comes. */
export function mostCommon<Value>(values: Iterable<Value>): Value[] {
  const groups = groupsOf(values, (value) => value);
  const most = Math.max(...groups.map(({ length }) => length));
  return groups.filter(({ length }) => length === most).map(([value]) => value);
}
