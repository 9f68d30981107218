import { expect, test } from "vitest";
import { OrbitTracker, readMessages, readOrbits } from "../../src/index.js";
import { all, cnav, jsonLines } from "../support/product.js";
import { line, message, type10 } from "../support/wire.js";

const RADIUS = 26559710;
/** The mean motion, and the reference rate of the node, in semicircles per second. */
const RATE = Math.sqrt(3.986005e14 / RADIUS ** 3) / Math.PI - 2.6e-9;

/** The data set for `hour` of a circular equatorial orbit, moved `metres` along it. */
function dataSet(hour, metres = 0, { health = 0, tOp = 0 } = {}) {
  const [prn, tOe] = [24, 3600 * hour];
  const tow = tOe - 600 + tOp / 5;
  const m0 = ((RATE * tOe + metres / RADIUS / Math.PI + 1) % 2) - 1;
  const top = tOp / 300;
  return [
    type10(
      { prn, tow, wn: 2400 },
      [52, 3, health],
      [55, 11, top],
      [71, 11, tOe / 300],
      [173, 33, Math.round(m0 * 2 ** 32)],
    ),
    message({ prn, type: 11, tow: tow + 6 }, [39, 11, tOe / 300]),
    message({ prn, type: 37, tow: tow + 12 }, [39, 11, top], [61, 11, tOe / 300]),
  ]
    .map((hex) => line(hex, { week: 2400 }))
    .join("");
}

const hasJump = ({ notices = [] }) => notices.some(({ kind }) => kind === "orbit-jump");
const BAD = { health: 7 };

test.each([
  ["1.1 km from both sides", [dataSet(2), dataSet(4, 1100), dataSet(6), dataSet(8)], [4]],
  ["0.9 km from both sides", [dataSet(2), dataSet(4, 900), dataSet(6)], []],
  ["a manoeuvre, which lasts", [dataSet(2), dataSet(4), dataSet(6, 5000), dataSet(8, 5000)], []],
  ["the first and the last", [dataSet(2, 5000), dataSet(4), dataSet(6), dataSet(8, 5000)], []],
  ["an unhealthy one", [dataSet(2), dataSet(4, 5000, BAD), dataSet(6)], []],
  ["between unhealthy ones", [dataSet(2, 5000, BAD), dataSet(4), dataSet(6, 5000, BAD)], []],
  ["beyond an unhealthy one", [dataSet(2), dataSet(4, 5000, BAD), dataSet(6, 5000), dataSet(8)], [6]],
  ["neighbours over 6 hours away", [dataSet(2), dataSet(9, 5000), dataSet(16)], []],
])("orbit-jump, in any input order: %s", async (_, sets, hours) => {
  for (const order of [sets, sets.toReversed()]) {
    const states = (await readOrbits(order.join(""))).atEpochs();
    expect(states).toHaveLength(sets.length);
    expect(states.filter(hasJump).map(({ tow }) => tow / 3600)).toEqual(hours);
  }
});

test("a neighbour that agrees is enough, even if another of the same t_oe does not", async () => {
  const sets = [dataSet(2, 9000), dataSet(4), dataSet(6), dataSet(6, 9000, { tOp: 300 }), dataSet(8)];
  const states = (await readOrbits(sets.join(""))).atEpochs();
  expect(states.map(hasJump)).toEqual([false, false, true, false]);
});

test("a tracker gives the notice once the later data set arrives", async () => {
  const tracker = new OrbitTracker();
  const found = [];
  for (const log of [dataSet(2) + dataSet(4, 5000), dataSet(6)]) {
    for (const each of await all(readMessages(log))) tracker.add(each);
    found.push(hasJump(tracker.at("2400:14400")[0]));
  }
  expect(found).toEqual([false, true]);
});

test("orbit marks the rows of that data set, warns once, and fails only with --strict", () => {
  const log = dataSet(2) + dataSet(4, 5000) + dataSet(6);
  const args = ["orbit", "-", "--from", "2400:9000", "--to", "2400:19800", "--step", "3600", "--json"];
  const { status, stdout, stderr } = cnav(args, log);
  expect(jsonLines(stdout).map(hasJump)).toEqual([false, true, true, false]);
  expect(stderr.match(/is 5 km from/g)).toHaveLength(1);
  expect([status, cnav([...args, "--strict"], log).status]).toEqual([0, 1]);
});
