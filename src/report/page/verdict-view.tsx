import type { VNode } from "preact";
import { counted, formatCount } from "../../util/text.js";
import type { ShownFile, ShownFinding, ShownVerdict } from "../verdict.js";
import { sentence } from "./parts.js";

/** A list of more files than this is collapsed at first. */
const MAX_EXPANDED_FILES = 4;
const MAX_LISTED_FILES = 500;

type Show = (finding: ShownFinding) => void;

function FindingView({ finding, show }: { finding: ShownFinding; show: Show }): VNode {
  const { severity, rule, satellites, found, expected, diagnosis, circumstances, where, isDamage, row } = finding;
  return (
    <div class={`finding ${severity}`}>
      <details>
        <summary>
          <span class="tag">{severity}</span> <b>{rule}</b> {satellites.join(" ")}
          <span class="found">{found}</span>
        </summary>
        <p>
          {diagnosis && sentence(diagnosis)} Expected {expected}. {sentence(circumstances)}
        </p>
      </details>
      {(isDamage || row >= 0) && (
        <p>
          {isDamage && `The first damage is at ${where}. `}
          {row >= 0 && (
            <button type="button" class="link" onClick={() => show(finding)}>
              {isDamage ? "Show the next valid message" : "Show the message"}
            </button>
          )}
        </p>
      )}
    </div>
  );
}

export function VerdictView({ verdict, show }: { verdict: ShownVerdict; show: Show }): VNode {
  const { level, headline, count, findings, checked, unchecked, notCompared } = verdict;
  return (
    <header>
      <div class={`verdict ${level}`}>
        <h1>{headline}</h1>
        <p>{count}</p>
      </div>
      <div class="findings">
        {findings.map((finding) => (
          <FindingView key={finding} finding={finding} show={show} />
        ))}
        <details class="note">
          <summary>
            {checked.length} of {checked.length + unchecked.length} rules had something to check
          </summary>
          <p>Checked: {checked.join(", ")}.</p>
          {unchecked.map(({ rule, reason }) => (
            <p key={rule}>
              {rule} was not checked: {reason}.
            </p>
          ))}
          {notCompared.map((text) => (
            <p key={text}>Not compared: {text}.</p>
          ))}
        </details>
      </div>
    </header>
  );
}

export function FileList({ files }: { files: readonly ShownFile[] }): VNode {
  const list = (
    <ul class="files">
      {files.slice(0, MAX_LISTED_FILES).map((file) => (
        <li key={file}>
          <b>{file.name}</b> <span class="note">{file.facts}</span>
          {file.warnings.map((warning) => (
            <p key={warning} class="caution">
              {sentence(warning)}
            </p>
          ))}
        </li>
      ))}
      {files.length > MAX_LISTED_FILES && <li>and {formatCount(files.length - MAX_LISTED_FILES)} more</li>}
    </ul>
  );
  const withWarnings = files.filter(({ warnings }) => warnings.length > 0).length;
  if (files.length <= MAX_EXPANDED_FILES) return list;
  return (
    <details>
      <summary>
        {counted(files.length, "file")}
        {withWarnings > 0 && `, ${withWarnings} with a warning`}
      </summary>
      {list}
    </details>
  );
}
