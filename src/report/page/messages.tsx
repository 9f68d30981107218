import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { summarise, summariseChanges } from "../../explain/summarise.js";
import { definitionOf } from "../../messages/catalogue.js";
import type { Message } from "../../messages/records.js";
import { systemOfName } from "../../messages/satellite.js";
import { calendarTime } from "../../time/calendar.js";
import { formatGps, type GpsTime, secondsBetween, WEEK } from "../../time/gps-time.js";
import { counted, formatCount, printable } from "../../util/text.js";
import type { PageData } from "../analyse.js";
import { MAX_ROWS, MAX_ROWS_WITH_REPEATS, type MessageList, messageIn, type Row } from "../message-list.js";
import type { ShownFinding } from "../verdict.js";
import { Listbox } from "./listbox.js";
import { MessageView } from "./message-view.js";
import { Failure, Section } from "./parts.js";
import { useJob } from "./worker-client.js";

const NO_FILTER = { sat: "", type: "", from: "", to: "", changesOnly: false };

/** The row's time minus `time`, in seconds. A row with no week is taken to be in the week of `time`. */
function secondsAfter([, week, tow]: Row, time: GpsTime): number {
  return secondsBetween(time, { week: week ?? time.week, tow });
}

function describeOmitted({ repeatsLeftOut, newLeftOut }: MessageList): string {
  if (repeatsLeftOut + newLeftOut === 0) return "";
  const repeats = `After the first ${formatCount(MAX_ROWS_WITH_REPEATS)} messages, ${counted(repeatsLeftOut, "repeat")} of a content already listed are left out.`;
  return newLeftOut === 0
    ? repeats
    : `${repeats} So are ${formatCount(newLeftOut)} changed messages, past the limit of ${formatCount(MAX_ROWS)}; cnav decode lists them all.`;
}

/** The finding that the user clicked. Each click makes a new object, to rerun the effects. */
export type Linked = { readonly finding: ShownFinding } | null;

const HEADINGS = (
  <>
    <span class="when">GPS time</span>
    <span>sat</span>
    <span class="signal">signal</span>
    <span>type</span>
    <span>content</span>
  </>
);

/** Each type in the list, with its name. A number may have a name on one system only. */
function namedTypes({ contents }: MessageList): [value: number, text: string][] {
  const names = new Map<number, string>();
  for (const [sat, , type] of contents) {
    const { known, name } = definitionOf(type, systemOfName(sat));
    if (known || !names.has(type)) names.set(type, name);
  }
  return [...names].sort(([a], [b]) => a - b).map(([type, name]) => [type, `${type}: ${name}`]);
}

export function Messages({ data, linked }: { data: PageData; linked: Linked }): VNode {
  const { messages: list, convention, files } = data;
  const { rows, contents, origins } = list;
  const [filter, setFilter] = useState(NO_FILTER);
  const [wanted, choose] = useState(0);
  // The message view scrolls to the finding. It is told only once, when the finding's message has been chosen.
  const [target, setTarget] = useState<Linked>(null);
  useLayoutEffect(() => {
    if (!linked) return;
    const { row } = linked.finding;
    setFilter({ ...NO_FILTER, sat: contents[rows[row][0]][0] });
    choose(row);
    setTarget(linked);
  }, [linked, contents, rows]);

  const [from, to] = [useJob("toGps", filter.from), useJob("toGps", filter.to)];
  const shown = useMemo(() => {
    // The worker's answer lags behind the text, so a box that has just been cleared must not count.
    const [earliest, latest] = [filter.from && from, filter.to && to].map((time) =>
      time instanceof Error ? null : time,
    );
    const passes = (row: Row): boolean => {
      const [sat, , type] = contents[row[0]];
      if ((filter.sat && sat !== filter.sat) || (filter.type && type !== Number(filter.type))) return false;
      if (filter.changesOnly && !row[4]) return false;
      return !(earliest && secondsAfter(row, earliest) < 0) && !(latest && secondsAfter(row, latest) > 0);
    };
    return [...rows.keys()].filter((at) => passes(rows[at]));
  }, [rows, contents, filter, from, to]);
  const sats = useMemo(() => [...new Set(contents.map(([sat]) => sat))].sort(), [contents]);
  const types = useMemo(() => namedTypes(list), [list]);

  const messageAt = (row: number): Message => messageIn(list, row, convention);
  const earlierOf = (row: number): Message | undefined => (rows[row][3] < 0 ? undefined : messageAt(rows[row][3]));
  const line = (row: number): VNode => {
    const message = messageAt(row);
    const earlier = rows[row][4] ? earlierOf(row) : undefined;
    return (
      <>
        <span class="when">{formatGps(message)}</span>
        <span>{message.sat}</span>
        <span class="signal">{message.signal}</span>
        <span>{message.type}</span>
        <span>
          {printable(summarise(message))} <b>{earlier && summariseChanges(message, earlier)}</b>
        </span>
      </>
    );
  };
  const describeLocation = (row: number): string => {
    const [, week, tow, , , origin, at] = rows[row];
    const [file, unit] = origins[origin];
    const date = tow < WEEK && calendarTime({ week, tow })?.replace("T", " ");
    return `${date ? `It ends at ${date} GPS time, and is` : "It is"} at ${unit} ${at}${files.length > 1 ? ` of ${files[file].name}` : ""}.`;
  };
  const chosen = shown.includes(wanted) ? wanted : shown[0];
  const changeFilter = (changed: typeof filter): void => {
    setFilter(changed);
    setTarget(null);
  };
  const clearFilters = (): void => {
    changeFilter(NO_FILTER);
    // The button disappears, so the focus needs another place.
    document.querySelector<HTMLElement>("#messages select")?.focus();
  };
  const bindFilter = (key: "sat" | "type" | "from" | "to") => ({
    value: filter[key],
    onInput: (event: Event) => changeFilter({ ...filter, [key]: (event.target as HTMLInputElement).value }),
  });
  const dropdown = (label: string, key: "sat" | "type", options: readonly [string | number, string][]): VNode => (
    <label>
      {label}{" "}
      <select {...bindFilter(key)}>
        <option value="">all</option>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <Section title="Messages" id="messages">
      <div class="filters">
        {dropdown(
          "Satellite",
          "sat",
          sats.map((sat) => [sat, sat]),
        )}
        {dropdown("Type", "type", types)}
        <label>
          From <input placeholder="week:seconds" {...bindFilter("from")} />
        </label>
        <label>
          To <input placeholder="or ISO 8601" {...bindFilter("to")} />
        </label>
        <label>
          <input
            type="checkbox"
            checked={filter.changesOnly}
            onChange={() => changeFilter({ ...filter, changesOnly: !filter.changesOnly })}
          />{" "}
          Changes only
        </label>
        <output class="note">
          {formatCount(shown.length)} of {formatCount(rows.length)}
        </output>
      </div>
      {[from, to].map((time) => time instanceof Error && <Failure key={time.message} text={time.message} />)}
      <p class="note">{describeOmitted(list)}</p>
      {chosen === undefined ? (
        <p>
          No message matches these filters.{" "}
          <button type="button" onClick={clearFilters}>
            Show all messages
          </button>
        </p>
      ) : (
        <>
          <Listbox label="Messages" headings={HEADINGS} items={shown} chosen={chosen} choose={choose} show={line} />
          <MessageView
            message={messageAt(chosen)}
            earlier={earlierOf(chosen)}
            remark={describeLocation(chosen)}
            findings={data.verdict.findings.filter(({ row }) => row === chosen)}
            linked={target}
          />
        </>
      )}
    </Section>
  );
}
