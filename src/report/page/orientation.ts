import type uPlot from "uplot";
import type { Curves, Series } from "../plot-data.js";
import { draw, inPlotArea, line, numberAxis, padded } from "./plots.js";
import { colourOfNumber, themed } from "./theme.js";
import type { TimePlots } from "./time-plot.js";

const [BLUE, AMBER, GREEN, RED] = ["blue", "amber", "green", "red"].map(themed);
const DASH = [7, 4];
/** With more marks than this, they would cover the curve. */
const MAX_MARKS = 40;

type Line = [uPlot.Series, Series];

function drawMarks(plot: uPlot, positions: number[], colour: string, dash: number[], label = ""): void {
  inPlotArea(plot, (ctx, { left, top, width, height }) => {
    const shown = positions.map((x) => plot.valToPos(x, "x", true)).filter((x) => x >= left && x <= left + width);
    Object.assign(ctx, { strokeStyle: colour, fillStyle: colour, lineWidth: devicePixelRatio });
    ctx.font = `${12 * devicePixelRatio}px system-ui`;
    ctx.setLineDash(dash.map((length) => length * devicePixelRatio));
    for (const x of shown.length <= MAX_MARKS ? shown : []) {
      ctx.beginPath();
      ctx.moveTo(x, top);
      ctx.lineTo(x, top + height);
      ctx.stroke();
      const side = x - left < width / 3 ? 1 : -1;
      ctx.textAlign = side > 0 ? "left" : "right";
      ctx.fillText(label, x + 5 * side * devicePixelRatio, top + height / 3.3);
    }
  });
}

/** uPlot needs sorted x values, so it is given only the corners of the area, and the path is drawn by a hook. */
function drawPole(path: Curves["pole"]): void {
  const rangeOf = (axis: number): [number, number] => {
    const values = path.flatMap((ends) => [ends[axis], ends[axis + 2]]);
    return padded(Math.min(...values), Math.max(...values), 1e-5);
  };
  const paint = (plot: uPlot): void =>
    inPlotArea(plot, (ctx) => {
      const at = (xp: number, yp: number): [number, number] => [
        plot.valToPos(xp, "x", true),
        plot.valToPos(yp, "y", true),
      ];
      Object.assign(ctx, { strokeStyle: BLUE(), lineWidth: 3 * devicePixelRatio, lineCap: "round" });
      ctx.beginPath();
      for (const [x0, y0, x1, y1] of path) {
        ctx.moveTo(...at(x0, y0));
        // The offset makes a line of zero length appear as a dot.
        ctx.lineTo(at(x1, y1)[0] + 0.01, at(x1, y1)[1]);
      }
      ctx.stroke();
      const [first, last] = [path[0], path[path.length - 1]];
      const circle = (colour: string, centre: [number, number], radius: number): void => {
        Object.assign(ctx, { strokeStyle: colour, lineWidth: 2 * devicePixelRatio });
        ctx.beginPath();
        ctx.arc(...centre, radius * devicePixelRatio, 0, 2 * Math.PI);
        ctx.stroke();
      };
      circle(GREEN(), at(first[0], first[1]), 8);
      circle(RED(), at(last[2], last[3]), 5);
    });
  const [xRange, yRange] = [rangeOf(0), rangeOf(1)];
  const legendOnly: uPlot.Series = { paths: () => null, points: { show: false } };
  const options = {
    height: 300,
    padding: [10, 36, 0, 0] as uPlot.Padding,
    scales: { x: { time: false, range: xRange }, y: { range: yRange } },
    series: [{}, { ...legendOnly, label: "start", stroke: GREEN }, { ...legendOnly, label: "end", stroke: RED }],
    axes: [{ ...numberAxis("xp (arcsec)"), size: 28, space: 90 }, numberAxis("yp (arcsec)")],
    legend: { live: false },
    cursor: { show: false },
    hooks: { draw: [paint] },
  };
  if (path.length > 0) draw("pole", options, [xRange, yRange, yRange]);
}

export function drawOrientation(curves: Curves, plots: TimePlots): void {
  const { old, iers, bound } = curves;
  const marks = (plot: uPlot): void => {
    drawMarks(plot, curves.uploads, themed("muted")(), [2, 3]);
    drawMarks(plot, curves.leaps, GREEN(), [], "leap second");
  };
  const plotOverTime = (id: string, label: string, minWidth: number, lines: Line[], bands: uPlot.Band[] = []): void => {
    const scales = { y: { range: (_: uPlot, min: number, max: number) => padded(min, max, minWidth) } };
    const options = {
      height: 240,
      series: lines.map(([each]) => each),
      axes: [numberAxis(label)],
      scales,
      bands,
      hooks: { draw: [marks] },
      cursor: { sync: { key: "time" } },
    };
    const data = lines.map(([, values]) => values);
    plots.draw(id, options, curves.x, data);
  };
  for (const [id, key, name] of [
    ["ut1-utc", "ut1MinusUtc", "UT1−UTC"],
    ["ut1-gps", "ut1MinusGps", "UT1−GPS"],
  ] as const) {
    const wrong: Line[] = old ? [[{ ...line("old method (wrong)", RED, "s", 6), dash: DASH }, old[key]]] : [];
    plotOverTime(id, `${name} (s)`, 1e-5, [[line(name, BLUE, "s", 6), curves[key]], ...wrong]);
  }
  const edge = { ...line("bound", themed("band"), "ms", 1), width: 1 };
  const satellites = curves.satellites.map(
    ([sat, values], at): Line => [
      { ...line(sat, () => colourOfNumber(at + 1.5), "ms", 3), dash: sat.startsWith("J") ? DASH : [] },
      values,
    ],
  );
  plotOverTime(
    "satellites",
    "difference (ms)",
    1,
    [[edge, bound], [{ ...edge, class: "unlisted" }, bound.map((value) => value && -value)], ...satellites],
    [{ series: [1, 2], fill: themed("band") }],
  );
  drawPole(curves.pole);
  const iersLines = (name: string, key: "ut1" | "xp" | "yp", colour: () => string, unit: string): Line[] =>
    iers.map((each) => [
      { ...line(`${each.system} ${name}`, colour, unit, 3), dash: each.system === "QZSS" ? DASH : [] },
      each[key],
    ]);
  plotOverTime("iers-ut1", "UT1 difference (ms)", 0.01, iersLines("UT1", "ut1", BLUE, "ms"));
  plotOverTime("iers-pole", "pole difference (mas)", 0.01, [
    ...iersLines("xp", "xp", BLUE, "mas"),
    ...iersLines("yp", "yp", AMBER, "mas"),
  ]);
}
