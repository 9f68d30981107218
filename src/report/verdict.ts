import type { FileSummary } from "../input/summary.js";
import { counted, escapeMarkup, grouped } from "../text.js";
import { calendarTime } from "../time/calendar.js";
import { formatGps, type MessageTime } from "../time/gps-time.js";
import type { Validation } from "../validate/findings.js";
import { type FoldedFinding, folded, verdictOf } from "../validate/wording.js";
import { element } from "./markup.js";

// The top of the page: the verdict, its findings, and the files that they are in.

/** Names without their folders, or with just enough of those to tell them apart. */
export function shortNames(files: readonly FileSummary[]): string[] {
  const names = files.map(({ file }) => file.replace(/^(?:[a-z]:)?(?:[^<>\\/]*[\\/])+/i, ""));
  return names.map((name, at) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : files[at].file.split(/[\\/]/).slice(-2).join("/"),
  );
}

function finding(fault: FoldedFinding, files: readonly FileSummary[]): string {
  const { severity, rule, satellites, count, found, expected, sat, week, tow, file, unit, at } = fault;
  const place = `${files.length > 1 ? `file ${files.findIndex((each) => each.file === file) + 1}, ` : ""}${unit} ${at}`;
  const first = [satellites.length > 1 && sat, tow !== null && formatGps({ week, tow }), place]
    .filter(Boolean)
    .join(", ");
  const heading = [element("span", severity, "tag"), element("b", rule), escapeMarkup(satellites.join(" "))].join(" ");
  const facts = `${count > 1 ? `${grouped(count)} times; first at` : "At"} ${first}.`;
  return `<details class="${severity}"><summary>${heading}${element("span", found, "found")}</summary>${element("p", `Expected ${expected}. ${facts}`)}</details>`;
}

export function verdict(validation: Validation, files: readonly FileSummary[]): string {
  const { ok, findings, messages, checked, unchecked } = validation;
  const [mood, words] = !ok
    ? ["error", "This broadcast has faults"]
    : findings.length > 0
      ? ["warning", "No errors, but some warnings"]
      : ["sound", "No fault was found"];
  const coverage = [
    element("summary", `${checked.length} of ${checked.length + unchecked.length} rules had something to check`),
    element("p", `Checked: ${checked.join(", ")}.`),
    ...unchecked.map(({ rule, reason }) => element("p", `Not ${rule}: ${reason}.`)),
  ];
  return `<header><div class="verdict ${mood}">${element("h1", words)}${element("p", `${verdictOf(validation)} in ${counted(messages, "message")}`)}</div>
<div class="findings">${folded(findings)
    .map((fault) => finding(fault, files))
    .join("\n")}<details class="note">${coverage.join("")}</details></div></header>`;
}

/** So many are listed in the open. */
const FEW_FILES = 6;

export function fileList(files: readonly FileSummary[]): string {
  const names = shortNames(files);
  const when = (time: MessageTime | null): string =>
    calendarTime(time ?? { week: null, tow: 0 })
      ?.replace("T", " ")
      .slice(0, -3) ?? "";
  const items = files.map(({ format, messages, rejected, first, last, satellites }, at) => {
    const facts = [
      format ?? "not recognised",
      counted(messages, "message"),
      rejected > 0 && `${grouped(rejected)} rejected`,
      when(first) && `${when(first)} to ${when(last)}`,
      satellites.join(" "),
    ];
    return `<li>${element("b", names[at])} ${element("span", facts.filter(Boolean).join(" · "), "note")}</li>`;
  });
  const list = files.length > 1 ? `<ol class="files">${items.join("\n")}</ol>` : `<ul class="files">${items[0]}</ul>`;
  return files.length > FEW_FILES
    ? `<details>${element("summary", counted(files.length, "file"))}${list}</details>`
    : list;
}
