import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

const ROW_PIXELS = 26;
const ROWS_IN_VIEW = 10;
/** So many rows on either side of the view are drawn too. */
const MARGIN = 10;

interface Props {
  label: string;
  items: readonly number[];
  chosen: number;
  choose(item: number): void;
  show(item: number): ComponentChildren;
}

/** A list of any length, of which only the part in view is drawn. The arrows, Page Up and Down, Home and End move in it. */
export function Listbox({ label, items, chosen, choose, show }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const place = items.indexOf(chosen);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element || items.length === 0) return;
    const wanted = Math.max(0, place) * ROW_PIXELS;
    element.scrollTop = Math.min(wanted, Math.max(element.scrollTop, wanted - (ROWS_IN_VIEW - 1) * ROW_PIXELS));
    setTop(element.scrollTop);
  }, [place, items]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: ROWS_IN_VIEW,
      PageUp: -ROWS_IN_VIEW,
      Home: -items.length,
      End: items.length,
    };
    if (!(event.key in steps) || items.length === 0) return;
    event.preventDefault();
    choose(items[Math.max(0, Math.min(items.length - 1, place + steps[event.key]))]);
  };
  const first = Math.max(0, Math.floor(top / ROW_PIXELS) - MARGIN);
  return (
    <div
      ref={box}
      class="listbox"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={place >= 0 ? `item-${chosen}` : undefined}
      style={{ maxHeight: `${ROWS_IN_VIEW * ROW_PIXELS}px` }}
      onKeyDown={onKeyDown}
      onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
    >
      <div style={{ height: `${items.length * ROW_PIXELS}px` }}>
        {items.slice(first, first + ROWS_IN_VIEW + 2 * MARGIN).map((item, at) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list has the focus, and takes the keys
          <div
            key={item}
            id={`item-${item}`}
            role="option"
            aria-selected={item === chosen}
            aria-posinset={first + at + 1}
            aria-setsize={items.length}
            style={{ top: `${(first + at) * ROW_PIXELS}px`, lineHeight: `${ROW_PIXELS}px` }}
            onClick={() => choose(item)}
          >
            {show(item)}
          </div>
        ))}
      </div>
    </div>
  );
}
