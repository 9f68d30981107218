import uPlot from "uplot";
import type { Series } from "../plot-data.js";
import { onThemeChange, themed } from "./theme.js";

export const NO_VALUE = "–";

export function axisStyle(): uPlot.Axis {
  const rule = { stroke: themed("rule"), width: 1 };
  return {
    stroke: themed("muted"),
    grid: rule,
    ticks: { ...rule, size: 4 },
    font: "12px system-ui",
    labelFont: "12px system-ui",
  };
}

/** An axis with as many decimals as its ticks need, and no wider than they are. */
export function numberAxis(label: string): uPlot.Axis {
  return {
    ...axisStyle(),
    label,
    labelSize: 18,
    size: (_plot, values) =>
      16 + 7 * Math.max(innerWidth < 600 ? 3 : 10, ...(values ?? []).map(({ length }) => length)),
    values: (_plot, ticks, _axis, _space, increment) => {
      const decimals =
        [0, 1, 2, 3, 4, 5, 6, 7, 8].find((each) => Math.abs(Number(increment.toFixed(each)) / increment - 1) < 1e-6) ??
        9;
      return ticks.map((tick) => tick.toFixed(decimals));
    },
  };
}

/** A range with a margin, and at least `narrowest` wide, so that a constant isn't blown up into noise. */
export function padded(least: number | null, most: number | null, narrowest: number): [number, number] {
  const middle = ((least ?? 0) + (most ?? 0)) / 2;
  const half = Math.max(narrowest / 2, 0.56 * ((most ?? 0) - (least ?? 0)));
  return [middle - half, middle + half];
}

export function line(label: string, stroke: uPlot.Series.Stroke, unit: string, decimals: number): uPlot.Series {
  return {
    label,
    stroke,
    width: 2,
    // A value with no neighbour has no line to show it.
    points: {
      show: false,
      size: 5,
      fill: stroke as string,
      filter: (plot, series) => loneValues(plot.data[series] as Series),
    },
    value: (_, value) => (value === null ? "" : `${value.toFixed(decimals)} ${unit}`),
  };
}

function loneValues(values: Series): number[] {
  return values.flatMap((value, at) =>
    value !== null && (values[at - 1] ?? values[at + 1] ?? null) === null ? at : [],
  );
}

/** Paints within the axes, leaving the canvas's settings as they were. */
export function inPlotArea(
  { ctx, bbox }: uPlot,
  paint: (ctx: CanvasRenderingContext2D, box: uPlot.BBox) => void,
): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  paint(ctx, bbox);
  ctx.restore();
}

let shown = new AbortController();

export function removePlots(): void {
  shown.abort();
  shown = new AbortController();
}

/** Draws into the element with that id, at its width, if the page has one. */
export function draw(id: string, options: Omit<uPlot.Options, "width">, data: Series[]): void {
  const holder = document.getElementById(id);
  if (!holder) return;
  const { signal } = shown;
  const markers: uPlot.Legend.Markers = {
    width: 2,
    dash: (plot, at) => (plot.series[at].dash?.length ? "dashed" : "solid"),
  };
  const sized = { ...options, legend: { ...options.legend, markers }, width: holder.clientWidth };
  const plot = new uPlot(sized, data as uPlot.AlignedData, holder);
  addEventListener("resize", () => plot.setSize({ width: holder.clientWidth, height: options.height }), { signal });
  onThemeChange(() => plot.redraw(true, true), signal);
  signal.addEventListener("abort", () => plot.destroy());
}
