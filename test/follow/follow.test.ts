import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { DataError, EopTracker, exportRinex, followEop, readEop, replay } from "../../src/index.js";
import { all, vector } from "../support/product.js";
import { DAY, HOUR, NEW_YEAR, NOON, threeWeeks, timeAt, upload } from "../support/uploads.js";

test("sources are read at once, each pair comes once, and an abort ends it", async () => {
  const [silent, talking, controller] = [new PassThrough(), new PassThrough(), new AbortController()];
  const results = followEop(
    [silent, talking].map((data) => ({ name: "port", data })),
    { abort: controller.signal },
  );
  talking.write(upload({ receivedAt: NOON }) + upload({ receivedAt: NOON + 18, uploadedAt: NOON - HOUR }));
  expect((await results.next()).value).toMatchObject({ sat: "G01", ut1MinusUtc: 0.25, ...timeAt(NOON + 12) });
  silent.write(upload({ sat: "G02", receivedAt: NOON + 60 }));
  expect((await results.next()).value).toMatchObject({ sat: "G02", agreeing: 2 });
  controller.abort();
  expect(await all(results)).toEqual([]);
});

test("over a year, what a follower holds and saves doesn't grow", async () => {
  function* year() {
    for (let hour = 0; hour < 365 * 24; hour++) {
      const receivedAt = NOON + hour * HOUR;
      yield upload({ sat: "J03", receivedAt, epoch: receivedAt, utcEpoch: receivedAt + 3 * DAY }) +
        (hour % 6 === 0 ? upload({ sat: `G0${1 + ((hour / 6) % 4)}`, receivedAt: receivedAt + 18 }) : "");
    }
  }
  const [tracker, sizes] = [new EopTracker(), []];
  for await (const _ of followEop(year(), { tracker })) sizes.push(tracker.store.size);
  expect(sizes.length).toBeGreaterThan(365 * 28);
  // Twelve days of two messages for each of 28 uploads.
  expect(Math.max(...sizes)).toBeLessThan(13 * 2 * 28);
  expect(tracker.save().length).toBeLessThan(20_000);
});

test.each([1, -1])(
  "a restored tracker answers as the saved one does, at any point around a leap second of %i",
  async (step) => {
    const logs = threeWeeks(step, ["G01", "G02", "G03", "J03"]);
    for (let count = 3; count < logs.length; count += 7) {
      const tracker = await readEop(logs.slice(0, count).join(""));
      const { week, tow } = tracker.pairs().at(-1).complete;
      const times = [0, HOUR, 3 * DAY, 20 * DAY].map((later) => timeAt(week * 7 * DAY + tow + later));
      const state = tracker.save();
      for (const restored of [EopTracker.restore(state), await readEop(state)])
        expect(times.map((time) => restored.at(time))).toEqual(times.map((time) => tracker.at(time)));
    }
  },
);

test("a damaged state, and RINEX, are refused with a clear error", async () => {
  const state = (await readEop(upload({ receivedAt: NEW_YEAR }))).save();
  expect(() => EopTracker.restore(state.slice(0, -9))).toThrow(/line 2 of the state/);
  const fromRinex = await readEop(await exportRinex(vector("leap-second.txt")));
  expect(() => fromRinex.save()).toThrow(DataError);
});

test.each([followEop, replay])("%o says what it waits for", async (play) => {
  const told = [];
  await all(play(upload({ receivedAt: NOON }).split(/(?<=\n)/), { onWaiting: (text) => told.push(text) }));
  expect(told.slice(-2)).toEqual(["waiting for type 33 from G01; received types 10 32 from G01", null]);
});
