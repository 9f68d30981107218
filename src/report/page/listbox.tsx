import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

const ROW_PIXELS = 26;
const ROWS_IN_VIEW = 10;
/** The number of extra rows that are rendered above and below the visible ones. */
const EXTRA_ROWS = 10;

interface Props {
  label: string;
  /** The headings of the columns, laid out like a row. */
  headings?: ComponentChildren;
  items: readonly number[];
  chosen: number;
  choose(item: number): void;
  show(item: number): ComponentChildren;
}

/** A virtual list, which renders only the rows in view. The arrow, Page, Home and End keys move the selection. */
export function Listbox({ label, headings, items, chosen, choose, show }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const id = useId();
  const [top, setTop] = useState(0);
  const position = items.indexOf(chosen);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element || items.length === 0) return;
    const wanted = Math.max(0, position) * ROW_PIXELS;
    element.scrollTop = Math.min(wanted, Math.max(element.scrollTop, wanted - (ROWS_IN_VIEW - 1) * ROW_PIXELS));
    setTop(element.scrollTop);
  }, [position, items]);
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
    choose(items[Math.max(0, Math.min(items.length - 1, position + steps[event.key]))]);
  };
  const first = Math.max(0, Math.floor(top / ROW_PIXELS) - EXTRA_ROWS);
  return (
    <>
      {headings && <div class="list-row list-headings">{headings}</div>}
      <div
        ref={box}
        class="listbox"
        role="listbox"
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={position >= 0 ? `${id}-${chosen}` : undefined}
        style={{ maxHeight: `${ROWS_IN_VIEW * ROW_PIXELS}px` }}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setTop(currentTarget.scrollTop)}
      >
        <div style={{ height: `${items.length * ROW_PIXELS}px` }}>
          {items.slice(first, first + ROWS_IN_VIEW + 2 * EXTRA_ROWS).map((item, at) => (
            // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list has the focus, and takes the keys
            <div
              key={item}
              id={`${id}-${item}`}
              class="list-row"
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
    </>
  );
}
