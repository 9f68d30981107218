// Programs build results by hand. It must keep compiling and printing the same, so it is never edited.
import { changeFrame, earthFixedToIntermediate, frameMatrix, IersStatistics, IersTable, pointAt, polarMotionMatrix, toJunit } from "l5-cnav";

const pole = { week: 2400, tow: 18, xp: 0.25, yp: 0.5 };
const attitude = { ...pole, era: 1, ut1MinusGps: -17.875 };
const utc = "2026-01-04T00:00:00.000Z";
const trust = { age: 0, ut1Bound: 0.001, poleBound: 0.005, agreeing: 1 };
const point = pointAt({ ra: 10, dec: 20 }, "30,40,0");
const table = new IersTable("MJD;Year;Month;Day;Type;x_pole;sigma_x_pole;y_pole;sigma_y_pole;Type;UT1-UTC\n61044;2026;01;04;final;0.125;0;0.25;0;final;0.0625\n");
const finding = { rule: "mine", severity: "error", sat: null, week: null, tow: null, count: 1, where: "log, line 1", message: "a; b" } as const;

// Every key of the first release, written out where the compiler checks for unknown keys.
const whole = {
  pointing: point({ ...attitude, ...trust, utc, sat: "G01", ut1: "", ut1SecondOfDay: 0, ut1MinusUtc: 0.125, gmst: 1, pairing: "upload", convention: "ut1-utc", warnings: [] }),
  polar: polarMotionMatrix({ ...pole, era: 1 }),
  difference: table.difference({ utc, ut1MinusUtc: 0.125, xp: 0.25, yp: 0.5, week: 2400, tow: 18, ut1: "", ut1SecondOfDay: 0, ut1MinusGps: -17.875, era: 1, gmst: 1, sat: "G01", pairing: "upload", convention: "ut1-utc" }),
  xml: toJunit({ ok: false, strict: false, messages: 0, findings: [{ ...finding, file: "log", unit: "line", at: 1, found: "a", expected: "b" }], checked: [], unchecked: [] }),
};

// Only the keys that each function uses.
const least = {
  pointing: point({ ...attitude, ...trust, utc, sat: "G01" }),
  polar: polarMotionMatrix(pole),
  difference: table.difference({ utc, ut1MinusUtc: 0.125, xp: 0.25, yp: 0.5 }),
  xml: toJunit({ strict: false, findings: [finding], checked: [], unchecked: [] }),
};

const statistics = new IersStatistics();
statistics.add("G01", { ut1MinusIers: -3, xpMinusIers: 2, ypMinusIers: 1 });

console.log(JSON.stringify({
  whole,
  least,
  intermediate: earthFixedToIntermediate({ ...pole, era: 1 }),
  matrix: frameMatrix("itrs", "cirs", attitude),
  moved: changeFrame("itrs", "cirs", { x: 1, y: 0, z: 0 }, attitude),
  rms: statistics.spreads[0].rms,
}));
