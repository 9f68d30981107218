import { PAGE_SCRIPT, PAGE_STYLE, WORKER_SCRIPT } from "../generated/page.js";
import { escapeMarkup } from "../util/text.js";
import type { Analysis, PageData } from "./analyse.js";
import { pageTitle } from "./title.js";

/** The content security policy lets the page run its own script and workers, but not fetch or send anything. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; form-action 'none'; base-uri 'none'";

/** Embeds JSON in a script element. Every "<" is escaped, so that text from the input cannot close the element. */
function jsonElement(id: string, json: string): string {
  return `<script type="application/json" id="${id}">${json.replaceAll("<", "\\u003c")}</script>`;
}

function noScriptSummary({ verdict, latest }: PageData): string {
  const lines = [
    verdict.count,
    ...verdict.findings.map(({ severity, rule, found }) => `${severity} ${rule}: ${found}`),
  ];
  if (typeof latest !== "string")
    lines.push(`UT1−UTC at ${latest.utc}: ${latest.ut1MinusUtc.toFixed(6)} s, ${latest.status}`);
  return `<h1>${verdict.headline}</h1>${lines.map((line) => `<p>${escapeMarkup(line)}</p>`).join("")}`;
}

/** Renders the page. Without an analysis it is empty, and waits for logs to be dropped on it. */
export function renderPage(analysis?: Analysis): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeMarkup(pageTitle(analysis?.data.files ?? []))}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<noscript>${analysis ? noScriptSummary(analysis.data) : ""}<p>The rest of this page needs JavaScript.</p></noscript>
<div id="app"></div>
${analysis ? `${jsonElement("data", JSON.stringify(analysis.data))}\n${jsonElement("snapshot", analysis.snapshot)}` : ""}
<script type="text/plain" id="worker">${WORKER_SCRIPT}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}
