import type { VNode } from "preact";
import { printable } from "../../util/text.js";
import { type Loaded, type Selection, selectionOf } from "./loaded.js";

function describe(item: Loaded, selection: Selection | null): string {
  if ("stored" in item) return "stored in this page";
  if (item.role === "log") return "log";
  if (item.role === "rinex")
    return selection?.against.length ? "RINEX to compare with" : "RINEX; add a log to compare with it";
  if (!selection) return "IERS table; add a log to compare with it";
  return selection.table === item.file ? "IERS table to compare with" : "not used: only the first IERS table is";
}

export function LoadedList({
  loaded,
  remove,
}: {
  loaded: readonly Loaded[];
  remove(item: Loaded): void;
}): VNode | null {
  if (loaded.length === 0) return null;
  const selection = selectionOf(loaded);
  return (
    <ul class="loaded" aria-label="Loaded files">
      {loaded.map((item) => (
        <li key={item}>
          <b>{printable(item.name)}</b> <span class="note">{describe(item, selection)}</span>{" "}
          <button type="button" class="link" aria-label={`Remove ${printable(item.name)}`} onClick={() => remove(item)}>
            Remove
          </button>
        </li>
      ))}
    </ul>
  );
}
