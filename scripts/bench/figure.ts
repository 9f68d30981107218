export interface Curve {
  readonly name: string;
  readonly fractions: number[];
}

const BOX = { left: 64, top: 16, width: 560, height: 300 };
const COLOURS = ["#d55e00", "#555555", "#0072b2", "#009e73", "#cc79a7"];

/** Plots the fraction of messages recovered against Eb/N0, as SVG. */
export function drawFigure(levels: readonly number[], curves: readonly Curve[]): string {
  const x = (level: number): number => BOX.left + (BOX.width * level) / Math.max(...levels);
  const y = (fraction: number): number => BOX.top + BOX.height * (1 - fraction);
  const text = (textX: number, textY: number, label: string, anchor: string, attributes = ""): string =>
    `<text x="${textX.toFixed(1)}" y="${textY.toFixed(1)}" text-anchor="${anchor}" ${attributes}>${label}</text>`;
  const path = (points: number[][], stroke: string, attributes = ""): string =>
    `<polyline points="${points.map((point) => point.map((value) => value.toFixed(1))).join(" ")}" fill="none" stroke="${stroke}" ${attributes}/>`;
  const [right, bottom] = [BOX.left + BOX.width, BOX.top + BOX.height];
  const parts = [
    ...levels.filter(Number.isInteger).flatMap((level) => [
      path(
        [
          [x(level), BOX.top],
          [x(level), bottom],
        ],
        "#ddd",
      ),
      text(x(level), bottom + 18, `${level}`, "middle"),
    ]),
    ...[0, 25, 50, 75, 90, 100].flatMap((percent) => [
      path(
        [
          [BOX.left, y(percent / 100)],
          [right, y(percent / 100)],
        ],
        percent === 90 ? "#999" : "#ddd",
      ),
      text(BOX.left - 8, y(percent / 100) + 4, `${percent}%`, "end"),
    ]),
    text(BOX.left + BOX.width / 2, bottom + 40, "Eb/N0 (dB)", "middle"),
    text(-y(0.5), 16, "messages recovered", "middle", 'transform="rotate(-90)"'),
    ...curves.flatMap(({ name, fractions }, index) => {
      const style = `stroke-width="2"${name.startsWith("libfec") ? ' stroke-dasharray="6 4"' : ""}`;
      const row = bottom - 20 - 20 * index;
      return [
        path(
          fractions.map((fraction, at) => [x(levels[at]), y(fraction)]),
          COLOURS[index],
          style,
        ),
        path(
          [
            [right - 150, row - 4],
            [right - 120, row - 4],
          ],
          COLOURS[index],
          style,
        ),
        text(right - 112, row, name, "start"),
      ];
    }),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 370" width="640" font-family="sans-serif" font-size="13">
<title>Share of messages recovered against Eb/N0</title>
<rect width="640" height="370" fill="#fff"/>
${parts.join("\n")}
</svg>
`;
}
