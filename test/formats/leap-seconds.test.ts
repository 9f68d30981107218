import { expect, test } from "vitest";
import { exportLeapSeconds, readLeapSeconds, simulate } from "../../src/index.js";

const NTP = "# a title\n#@\t4102444800\n3644697600\t36\t# 1 Jul 2015\n3692217600\t37\t# 1 Jan 2017\n4039286400 36\n";
const DAT =
  "#  File expires on 1 January 2030\r\n    57204.0    1  7 2015       36\r\n    57754.0    1  1 2017       37\r\n    61771.0    1  1 2028       36\r\n";

test.each([NTP, DAT, Buffer.from(`\ufeff${DAT}`, "utf16le")])(
  "a list is read, and the years before it filled in",
  (text) => {
    const { leaps, expires } = readLeapSeconds(text);
    // Days are MJD minus 44244.
    expect([leaps.length, leaps[0], leaps.at(-1), expires]).toEqual([
      28,
      { day: 41499 - 44244, before: -9, after: -8 },
      { day: 61771 - 44244, before: 18, after: 17 },
      62502 - 44244,
    ]);
  },
);

test.each([
  [NTP.replace("\t37", "\t39"), /x.list, line 4: .* not one second from/],
  [NTP.replace("3692217600", "3692217601"), /line 4: .* not a midnight/],
  [NTP.replace("4039286400", "3644697600"), /line 5: .* not after/],
  [DAT.replace("1  1 2017", "1  7 2017"), /line 3: .* MJD and its date differ/],
  [`${NTP}soon`, /line 6: "soon" is not a leap-second row/],
  [NTP.replace("#@", "#"), /doesn't say when it expires/],
  ["", /has no row/],
  ["# zic\nLeap\t1972\tJun\t30\t23:59:60\t+\tS\n", /x.list is tzdata.* give leap-seconds.list/],
])("a malformed list is refused with its line: %#", (text, message) => {
  expect(() => readLeapSeconds(text, "x.list")).toThrow(message);
});

const EXPIRY = "#  File expires on 28 June 2027\n";
const UNTIL_2015 = "    56109.0    1  7 2012       35\n    57204.0    1  7 2015       36\n";
const OLD_TITLE = "#  TAI-UTC from the start of each day listed, written by l5-cnav from the CNAV broadcast\n#\n";

test("a list that lacks a real leap second before its expiry is refused", () => {
  expect(() => readLeapSeconds(EXPIRY + UNTIL_2015, "cut.dat")).toThrow(/^cut.dat lacks the leap second of 2016-12-31/);
  const old = readLeapSeconds(`#  File expires on 28 December 2016\n${UNTIL_2015}`);
  expect(old.leaps.at(-1)).toEqual({ day: 57754 - 44244, before: 17, after: 18 });
});

test("an export of a simulator's own leap second opens, but not if it is cut", async () => {
  const scenario = {
    start: "2016-06-30T23:50:00Z",
    duration: 600,
    leapSeconds: 17,
    leap: { date: "2016-06-30" },
    eop: { ut1MinusUtc: -0.4 },
  };
  const text = await exportLeapSeconds(simulate(scenario));
  for (const each of [text, text.replace(/.*Number of rows.*\n/, "")])
    expect(readLeapSeconds(each).leaps.at(-1)).toEqual({ day: 57570 - 44244, before: 17, after: 18 });
  expect(() => readLeapSeconds(text.replace(/.*\n$/, ""))).toThrow(/lacks the leap second of 2016-12-31/);
});

test("an older export that may have been cut opens, and overrides the broadcast only as far as its rows go", () => {
  const { leaps, overrulesUntil } = readLeapSeconds(OLD_TITLE + EXPIRY + UNTIL_2015);
  expect([leaps.at(-1).after, overrulesUntil]).toEqual([18, 57754 - 44244]);
});
