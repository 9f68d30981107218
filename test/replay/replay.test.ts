import { expect, test } from "vitest";
import { exportRinex, replay, replayMessages } from "../../src/index.js";
import { all, broadcast, bytesOf, vector } from "../support/product.js";
import { line, messageSequence } from "../support/wire.js";

const log = vector("leap-second.txt");
const when = ({ event, week, tow }) => `${event} ${week}:${tow}`;
const gapped = bytesOf(broadcast({ duration: 96 }), broadcast({ start: "2400:7200", duration: 96 }));

/** Each sleep overshoots, as real timers do. */
function fakeClock(overshoot = 0) {
  const clock = {
    time: 0,
    now: () => clock.time,
    async sleep(milliseconds) {
      clock.time += milliseconds + overshoot;
    },
  };
  return clock;
}

test("a replay uses only past data", async () => {
  const events = await all(replay(log));
  // The log starts with a type 30 that ends at 604218, then 32, 10, 11, 30 and 33.
  expect(events.filter(({ event }) => event !== "ut1").map(when)).toEqual([
    "leap-announced 1929:604248",
    "pair 1929:604248",
    "leap 1930:18",
    "pair 1930:384",
  ]);
  const steps = events.filter(({ event }) => event === "ut1");
  expect([steps.length, when(steps[0])]).toEqual([195, "ut1 1929:604248"]);
  expect(
    steps
      .filter(({ week, tow }) => week === 1930 && tow >= 12 && tow <= 18)
      .map(({ ut1MinusUtc }) => ut1MinusUtc.toFixed(2)),
  ).toEqual(["-0.41", "0.59"]);
});

test("messages before the window are read without waiting", async () => {
  const clock = fakeClock();
  const events = await all(replay(log, { from: "2016-12-31T23:59:55Z", to: "2017-01-01T00:00:06Z", speed: 1, clock }));
  expect(events.map(when)).toEqual(["ut1 1930:12", "leap 1930:18", "ut1 1930:18", "ut1 1930:24"]);
  expect(clock.time).toBe(12000);
  await expect(all(replay(log, { from: "2000:0" }))).rejects.toThrow(/no message lies in the window/);
});

test("pacing doesn't drift", async () => {
  const clock = fakeClock(7);
  await all(replay(log, { speed: 10, clock }));
  expect(clock.time).toBe(199 * 600 + 7);
});

test("gaps are reported, and can be shortened", async () => {
  const clock = fakeClock();
  const events = await all(replay(gapped, { speed: 1, maxGap: 30, clock }));
  expect(events.filter(({ event }) => event === "gap")).toEqual([
    { event: "gap", week: 2400, tow: 7206, seconds: 3510 },
  ]);
  expect(clock.time).toBe((90 + 30 + 90) * 1000);
});

test("files merge by time", async () => {
  const hexes = messageSequence(9);
  const sources = [2, 0, 1].map((part) => ({
    name: `${part}`,
    data: hexes
      .filter((_, at) => at % 3 === part)
      .map((hex) => line(hex))
      .join(""),
  }));
  expect((await all(replayMessages(sources))).map(({ hex }) => hex)).toEqual(hexes);
});

test("a log longer than the reordering window loses nothing", async () => {
  const messages = await all(replayMessages(broadcast({ duration: 60000, satellites: ["G01", "G02"] }, "sbf")));
  expect(messages.map(({ tow }) => tow)).toEqual(Array.from({ length: 20000 }, (_, at) => 3606 + 6 * (at >> 1)));
});

test("an abort ends the replay, even while a live source is silent", async () => {
  const controller = new AbortController();
  async function* receiver() {
    yield broadcast({ duration: 96 });
    await new Promise(() => {});
  }
  const tows = [];
  for await (const { tow } of replayMessages(
    { name: "live", data: receiver(), live: true },
    { abort: controller.signal },
  )) {
    if (tows.push(tow) === 16) setImmediate(() => controller.abort());
  }
  expect(tows.at(-1)).toBe(3696);
});

test("plays RINEX, and says why a log gave no UT1", async () => {
  expect((await all(replay(await exportRinex(log)))).filter(({ event }) => event === "pair")).toHaveLength(2);
  await expect(all(replay(messageSequence(3).join("\n")))).rejects.toThrow(/G24: no type 32 was received/);
});
