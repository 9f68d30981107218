import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { bitRangeOf, changedFields, type ExplainedField, explainMessage, shownValue } from "../../explain/fields.js";
import { titleOf } from "../../explain/summarise.js";
import type { Message } from "../../messages/records.js";
import { formatGps } from "../../time/gps-time.js";

/** Neighbouring fields take so many colours in turn. */
const COLOURS = 6;

interface Props {
  message: Message;
  /** The last message on the same topic, to mark what has changed. */
  earlier?: Message;
  /** Bits, from 1, that may be wrong. */
  suspectBits?: readonly number[];
  remark: string;
}

/** A message's 300 bits beside its fields. Pointing at either lights the other. */
export function MessageView({ message, earlier, suspectBits = [], remark }: Props): VNode {
  const [lit, setLit] = useState(0);
  const fields = useMemo(() => explainMessage(message), [message]);
  const changed = new Set((earlier ? changedFields(message, earlier) : []).map(({ start }) => start));
  const marked = ({ name, start }: ExplainedField, at: number) => ({
    class: [
      name === "reserved" ? "reserved" : `colour-${at % COLOURS}`,
      start === lit && "lit",
      changed.has(start) && "changed",
    ]
      .filter(Boolean)
      .join(" "),
    onPointerEnter: () => setLit(start),
  });
  const litField = fields.find(({ start }) => start === lit);
  const changes = !earlier
    ? ""
    : changed.size > 0
      ? ` Marked ●: what has changed since ${formatGps(earlier)}.`
      : ` It says the same as at ${formatGps(earlier)}.`;
  return (
    <article class="message">
      <h3>{titleOf(message)}</h3>
      <p class="note">
        {remark}
        {changes}
      </p>
      <div class="side-by-side">
        <div class="bit-panel">
          <div class="bits" role="img" aria-label={`The 300 bits, in hex ${message.hex}`}>
            {fields.flatMap((field, at) =>
              [...field.bits].map((bit, offset) => (
                <span
                  key={field.start + offset}
                  {...marked(field, at)}
                  data-suspect={suspectBits.includes(field.start + offset) || undefined}
                >
                  {bit}
                </span>
              )),
            )}
          </div>
          <p class="pointed">
            {litField ? (
              <>
                <b>{litField.name}</b> · bits {bitRangeOf(litField)}{" "}
                {shownValue(litField) && `· ${shownValue(litField)}`}
              </>
            ) : (
              <span class="note">Point at a bit or a field.</span>
            )}
          </p>
          <p class="note hex">{message.hex}</p>
        </div>
        <table class="fields">
          <thead>
            <tr>
              <th>field</th>
              <th>bits</th>
              <th>value and meaning</th>
            </tr>
          </thead>
          <tbody>
            {fields.map((field, at) => (
              <tr key={field.start} {...marked(field, at)}>
                <th>
                  <button type="button" onFocus={() => setLit(field.start)}>
                    {field.name.replace(/^\w+Corrections/, "")}
                  </button>
                </th>
                <td>{bitRangeOf(field)}</td>
                <td>
                  {shownValue(field)} <span class="note">{field.meaning && `· ${field.meaning}`}</span>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </article>
  );
}
