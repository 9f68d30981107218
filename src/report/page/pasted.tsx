import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { describeCheck } from "../../explain/explain-text.js";
import { titleOf } from "../../explain/summarise.js";
import { formatCount } from "../../util/text.js";
import { Listbox } from "./listbox.js";
import { MessageView } from "./message-view.js";
import { Failure, Section } from "./parts.js";
import { useJob } from "./worker-client.js";

/** The messages in a pasted text, as `cnav explain` finds them. */
export function Pasted({ text }: { text: string }): VNode | null {
  const answer = useJob("explain", text);
  const [wanted, choose] = useState(0);
  if (!answer) return null;
  if (answer instanceof Error) return <Failure text={answer.message} />;
  const { shown, count } = answer;
  const chosen = Math.min(wanted, shown.length - 1);
  const message = shown[chosen];
  const line = (at: number): VNode => (
    <span>
      {titleOf(shown[at])}
      {shown[at].check === "bad" && <b> damaged</b>}
    </span>
  );
  return (
    <Section title={count === 1 ? "The pasted message" : `${formatCount(count)} pasted messages`} id="pasted">
      {count > shown.length && (
        <p class="note">The first {shown.length} are shown. Choose the log as a file to see more.</p>
      )}
      {count > 1 && (
        <Listbox label="Pasted messages" items={[...shown.keys()]} chosen={chosen} choose={choose} show={line} />
      )}
      {message.check === "bad" && <Failure text={describeCheck(message)} />}
      <MessageView
        message={message}
        suspectBits={message.suspectBits}
        remark={`Read as ${message.form}. ${message.check === "bad" ? "" : describeCheck(message)}`}
      />
    </Section>
  );
}
