import { sgp4, twoline2satrec } from "satellite.js";
import { expect, test } from "vitest";
import { changeFrame, frameMatrix, readEop, UsageError } from "../../src/index.js";
import { jsonLines, vector } from "../support/product.js";
import { expectPointing, largestDifference } from "../support/sky.js";

const rows = jsonLines(vector("pointing.jsonl"));
const orientationOf = async (row, later = 0) =>
  (await readEop(vector(row.file))).at({ week: row.week, tow: row.tow + later }, row.sat);
const asVectors = ({ x, y, z, vx, vy, vz }) => [
  [x, y, z],
  [vx, vy, vz],
];
const FRAMES = ["itrs", "cirs", "gcrs", "teme"];

test.each(rows)("$file at $week:$tow matches ERFA", async (row) => expectPointing(await orientationOf(row), row));

test.each(rows.filter((row) => row.inItrs))(
  "a satellite.js position converted to Earth-fixed matches astropy",
  async (row) => {
    const elements = twoline2satrec(
      "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753",
      "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667",
    );
    const { position, velocity } = sgp4(elements, 0);
    const teme = { ...position, vx: velocity.x, vy: velocity.y, vz: velocity.z };
    const [itrsPosition, itrsVelocity] = asVectors(changeFrame("teme", "itrs", teme, await orientationOf(row)));
    expect(largestDifference(itrsPosition, row.inItrs.slice(0, 3))).toBeLessThan(1e-5);
    expect(largestDifference(itrsVelocity, row.inItrs.slice(3))).toBeLessThan(1e-6);
  },
);

test("between any two frames, a velocity is the rate of the position, and the inverse conversion restores the state", async () => {
  const [before, now, after] = await Promise.all([-0.5, 0, 0.5].map((later) => orientationOf(rows[0], later)));
  const state = { x: 2e7, y: -1e7, z: 1.5e7, vx: 1000, vy: 2500, vz: -700 };
  const moved = (seconds) => ({ x: 2e7 + 1000 * seconds, y: -1e7 + 2500 * seconds, z: 1.5e7 - 700 * seconds });
  for (const [from, to] of FRAMES.flatMap((from) => FRAMES.map((to) => [from, to]))) {
    const converted = changeFrame(from, to, state, now);
    const [a, b] = [changeFrame(from, to, moved(-0.5), before), changeFrame(from, to, moved(0.5), after)];
    expect(largestDifference(asVectors(converted)[1], [b.x - a.x, b.y - a.y, b.z - a.z])).toBeLessThan(1e-3);
    expect(largestDifference(asVectors(changeFrame(to, from, converted, now)), asVectors(state))).toBeLessThan(1e-6);
  }
});

test("a wrong frame, state or orientation is refused", async () => {
  const at = await orientationOf(rows[0]);
  expect(() => frameMatrix("itrs", "j2000", at)).toThrow(/choose from itrs, cirs, gcrs, teme/);
  expect(() => frameMatrix("itrs", "gcrs", new Date())).toThrow(UsageError);
  for (const state of [[1, 2, 3], null, { x: 1, y: 2, z: 3, vx: 1 }])
    expect(() => changeFrame("teme", "itrs", state, at)).toThrow(UsageError);
});
