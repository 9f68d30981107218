import type uPlot from "uplot";
import type { Activity } from "../plot-data.js";
import { axisStyle, inPlotArea, NO_VALUE } from "./plots.js";
import { colourOfType, themed } from "./theme.js";
import type { TimePlots } from "./time-plot.js";

const LANE_PIXELS = 5;
/** In lanes: the space between rows, and the least that a row needs for its name. */
const ROW_GAP = 1.5;
const SHORTEST_ROW = 3;

/** A row for each satellite, and in it a lane for each type that it sends. */
export function drawActivity({ bins, satellites, types, lanes }: Activity, plots: TimePlots): void {
  let bottom = 0;
  const rows = satellites.map((name, row) => {
    const own = lanes.filter((lane) => lane[0] === row).sort((a, b) => a[1] - b[1]);
    const top = bottom + ROW_GAP / 2;
    bottom += Math.max(own.length, SHORTEST_ROW) + ROW_GAP;
    return { name, top, bottom, own: own.map(([, type, bits]) => ({ type, bytes: atob(bits) })) };
  });
  const isSent = (bytes: string, bin: number): boolean => ((bytes.charCodeAt(bin >> 3) >> (bin & 7)) & 1) === 1;
  const paint = (plot: uPlot): void =>
    inPlotArea(plot, (ctx, { left, width }) => {
      const edges = bins.map((bin) => bin.map((x) => Math.round(plot.valToPos(x, "x", true))));
      const down = (lane: number): number => Math.round(plot.valToPos(lane, "y", true));
      for (const row of rows) {
        ctx.fillStyle = themed("rule")();
        ctx.fillRect(left, down(row.bottom), width, devicePixelRatio);
        row.own.forEach(({ type, bytes }, lane) => {
          if (!plot.series[types.indexOf(type) + 1].show) return;
          const top = down(row.top + lane);
          const height = down(row.top + lane + 1) - down(row.top + lane) - 1;
          ctx.fillStyle = colourOfType(type);
          for (const [bin, [from, to]] of edges.entries())
            if (isSent(bytes, bin)) ctx.fillRect(from, top, Math.max(1, to - from), height);
        });
      }
    });
  const series = types.map(
    (type): uPlot.Series => ({
      label: `type ${type}`,
      stroke: colourOfType(type),
      fill: colourOfType(type),
      paths: () => null,
      points: { show: false },
      value(plot, _value, _series, bin): string {
        const row = rows.find((each) => plot.posToVal(plot.cursor.top ?? -1, "y") < each.bottom);
        return bin !== null && row?.own.some((each) => each.type === type && isSent(each.bytes, bin))
          ? row.name
          : NO_VALUE;
      },
    }),
  );
  const names: uPlot.Axis = {
    ...axisStyle(),
    size: innerWidth < 600 ? 40 : 104,
    splits: () => rows.map(({ top, bottom }) => (top + bottom - ROW_GAP / 2) / 2),
    values: () => satellites,
    filter: (_plot, splits) => splits,
    grid: { show: false },
    ticks: { show: false },
  };
  const options = {
    height: 60 + Math.max(50, LANE_PIXELS * bottom),
    series,
    axes: [names],
    scales: { y: { range: [0, bottom] as [number, number], dir: -1 as const } },
    cursor: { points: { show: false } },
    hooks: { draw: [paint], setCursor: [(plot: uPlot): void => plot.setLegend({ idx: plot.cursor.idx ?? undefined })] },
  };
  const middles = bins.map(([from, to]) => (from + to) / 2);
  plots.draw(
    "activity",
    options,
    middles,
    types.map(() => middles.map(() => 0)),
  );
}
