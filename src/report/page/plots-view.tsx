import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { type IersSpread, spreadCells } from "../../iers/statistics.js";
import { systemOfName } from "../../messages/satellite.js";
import type { PageData } from "../analyse.js";
import type { PlotName } from "../plot-choice.js";
import { drawOrientation } from "./orientation.js";
import { Grid, Section } from "./parts.js";
import { removePlots } from "./plots.js";
import { TimePlots } from "./time-plot.js";

function AgainstIers({ spreads }: { spreads: readonly IersSpread[] }): VNode {
  if (spreads.length === 0) return <p class="note">The table doesn't cover these dates.</p>;
  const rows = spreads
    .map(spreadCells)
    .map(([system, , ...sizes]) => [system, ...[0, 2, 4].map((at) => `${sizes[at]} / ${sizes[at + 1]}`)]);
  return (
    <>
      <p class="note">Broadcast minus IERS values, over the periods of reception only.</p>
      <Grid headings={["RMS / largest", "UT1 (ms)", "xp (mas)", "yp (mas)"]} rows={rows} />
    </>
  );
}

export function PlotsView({ data: { curves, segments, plots, spreads } }: { data: PageData }): VNode | null {
  useEffect(() => {
    if (curves) drawOrientation(curves, new TimePlots(segments));
    return removePlots;
  }, [curves, segments]);
  if (!curves) return null;
  const plot = (name: PlotName): VNode | false => plots.includes(name) && <div class="plot" id={name} />;
  const hints = [
    segments.length > 1 && "Grey bars mark periods with no data, which are drawn shortened.",
    curves.uploads.length > 0 && "Dotted lines mark where another upload takes over.",
    curves.old && "The old method adds ΔUT1 to the current UTC, and is wrong by one second until the next upload.",
    "Drag to zoom, and double-click to go back.",
  ];
  const hasQzss = curves.satellites.some(([sat]) => systemOfName(sat) === "qzss");
  return (
    <>
      {plots.includes("ut1-utc") && (
        <Section title="UT1 over time">
          <p class="note">{hints.filter(Boolean).join(" ")}</p>
          {plot("ut1-utc")}
          {plot("ut1-gps")}
        </Section>
      )}
      {plots.includes("satellites") && (
        <Section title="Each satellite's UT1">
          <p class="note">
            Each satellite's UT1 minus the selected UT1, while its data is fresh. The band is the selected satellite's
            own bound.
            {hasQzss && " QZSS is dashed."}
          </p>
          {plot("satellites")}
        </Section>
      )}
      {plots.includes("pole") && (
        <Section title="Path of the pole">
          <p class="note">A line for each upload in use.</p>
          {plot("pole")}
        </Section>
      )}
      {spreads && (
        <Section title="Against the IERS">
          <AgainstIers spreads={spreads} />
          {plot("iers-ut1")}
          {plot("iers-pole")}
        </Section>
      )}
    </>
  );
}
