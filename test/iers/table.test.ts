import { expect, test } from "vitest";
import { IersTable } from "../../src/index.js";

test("an IERS table is interpolated correctly across a leap second", () => {
  const table = new IersTable(
    [
      "A title",
      "161231 57753.00 I  0.100000 0.000010 -0.200000 0.000010  I-0.4000000 0.0000100",
      "17 1 1 57754.00 P  0.102000 0.000010 -0.204000 0.000010  P 0.5980000 0.0000100",
      "17 1 2 57755.00 P  0.102000 0.000010 -0.204000 0.000010  P 0.59",
      "17 1 3 57756.00",
    ].join("\r\n"),
  );
  expect(table.at("2016-12-31T12:00:00Z")).toEqual({
    ut1MinusUtc: expect.closeTo(-0.401, 9),
    xp: expect.closeTo(0.101, 9),
    yp: expect.closeTo(-0.202, 9),
  });
  expect([table.at("2017-01-01T00:00:00Z").ut1MinusUtc, table.at("2017-01-01T12:00:00Z"), table.damagedLines]).toEqual([
    0.598,
    null,
    [4],
  ]);
});

test.each(
  Object.entries({
    "C04 of the 14 series":
      "      Date      MJD      x          y        UT1-UTC\n2016  12  31  57753   0.080000   0.260000  -0.4080000   0.0009\n2017   1   1  57754   0.082000   0.262000   0.5910000   0.0009\n",
    "C04 of the 20 series":
      "# YR MM DD HH MJD x y\n2016  12  31   0  57753.00    0.080000    0.260000  -0.4080000 0.0\n2017   1   1   0  57754.00    0.082000    0.262000   0.5910000 0.0\n",
    "the IERS's CSV":
      "MJD;Year;Type;x_pole;sigma_x_pole;y_pole;UT1-UTC;LOD\n57753;2016;;0.08;1;0.26;-0.408;\n57754;2017;;0,082;1;0,262;0,591;\n57755;2017;;;;;;\n",
    "Celestrak's CSV":
      "DATE,MJD,X,Y,UT1-UTC,DAT\r\n2016-12-31,57753,0.08,0.26,-0.408,36\r\n2017-01-01,57754,0.082,0.262,0.591,37\r\n",
  }),
)("%s is detected from its content", (_, text) => {
  const table = new IersTable(text);
  expect([table.at("2016-12-31T12:00:00Z"), table.damagedLines]).toEqual([
    { ut1MinusUtc: expect.closeTo(-0.4085, 9), xp: expect.closeTo(0.081, 9), yp: expect.closeTo(0.261, 9) },
    [],
  ]);
});

test("a leap second between rows at noon is handled, and an invalid row is reported", () => {
  const table = new IersTable("MJD,X,Y,UT1-UTC\n#DIV/0!,0,0,0\n57753.5,0,0,-0.408\n57754.5,0,0,0.588\n");
  const times = ["2016-12-31T11:00:00Z", "2016-12-31T18:00:00Z", "2016-12-31T23:59:60Z", "2017-01-01T06:00:00Z"];
  expect(times.map((time) => table.at(time)?.ut1MinusUtc)).toEqual([
    undefined,
    ...[-0.409, -0.41, 0.589].map((value) => expect.closeTo(value, 9)),
  ]);
  expect(table.damagedLines).toEqual([2]);
});

const BULLETIN_A = `  UT1-UTC = 0.0893 + 0.00012 (MJD - 60916) - (UT2-UT1)
      COMBINED EARTH ORIENTATION PARAMETERS:
              MJD      x    error     y    error   UT1-UTC   error
   25  8 20  60907 -.01234 .00009 0.41909 .00009 -0.075683 0.000017
   25  8 21  60908 -.01334 .00009 0.41809 .00009 -0.076683 0.000017
                       IERS Final Values
   25  7  1  60857   0.1620   0.4400   0.04340
       2025  8 22  60909      -0.0143      0.4171    -0.07768
       2025  8 23  60910      -0.0153      0.4161    -0.07
                   60890  -120.51500   0.20000   -11.40000  0.02000
`;

test("Bulletin A's measured rows and predictions are read, and its other tables are ignored", () => {
  const table = new IersTable(BULLETIN_A);
  expect(["20", "22"].map((day) => table.at(`2025-08-${day}T00:00:00Z`))).toEqual([
    { xp: -0.01234, yp: 0.41909, ut1MinusUtc: -0.075683 },
    { xp: -0.0143, yp: 0.4171, ut1MinusUtc: -0.07768 },
  ]);
  expect([table.at("2025-07-01T00:00:00Z"), table.damagedLines]).toEqual([null, [9]]);
});

test("Bulletin A's rows of 2000 to 2009, whose year has one digit, are read", () => {
  const table = new IersTable(`COMBINED EARTH ORIENTATION PARAMETERS:
     0  1  1  51544  .04321 .00009  .37789 .00009  .355499 .000010
     9 12 31  55196 0.10123 .00009 0.19234 .00009 0.114567 .000010
     9 11  1  55136    0.24111    0.26111    0.174111
`);
  expect(["2000-01-01", "2009-12-31", "2009-11-01"].map((day) => table.at(`${day}T00:00:00Z`))).toEqual([
    { xp: 0.04321, yp: 0.37789, ut1MinusUtc: 0.355499 },
    { xp: 0.10123, yp: 0.19234, ut1MinusUtc: 0.114567 },
    null,
  ]);
  expect(table.damagedLines).toEqual([]);
});

test("Bulletin B's CSV is in mas and ms, also on a day when xp and UT1-UTC are small", () => {
  const table = new IersTable(
    "MJD;x_pole;y_pole;UT1-UTC;LOD\n60907;1.500;419.000;-0.5000;1\n60908;3.000;418.000;-1.5000;1\n",
  );
  expect(table.at("2025-08-20T00:00:00Z")).toEqual({ xp: 0.0015, yp: 0.419, ut1MinusUtc: -0.0005 });
});
