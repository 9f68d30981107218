import { countUpTo, DAY } from "./gps-time.js";

/** Items sorted by time. They are stored in one bucket per day, so an insertion costs the same at any position. */
export class Timeline<Item> {
  size = 0;
  private readonly days: { readonly day: number; readonly items: Item[] }[] = [];

  /** `timeOf` is in seconds, and must not change while the item is held. `compare` orders items of one instant. */
  constructor(
    private readonly timeOf: (item: Item) => number,
    private readonly compare: (a: Item, b: Item) => number = () => 0,
  ) {}

  get first(): Item | undefined {
    return this.days[0]?.items[0];
  }

  get last(): Item | undefined {
    return this.days.at(-1)?.items.at(-1);
  }

  /** Returns false, and adds nothing, if an item of the same instant compares equal. */
  add(item: Item): boolean {
    const seconds = this.timeOf(item);
    const day = Math.floor(seconds / DAY);
    let index = this.dayIndex(seconds);
    if (this.days[index]?.day !== day) this.days.splice(++index, 0, { day, items: [] });
    const { items } = this.days[index];
    const at = countUpTo(items, 0, (other) => this.orderOf(other, item));
    if (at > 0 && this.orderOf(items[at - 1], item) === 0) return false;
    items.splice(at, 0, item);
    this.size++;
    return true;
  }

  remove(item: Item): void {
    const index = this.dayIndex(this.timeOf(item));
    const items = this.days[index]?.items ?? [];
    const at = countUpTo(items, 0, (other) => this.orderOf(other, item)) - 1;
    if (items[at] !== item) return;
    items.splice(at, 1);
    this.size--;
    if (items.length === 0) this.days.splice(index, 1);
  }

  removeWhere(isUnwanted: (item: Item) => boolean): void {
    for (const item of this.between()) if (isUnwanted(item)) this.remove(item);
  }

  /** Up to `limit` items at or before `seconds` and not before `earliest`, the latest first. */
  upTo(seconds: number, limit: number, earliest = Number.NEGATIVE_INFINITY): Item[] {
    const found: Item[] = [];
    for (let index = this.dayIndex(seconds); index >= 0; index--) {
      const { items } = this.days[index];
      for (let at = countUpTo(items, seconds, this.timeOf) - 1; at >= 0; at--) {
        if (found.length === limit || this.timeOf(items[at]) < earliest) return found;
        found.push(items[at]);
      }
    }
    return found;
  }

  /** Up to `limit` items after `seconds` and not after `latest`, the earliest first. */
  after(seconds: number, limit: number, latest = Number.POSITIVE_INFINITY): Item[] {
    const found: Item[] = [];
    for (let index = Math.max(0, this.dayIndex(seconds)); index < this.days.length; index++) {
      const { items } = this.days[index];
      for (let at = countUpTo(items, seconds, this.timeOf); at < items.length; at++) {
        if (found.length === limit || this.timeOf(items[at]) > latest) return found;
        found.push(items[at]);
      }
    }
    return found;
  }

  /** All the items after `from`, up to and including `to`. */
  between(from = Number.NEGATIVE_INFINITY, to = Number.POSITIVE_INFINITY): Item[] {
    return this.after(from, Number.POSITIVE_INFINITY, to);
  }

  /** Up to `limit` items on each side within `radius` seconds: the earlier side first, each side nearest first. */
  around(seconds: number, limit: number, radius = Number.POSITIVE_INFINITY): Item[] {
    return [...this.upTo(seconds, limit, seconds - radius), ...this.after(seconds, limit, seconds + radius)];
  }

  private orderOf(a: Item, b: Item): number {
    return this.timeOf(a) - this.timeOf(b) || this.compare(a, b);
  }

  /** The last day that starts at or before `seconds`; -1 if there is none. */
  private dayIndex(seconds: number): number {
    return countUpTo(this.days, seconds, ({ day }) => day * DAY) - 1;
  }
}
