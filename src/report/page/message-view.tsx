import { Fragment, type VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { bitRangeOf, changedFields, type ExplainedField, explainMessage, shownValue } from "../../explain/fields.js";
import { titleOf } from "../../explain/summarise.js";
import type { Message } from "../../messages/records.js";
import { formatGps } from "../../time/gps-time.js";
import { isNamed } from "../faulty-fields.js";
import type { ShownFinding } from "../verdict.js";
import { sentence } from "./parts.js";

/** The number of colours that consecutive fields cycle through. */
const COLOURS = 6;

interface Props {
  message: Message;
  /** The previous message on the same topic, for marking the fields that changed. */
  earlier?: Message;
  /** The numbers, counted from 1, of the bits that may be wrong. */
  suspectBits?: readonly number[];
  remark: string;
  /** The findings on this message. Each is shown under its first faulty field, or else above the fields. */
  findings?: readonly ShownFinding[];
  /** The finding to bring into view. A new object does so again. */
  linked?: { readonly finding: ShownFinding } | null;
}

function FindingNote({ finding, isLinked }: { finding: ShownFinding; isLinked: boolean }): VNode {
  const { severity, rule, found, expected, diagnosis, where, isDamage } = finding;
  return (
    <p class={`finding-note ${severity}`} tabIndex={-1} data-linked={isLinked || undefined}>
      <span class="tag">{severity}</span> <b>{rule}</b> {isDamage && `before this message, at ${where}: `}
      {found}. Expected {expected}. {diagnosis && sentence(diagnosis)}
    </p>
  );
}

/** Shows a message's 300 bits beside its fields. Hovering over a bit or a field highlights both. */
export function MessageView({ message, earlier, suspectBits = [], remark, findings = [], linked }: Props): VNode {
  const [highlighted, setHighlighted] = useState(0);
  const fields = useMemo(() => explainMessage(message), [message]);
  const changed = new Set((earlier ? changedFields(message, earlier) : []).map(({ start }) => start));
  const article = useRef<HTMLElement>(null);
  const firstFaulty = ({ fields: names }: ShownFinding) => fields.find(({ name }) => isNamed(name, names));
  // Only a click on a finding scrolls the page; choosing another message does not.
  useEffect(() => {
    if (linked) setHighlighted(firstFaulty(linked.finding)?.start ?? 0);
    const note = linked && article.current?.querySelector<HTMLElement>("[data-linked]");
    note?.scrollIntoView({ block: "center" });
    note?.focus({ preventScroll: true });
  }, [linked]);
  const faultyNames = findings.flatMap((finding) => finding.fields);
  const notesUnder = (field: ExplainedField | undefined): VNode[] =>
    findings
      .filter((finding) => firstFaulty(finding) === field)
      .map((finding) => <FindingNote key={finding} finding={finding} isLinked={finding === linked?.finding} />);
  const fieldProps = ({ name, start }: ExplainedField, at: number) => ({
    class: [
      name === "reserved" ? "reserved" : `colour-${at % COLOURS}`,
      start === highlighted && "highlighted",
      changed.has(start) && "changed",
      isNamed(name, faultyNames) && "faulty",
    ]
      .filter(Boolean)
      .join(" "),
    // Scrolling a field under a resting pointer counts as entering it, but not as a move.
    onPointerMove: () => setHighlighted(start),
    onPointerDown: () => setHighlighted(start),
  });
  const activeField = fields.find(({ start }) => start === highlighted);
  const changes = !earlier
    ? ""
    : changed.size > 0
      ? ` ● marks the fields that changed since ${formatGps(earlier)}.`
      : ` Its content is the same as at ${formatGps(earlier)}.`;
  return (
    <article class="message" ref={article}>
      <h3>{titleOf(message)}</h3>
      <p class="note">
        {remark}
        {changes}
      </p>
      {notesUnder(undefined)}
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
              <Fragment key={field.start}>
                <tr {...fieldProps(field, at)}>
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
                {notesUnder(field).length > 0 && (
                  <tr>
                    <td colSpan={3}>{notesUnder(field)}</td>
                  </tr>
                )}
              </Fragment>
            ))}
          </tbody>
        </table>
      </div>
    </article>
  );
}
