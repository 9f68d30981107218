import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { summarise, summariseChanges } from "../../explain/summarise.js";
import type { Message } from "../../messages/records.js";
import { calendarTime } from "../../time/calendar.js";
import { formatGps, type GpsTime, secondsBetween, WEEK } from "../../time/gps-time.js";
import { counted, formatCount, printable } from "../../util/text.js";
import type { PageData } from "../analyse.js";
import { MAX_IN_FULL, MAX_LISTED, type MessageList, messageIn, type Row } from "../message-list.js";
import { useAnswer } from "./helper.js";
import { Listbox } from "./listbox.js";
import { MessageView } from "./message-view.js";
import { Failure, Section } from "./parts.js";

const NO_FILTER = { sat: "", type: "", from: "", to: "", changesOnly: false };

/** How far a row lies after a time. One with no week goes by its second of the week. */
function secondsAfter([, week, tow]: Row, time: GpsTime): number {
  return secondsBetween(time, { week: week ?? time.week, tow });
}

function leftOut({ repeatsLeftOut, newLeftOut }: MessageList): string {
  if (repeatsLeftOut + newLeftOut === 0) return "";
  const repeats = `After the first ${formatCount(MAX_IN_FULL)} messages, ${counted(repeatsLeftOut, "repeat")} of a content already listed are left out.`;
  return newLeftOut === 0
    ? repeats
    : `${repeats} So are ${formatCount(newLeftOut)} that say something new, past the limit of ${formatCount(MAX_LISTED)}; cnav decode lists them all.`;
}

/** `linked` is the row that a finding has led to. It is a new object at each click. */
export function Messages({ data, linked }: { data: PageData; linked: { row: number } | null }): VNode {
  const { messages: list, convention, files } = data;
  const { rows, contents, origins } = list;
  const [filter, setFilter] = useState(NO_FILTER);
  const [wanted, choose] = useState(0);
  useEffect(() => {
    if (!linked) return;
    setFilter({ ...NO_FILTER, sat: contents[rows[linked.row][0]][0] });
    choose(linked.row);
    document.getElementById("messages")?.scrollIntoView();
    document.querySelector<HTMLElement>("#messages .listbox")?.focus({ preventScroll: true });
  }, [linked, contents, rows]);

  const [from, to] = [useAnswer("toGps", filter.from), useAnswer("toGps", filter.to)];
  const shown = useMemo(() => {
    const [earliest, latest] = [from, to].map((time) => (time instanceof Error ? null : time));
    const passes = (row: Row): boolean => {
      const [sat, , type] = contents[row[0]];
      if ((filter.sat && sat !== filter.sat) || (filter.type && type !== Number(filter.type))) return false;
      if (filter.changesOnly && !row[4]) return false;
      return !(earliest && secondsAfter(row, earliest) < 0) && !(latest && secondsAfter(row, latest) > 0);
    };
    return [...rows.keys()].filter((at) => passes(rows[at]));
  }, [rows, contents, filter, from, to]);
  const [sats, types] = useMemo(
    () => [
      [...new Set(contents.map(([sat]) => sat))].sort(),
      [...new Set(contents.map(([, , type]) => type))].sort((a, b) => a - b),
    ],
    [contents],
  );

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
  const remarkOn = (row: number): string => {
    const [, week, tow, , , origin, at] = rows[row];
    const [file, unit] = origins[origin];
    const date = tow < WEEK && calendarTime({ week, tow })?.replace("T", " ");
    return `${date ? `It ends at ${date} GPS time, and is` : "It is"} at ${unit} ${at}${files.length > 1 ? ` of ${files[file].name}` : ""}.`;
  };
  const chosen = shown.includes(wanted) ? wanted : shown[0];
  const edit = (key: "sat" | "type" | "from" | "to") => ({
    value: filter[key],
    onInput: (event: Event) => setFilter({ ...filter, [key]: (event.target as HTMLInputElement).value }),
  });
  return (
    <Section title="Messages" id="messages">
      <div class="filters">
        <label>
          Satellite{" "}
          <select {...edit("sat")}>
            <option value="">all</option>
            {sats.map((sat) => (
              <option key={sat}>{sat}</option>
            ))}
          </select>
        </label>
        <label>
          Type{" "}
          <select {...edit("type")}>
            <option value="">all</option>
            {types.map((type) => (
              <option key={type}>{type}</option>
            ))}
          </select>
        </label>
        <label>
          From <input placeholder="week:seconds" {...edit("from")} />
        </label>
        <label>
          To <input placeholder="or ISO 8601" {...edit("to")} />
        </label>
        <label>
          <input
            type="checkbox"
            checked={filter.changesOnly}
            onChange={() => setFilter({ ...filter, changesOnly: !filter.changesOnly })}
          />{" "}
          Changes only
        </label>
        <output class="note">
          {formatCount(shown.length)} of {formatCount(rows.length)}
        </output>
      </div>
      {[from, to].map((time) => time instanceof Error && <Failure key={time.message} text={time.message} />)}
      <p class="note">{leftOut(list)}</p>
      <Listbox label="Messages" items={shown} chosen={chosen} choose={choose} show={line} />
      {chosen !== undefined && (
        <MessageView message={messageAt(chosen)} earlier={earlierOf(chosen)} remark={remarkOn(chosen)} />
      )}
    </Section>
  );
}
