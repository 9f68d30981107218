import uPlot from "uplot";
import type { Series } from "../plot-data.js";
import { onThemeChange, themed } from "./theme.js";

export const NO_VALUE = "–";

export function axisStyle(): uPlot.Axis {
  const rule = { stroke: themed("rule"), width: 1 };
  const font = "12px system-ui";
  return { stroke: themed("muted"), grid: rule, ticks: { ...rule, size: 4 }, font, labelFont: font };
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

/** A range with a margin. It is at least `minWidth` wide, so that a constant is not magnified into noise. */
export function padded(min: number | null, max: number | null, minWidth: number): [number, number] {
  const middle = ((min ?? 0) + (max ?? 0)) / 2;
  const halfWidth = Math.max(minWidth / 2, 0.56 * ((max ?? 0) - (min ?? 0)));
  return [middle - halfWidth, middle + halfWidth];
}

export function line(label: string, stroke: uPlot.Series.Stroke, unit: string, decimals: number): uPlot.Series {
  return {
    label,
    stroke,
    width: 2,
    // An isolated value has no line, so it is drawn as a point.
    points: {
      show: false,
      size: 5,
      fill: stroke as string,
      filter: (plot, series) => isolatedIndexes(plot.data[series] as Series),
    },
    value: (_, value) => (value === null ? "" : `${value.toFixed(decimals)} ${unit}`),
  };
}

function isolatedIndexes(values: Series): number[] {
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

let plotsLifetime = new AbortController();

export function removePlots(): void {
  plotsLifetime.abort();
  plotsLifetime = new AbortController();
}

/** Draws a plot that fills the width of the element with this id. Does nothing if the page has no such element. */
export function draw(id: string, options: Omit<uPlot.Options, "width">, data: Series[]): void {
  const container = document.getElementById(id);
  if (!container) return;
  const { signal } = plotsLifetime;
  const markers: uPlot.Legend.Markers = {
    width: 2,
    dash: (plot, at) => (plot.series[at].dash?.length ? "dashed" : "solid"),
  };
  const sized = { ...options, legend: { ...options.legend, markers }, width: container.clientWidth };
  const plot = new uPlot(sized, data as uPlot.AlignedData, container);
  addEventListener("resize", () => plot.setSize({ width: container.clientWidth, height: options.height }), { signal });
  onThemeChange(() => plot.redraw(true, true), signal);
  signal.addEventListener("abort", () => plot.destroy());
}
