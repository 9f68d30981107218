import { expect, test } from "vitest";
import { readOrbits } from "../../src/index.js";
import { cnav, jsonLines } from "../support/product.js";
import { upload, WEEK } from "../support/uploads.js";
import { line, message, type10, type33 } from "../support/wire.js";

const [RADIUS, EARTH_RATE] = [26559710, 7.2921151467e-5];
const MOTION = Math.sqrt(3.986005e14 / RADIUS ** 3);

/** A circle in the equator's plane, at the x axis when the week starts. */
function circle({ prn = 24, tOe = 0, tOp = 601200, sent = 60, week = 2400, af0 = 0, health = 1 } = {}) {
  return [
    type10({ prn, tow: sent, wn: week }, [52, 3, health], [55, 11, tOp / 300], [71, 11, tOe / 300]),
    message({ prn, type: 11, tow: sent + 6 }, [39, 11, tOe / 300]),
    message({ prn, type: 37, tow: sent + 12 }, [39, 11, tOp / 300], [61, 11, tOe / 300], [72, 26, af0 * 2 ** 35]),
  ]
    .map((hex) => line(hex, { week }))
    .join("");
}

test("a circular orbit, over the end of a week", async () => {
  const rate = MOTION - EARTH_RATE - 2.6e-9 * Math.PI;
  const [cosine, sine] = [Math.cos(-1000 * rate), Math.sin(-1000 * rate)];
  const [x, y, vx, vy] = [cosine, sine, -rate * sine, rate * cosine].map((value) => expect.closeTo(RADIUS * value, 4));
  expect((await readOrbits(circle({ af0: 2 ** -20 }))).at("2399:603800")).toEqual([
    { sat: "G24", week: 2399, tow: 603800, frame: "itrs", x, y, z: 0, vx, vy, vz: 0, clock: 2 ** -20, age: 2600 },
  ]);
});

test("the nearest t_oe and the newer of two uploads are used, in any input order", async () => {
  const sets = [
    circle(),
    circle({ tOp: 0, sent: 120, af0: 2 ** -20 }),
    circle({ tOp: 0, tOe: 7200, sent: 3600, af0: 2 ** -19 }),
  ];
  for (const order of [sets, sets.toReversed()]) {
    const tracker = await readOrbits(order.join(""));
    expect(["2400:3599", "2400:3601"].map((time) => tracker.at(time)[0].clock)).toEqual([2 ** -20, 2 ** -19]);
    expect(tracker.atEpochs().map(({ tow }) => tow)).toEqual([0, 7200]);
  }
});

test("outside the fit interval there is a notice, and past 6 hours no row", () => {
  const at = (time, log = circle()) => cnav(["orbit", "-", "--at", time, "--json", "--strict"], log);
  const kinds = ({ status, stdout }) => [status, jsonLines(stdout).map(({ notices }) => notices?.[0].kind)];
  expect(["2400:5400", "2400:5401", "2400:21601"].map((time) => kinds(at(time)))).toEqual([
    [0, [undefined]],
    [1, ["past-fit"]],
    [1, []],
  ]);
  expect(kinds(at("2400:0", circle({ health: 7 })))).toEqual([1, ["unhealthy"]]);
});

test("seen from a site, with a time in UTC, it needs no type 32", () => {
  const log = circle() + line(type33({ tow: 78 }));
  const row = JSON.parse(cnav(["orbit", "-", "--at", "2026-01-03T23:59:42Z", "--site", "0,0,0", "--json"], log).stdout);
  // The satellite is overhead, except for the distance that it moved during the light time.
  const lag = (MOTION * RADIUS) / 299792458 / (Math.PI / 180);
  expect(row).toMatchObject({
    week: 2400,
    tow: 0,
    azimuth: expect.closeTo(270, 6),
    elevation: expect.closeTo(90 - lag, 6),
    range: expect.closeTo(RADIUS - 6378137, 2),
  });
  expect(cnav(["orbit", "-", "--frame", "gcrs"], log)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no type 32"),
  });
});

test("an inertial frame uses the satellite's own type 32, or another's if it sends none", async () => {
  const receivedAt = 2400 * WEEK + 600;
  const other = upload({ sat: "G01", receivedAt, ut1: 0.25 });
  const angle = async (log) => {
    const [{ x, y }] = (await readOrbits(circle() + log, { sat: "G24", frame: "cirs" })).at("2400:900");
    return Math.atan2(y, x);
  };
  const own = upload({ sat: "G24", receivedAt, uploadedAt: receivedAt - 7200, ut1: 0.25 + 2 ** -8 });
  expect(((await angle(other + own)) - (await angle(other))) / EARTH_RATE).toBeCloseTo(2 ** -8, 6);
});
