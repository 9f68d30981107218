import { PassThrough } from "node:stream";
import { afterEach, expect, test, vi } from "vitest";
import { EopTracker, followEop, readEop } from "../../src/index.js";
import { rowOfDay, uploadOfDay } from "../support/following.js";
import { all } from "../support/product.js";
import { DAY, HOUR, NOON, upload } from "../support/uploads.js";

afterEach(() => vi.useRealTimers());

const NMEA = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";
const without32 = (text) =>
  text
    .split(/(?<=\n)/)
    .filter((_, at) => at % 3 !== 1)
    .join("");

/** A follower on a clock that the test moves. */
function following() {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "Date"] });
  const [port, told] = [new PassThrough(), []];
  const onWarning = (text, file, kind) => told.push({ text, file, kind });
  const rows = all(followEop({ name: "port", data: port }, { onWarning }));
  const send = async (data) => {
    port.write(data);
    await new Promise((resolve) => setTimeout(resolve, 20));
  };
  const of = (wanted) => told.filter(({ kind }) => kind === wanted).map(({ text }) => text);
  return { port, rows, send, of, pass: (seconds) => vi.advanceTimersByTime(1000 * seconds) };
}

test("silence is reported after ten minutes and then daily, with what is coming; and so is its end", async () => {
  const { port, rows, send, of, pass } = following();
  await send(uploadOfDay(0));
  pass(590);
  expect(of("silent")).toEqual([]);
  await send(NMEA.repeat(300));
  pass(11 * DAY);
  expect(of("silent")).toHaveLength(11);
  expect(of("silent").slice(0, 2)).toEqual([
    expect.stringMatching(/10 minutes.*NMEA/),
    expect.stringMatching(/24 hours; no data/),
  ]);
  await send(uploadOfDay(11));
  expect(of("resumed")).toEqual([
    "CNAV messages are back after 11 days",
    expect.stringMatching(/^pairs .* back after 11 days/),
  ]);
  port.end();
  expect((await rows).at(-1)).toMatchObject(rowOfDay(11));
});

test("by the clock, six hours with no pair are reported; a repeat of the same pair counts as one", async () => {
  const { port, rows, send, of, pass } = following();
  const repeat = (minutes) => upload({ receivedAt: NOON + 60 * minutes, uploadedAt: NOON - HOUR });
  for (const [minutes, text] of [
    [0, repeat(0)],
    [300, repeat(1)],
    [300, without32(repeat(2))],
    [59, ""],
  ]) {
    pass(60 * minutes);
    await send(text);
  }
  expect(of("no-pair")).toEqual([]);
  pass(120);
  expect(of("no-pair")).toEqual([expect.stringContaining("6 hours")]);
  port.end();
  expect(await rows).toHaveLength(1);
});

test("by message time, twenty days with no type 32 are reported daily", async () => {
  const hours = Array.from({ length: 20 * 24 }, (_, hour) =>
    without32(upload({ receivedAt: NOON + (hour + 1) * HOUR, uploadedAt: NOON - HOUR })),
  );
  const kinds = [];
  await all(
    followEop(uploadOfDay(0) + hours.join("") + uploadOfDay(21), {
      onWarning: (_text, _file, kind) => kinds.push(kind),
    }),
  );
  expect(kinds.filter((kind) => /no-pair|resumed/.test(kind))).toEqual([...Array(21).fill("no-pair"), "resumed"]);
});

test.each([
  ["NMEA", Buffer.from(NMEA.repeat(140_000))],
  ["noise", Buffer.alloc(5 << 20).map((_, at) => Math.imul(at * at, 2654435761) >>> 24)],
])("megabytes of %s are named, once, and listened through", async (name, junk) => {
  const told = [];
  const tracker = await readEop(uploadOfDay(0));
  const onWarning = (text, _file, kind) => kind === "unrecognised" && told.push(text);
  const rows = await all(
    followEop([Buffer.concat([junk, Buffer.from(`\n${uploadOfDay(1)}`)])], { tracker, onWarning }),
  );
  expect([rows, told]).toMatchObject([[rowOfDay(0), rowOfDay(1)], [expect.stringContaining(name)]]);
});

const days = (count) => Array.from({ length: count }, (_, at) => uploadOfDay(at));
const restored = async (count) => EopTracker.restore((await readEop(days(count).join(""))).save());

test("restarted on the same log, it gives no old row", async () => {
  expect(await all(followEop(days(30), { tracker: await restored(30) }))).toMatchObject([rowOfDay(29)]);
  expect(await all(followEop(days(31), { tracker: await restored(30) }))).toMatchObject([rowOfDay(29), rowOfDay(30)]);
});

test("an older log still gives its rows; and if it reaches the state slowly, the last row is the state's", async () => {
  expect(await all(followEop(days(2), { tracker: await restored(30) }))).toMatchObject([29, 0, 1].map(rowOfDay));
  const port = new PassThrough();
  const rows = followEop(port, { tracker: await restored(5) });
  port.write(uploadOfDay(0));
  expect([(await rows.next()).value, (await rows.next()).value]).toMatchObject([4, 0].map(rowOfDay));
  port.end(uploadOfDay(4));
  expect(await all(rows)).toMatchObject([rowOfDay(4)]);
});

test("an abort closes sources that are silent", async () => {
  const [stream, cancel, controller] = [new PassThrough(), vi.fn(), new AbortController()];
  const sources = [stream, new ReadableStream({ cancel })].map((data) => ({ name: "port", data }));
  const rows = followEop(sources, { abort: controller.signal });
  stream.write(uploadOfDay(0));
  await rows.next();
  controller.abort();
  expect([stream.destroyed, cancel.mock.calls.length, await all(rows)]).toEqual([true, 1, []]);
});

test("when a satellite's pairs start to be refused, the warning says why", async () => {
  const refused = [1, 2].map((day) => upload({ receivedAt: NOON + day * DAY, alert: 1 }));
  const warnings = [];
  const onWarning = (text, _file, kind) => kind === "no-pair" && warnings.push(text);
  await all(followEop(uploadOfDay(0) + refused.join(""), { onWarning }));
  expect(warnings.at(-1)).toMatch(/; G01: its type 32 has the alert flag set$/);
});
