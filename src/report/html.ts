import { leapSecondsIn } from "../eop/answers.js";
import { type EopResult, uncertaintyOf } from "../eop/evaluate.js";
import { refusalsIn } from "../eop/refusals.js";
import type { EopStore } from "../eop/store.js";
import { foldedReasons } from "../fold.js";
import { PAGE_SCRIPT, PAGE_STYLE } from "../generated/page.js";
import { VERSION } from "../generated/version.js";
import { type IersSpread, spreadCells } from "../iers/statistics.js";
import type { FileSummary } from "../input/summary.js";
import type { MessageOf } from "../messages/records.js";
import { systemOfName } from "../messages/satellite.js";
import { isoDate } from "../time/calendar.js";
import { formatGps } from "../time/gps-time.js";
import type { Validation } from "../validate/findings.js";
import { element, note, plot, section, table } from "./markup.js";
import type { Curves, PlotData } from "./plot-data.js";
import { fileList, shortNames, verdict } from "./verdict.js";

export interface PageContent {
  readonly files: readonly FileSummary[];
  readonly store: EopStore;
  readonly validation: Validation;
  readonly latest: EopResult | null;
  readonly texts: readonly MessageOf<15 | 36>[];
  readonly plots: PlotData;
  /** Null without an IERS table. */
  readonly spreads: readonly IersSpread[] | null;
}

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

function resultTiles(result: EopResult): string[][] {
  const { ut1MinusUtc, xp, yp, status, sat, age, agreeing } = result;
  const { ut1, pole } = uncertaintyOf(result);
  const others = agreeing > 1 ? `${agreeing} satellites agree` : "no other satellite bears it out";
  return [
    [`UT1−UTC at the end: ${status}`, `${ut1MinusUtc.toFixed(6)} s ± ${(1000 * ut1).toFixed(1)} ms`],
    ["Pole at the end", `x ${xp.toFixed(5)}″, y ${yp.toFixed(5)}″ ± ${(1000 * pole).toFixed(0)} mas`],
    ["From", `${sat}, uploaded ${(age / 3600).toFixed(1)} h before; ${others}`],
  ];
}

function figures({ store, latest }: PageContent): string {
  const shown = [
    ...(latest ? resultTiles(latest) : []),
    ...leapSecondsIn(store).map(({ day, before, after }) => [
      "Leap second",
      `${after > before ? "Added" : "Removed"} at the end of ${isoDate(day - 1)}`,
    ]),
  ];
  const cards = shown.map(([name, value]) => `<div>${element("dt", name)}${element("dd", value)}</div>`).join("");
  return [
    cards && `<dl>${cards}</dl>`,
    ...foldedReasons(latest?.notices ?? []).map(({ message }) => element("p", message, "notice")),
  ].join("\n");
}

function againstIers({ iers }: Curves, spreads: readonly IersSpread[]): string {
  if (iers.length === 0) return section("Against the IERS", note("The table doesn't cover these dates."));
  const rows = spreads
    .map(spreadCells)
    .map(([system, , ...sizes]) => [system, ...[0, 2, 4].map((at) => `${sizes[at]} / ${sizes[at + 1]}`)]);
  return section(
    "Against the IERS",
    note(
      `The broadcast less the IERS's table, over the time received only.${iers.some(({ system }) => system === "QZSS") ? " QZSS is dashed." : ""}`,
    ),
    table(["RMS / largest", "UT1 (ms)", "xp (mas)", "yp (mas)"], rows),
    plot("iers-ut1"),
    plot("iers-pole"),
  );
}

function orientation({ plots: { curves, segments }, store, spreads }: PageContent): string[] {
  const unused = foldedReasons(refusalsIn(store)).map(({ message }) => note(`${message}.`));
  if (!curves) return [section("UT1", element("p", "There is no usable pair of types 32 and 33."), ...unused)];
  const hints = [
    segments.length > 1 && "Grey bars stand for time with no data, which is cut short.",
    curves.uploads.length > 0 && "Dotted lines mark where another upload takes over.",
    curves.old && "The old method adds ΔUT1 to the current UTC, and is a second wrong until the next upload.",
    "Drag to zoom, and double-click to go back.",
  ];
  const systems = new Set(curves.satellites.map(([sat]) => systemOfName(sat)));
  const qzss = systems.size > 1 ? " QZSS is dashed; where GPS agrees and is fresh, GPS is used." : "";
  const drawn = new Set(curves.satellites.map(([sat]) => sat));
  const stale = [...new Set(store.pairs().map(({ sat }) => sat))].filter((sat) => !drawn.has(sat)).sort();
  const hasStep = curves.leaps.length > 0 || new Set(store.pairs().map(({ utc }) => utc.deltaTLs)).size > 1;
  return [
    section("UT1", note(hints.filter(Boolean).join(" ")), plot("ut1-utc"), hasStep ? plot("ut1-gps") : ""),
    section(
      "Each satellite's UT1",
      note(`Less the one in use. The band is that one's bound.${qzss}`),
      plot("satellites"),
      stale.length > 0 ? note(`Not drawn, being too far from its EOP epoch or upload: ${stale.join(" ")}.`) : "",
      ...unused,
    ),
    section("Path of the pole", note("A line for each upload in use."), plot("pole")),
    spreads ? againstIers(curves, spreads) : "",
  ];
}

export function renderPage(content: PageContent): string {
  const { files, plots, texts, validation } = content;
  const title = `CNAV report: ${shortNames(files)[0]}${files.length > 1 ? ` and ${files.length - 1} more` : ""}`;
  const sent = texts.map((each) => [each.sat, formatGps(each), each.type, each.page, each.text]);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
${element("title", title)}
<style>${PAGE_STYLE}</style>
</head>
<body>
${element("p", "CNAV report", "kicker")}
${verdict(validation, files)}
${fileList(files)}
${figures(content)}
${orientation(content).join("\n")}
${plots.activity ? section("Who sent what when", note("A row for each satellite, with a lane for each message type."), plot("activity")) : ""}
${sent.length > 0 ? section("Broadcast text", table(["Satellite", "First at", "Type", "Page", "Text"], sent)) : ""}
${element("footer", `l5-cnav ${VERSION}. Plots by uPlot.`)}
<script type="application/json" id="data">${JSON.stringify(plots).replaceAll("<", "\\u003c")}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}
