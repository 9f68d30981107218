import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { bitRangeOf, changedFields, type ExplainedField, explainMessage, shownValue } from "../../explain/fields.js";
import { titleOf } from "../../explain/summarise.js";
import type { Message } from "../../messages/records.js";
import { formatGps } from "../../time/gps-time.js";

/** The number of colours that consecutive fields cycle through. */
const COLOURS = 6;

interface Props {
  message: Message;
  /** The previous message on the same topic, for marking the fields that changed. */
  earlier?: Message;
  /** The numbers, counted from 1, of the bits that may be wrong. */
  suspectBits?: readonly number[];
  remark: string;
}

/** Shows a message's 300 bits beside its fields. Hovering over a bit or a field highlights both. */
export function MessageView({ message, earlier, suspectBits = [], remark }: Props): VNode {
  const [highlighted, setHighlighted] = useState(0);
  const fields = useMemo(() => explainMessage(message), [message]);
  const changed = new Set((earlier ? changedFields(message, earlier) : []).map(({ start }) => start));
  const fieldProps = ({ name, start }: ExplainedField, at: number) => ({
    class: [
      name === "reserved" ? "reserved" : `colour-${at % COLOURS}`,
      start === highlighted && "highlighted",
      changed.has(start) && "changed",
    ]
      .filter(Boolean)
      .join(" "),
    onPointerEnter: () => setHighlighted(start),
  });
  const activeField = fields.find(({ start }) => start === highlighted);
  const changes = !earlier
    ? ""
    : changed.size > 0
      ? ` ● marks the fields that changed since ${formatGps(earlier)}.`
      : ` Its content is the same as at ${formatGps(earlier)}.`;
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
                  {...fieldProps(field, at)}
                  data-suspect={suspectBits.includes(field.start + offset) || undefined}
                >
                  {bit}
                </span>
              )),
            )}
          </div>
          <p class="field-detail">
            {activeField ? (
              <>
                <b>{activeField.name}</b> · bits {bitRangeOf(activeField)}{" "}
                {shownValue(activeField) && `· ${shownValue(activeField)}`}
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
              <tr key={field.start} {...fieldProps(field, at)}>
                <th>
                  <button type="button" onFocus={() => setHighlighted(field.start)}>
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
