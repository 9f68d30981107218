// Plots whose x axis is time, with the gaps between segments shortened.

import type uPlot from "uplot";
import type { Segment, Series } from "../plot-data.js";
import { axisStyle, draw, inPlotArea, NO_VALUE } from "./plots.js";
import { themed } from "./theme.js";

const TICK_SECONDS = [
  1, 5, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, 86400, 172800, 604800, 2419200, 31449600,
];
const LABEL_PIXELS = 84;

function formatTime(seconds: number): string {
  return new Date(Math.round(seconds) * 1000).toISOString().slice(0, 19).replace("T", " ");
}

const endOf = ({ first, last, x }: Segment): number => x + last - first;

export class TimePlots {
  constructor(private readonly segments: readonly Segment[]) {}

  /** `options.series` and `options.axes` omit the time series and the time axis, which are added here. */
  draw(id: string, options: Omit<uPlot.Options, "width">, x: number[], values: Series[]): void {
    const time: uPlot.Series = { label: "GPS time", value: (_, at) => (at === null ? "" : this.textAt(at)) };
    const fullRange: [number, number] = [0, endOf(this.segments[this.segments.length - 1])];
    // The data starts just after its segment does, so a view of all the data is widened to the whole axis.
    const range = (_: uPlot, min: number, max: number): [number, number] =>
      min <= x[0] && max >= x[x.length - 1] ? fullRange : [min, max];
    const withTimeAxis: typeof options = {
      ...options,
      padding: [10, 36, 0, 0],
      scales: { ...options.scales, x: { time: false, range: x.length > 1 ? range : fullRange } },
      series: [time, ...options.series],
      axes: [this.axis, ...(options.axes ?? [])],
      hooks: { ...options.hooks, draw: [(plot) => this.shadeBreaks(plot), ...(options.hooks?.draw ?? [])] },
    };
    draw(id, withTimeAxis, [x, ...values]);
  }

  private textAt(x: number | null): string {
    const segment = x === null ? undefined : this.segments.find((each) => x >= each.x && x <= endOf(each) + 0.01);
    return segment && x !== null ? formatTime(segment.first + x - segment.x) : NO_VALUE;
  }

  private get axis(): uPlot.Axis {
    return {
      ...axisStyle(),
      size: 48,
      splits: (plot, _axis, min, max) => {
        const minSpacing = ((max - min) * LABEL_PIXELS * devicePixelRatio) / Math.max(1, plot.bbox.width);
        const step = TICK_SECONDS.find((each) => each >= minSpacing) ?? TICK_SECONDS[TICK_SECONDS.length - 1];
        const ticks: number[] = [];
        for (const segment of this.segments) {
          const from = Math.max(min, segment.x);
          const to = Math.min(max, endOf(segment));
          const shift = segment.first - segment.x;
          const round = Math.ceil((from + shift) / step) * step - shift;
          // A segment that contains no round time gets one tick at its middle.
          for (let x = round <= to ? round : (from + to) / 2; x <= to && from <= to; x += step)
            if (!(x - ticks[ticks.length - 1] < minSpacing * 0.999)) ticks.push(x);
        }
        return ticks;
      },
      values: (_plot, ticks) => {
        const times = ticks.map((x) => this.textAt(x).split(" "));
        const hasSeconds = ticks.length > 1 && ticks[1] - ticks[0] < 60;
        return times.map(
          ([date, clock = ""], at) =>
            `${clock.slice(0, hasSeconds ? 8 : 5)}${date === times[at - 1]?.[0] ? "" : `\n${date}`}`,
        );
      },
    };
  }

  private shadeBreaks(plot: uPlot): void {
    inPlotArea(plot, (ctx, { top, height }) => {
      ctx.fillStyle = themed("rule")();
      this.segments.slice(1).forEach((segment, before) => {
        const [left, right] = [endOf(this.segments[before]), segment.x].map((x) => plot.valToPos(x, "x", true));
        ctx.fillRect(left, top, right - left, height);
      });
    });
  }
}
