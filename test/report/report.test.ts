import { describe, expect, test } from "vitest";
import { exportFinals, exportRinex, IersTable, readEop, report, validate } from "../../src/index.js";
import { analyse } from "../../src/report/analyse.js";
import { EopSnapshot } from "../../src/report/eop-snapshot.js";
import { carriesFault } from "../../src/report/faulty-fields.js";
import { messageIn } from "../../src/report/message-list.js";
import { broadcast, read, vector } from "../support/product.js";
import { DAY, HOUR, NOON, upload } from "../support/uploads.js";
import { line, message } from "../support/wire.js";

const dataOf = async (input, options) => JSON.parse(/id="data">(.*?)<\/script>/s.exec(await report(input, options))[1]);
const valuesOf = (series) => series.filter((value) => value !== null);
const linesOf = (name) =>
  Buffer.from(vector(name))
    .toString()
    .split("\n")
    .filter((each) => /^\d/.test(each));

describe("the verdict", () => {
  test("can be read without a script, and no file's folder is in the page", async () => {
    const page = (name) => report({ name: `/long/way/${name}`, data: vector(name) });
    const [valid, faulty] = [await page("leap-second.txt"), await page("faulty-simulator.txt")];
    expect(/<h1>(.*?)</.exec(valid)[1]).toBe("No fault was found");
    expect(/<h1>(.*?)</.exec(faulty)[1]).toBe("This broadcast has faults");
    expect(faulty).not.toContain("long/way");
  });

  test("omits gaps, which the satellite table shows as the percentage lost", async () => {
    const log = linesOf("leap-second.txt")
      .filter((_, at) => at < 50 || at >= 60)
      .join("\n");
    expect((await validate(log)).findings.map(({ rule }) => rule)).toEqual(["gap"]);
    const { verdict, satellites } = await dataOf(log);
    expect(verdict.level).toBe("ok");
    expect(satellites).toEqual([
      ["G10", "L5", "190", "5.0%", "1930:612", "good", expect.any(String), "yes", "0.00", ""],
    ]);
    expect((await dataOf(log, { strict: true })).verdict.level).toBe("error");
  });

  test("links a finding to its message", async () => {
    const { verdict, messages } = await dataOf(vector("faulty-simulator.txt"));
    const { row } = verdict.findings.find(({ rule }) => rule === "eop-leap");
    expect(messageIn(messages, row)).toMatchObject({ type: 32, deltaUt1: expect.closeTo(0.5913, 3) });
    expect(verdict.findings.find(({ rule }) => rule === "crc")).toMatchObject({ isDamage: true, where: "line 22" });
  });

  test("has no message to link to for damage at the end of a file", async () => {
    const { verdict } = await dataOf(`${line(message({ type: 0, tow: 6 }))}broken\n`);
    expect(verdict.findings.find(({ rule }) => rule === "damage")).toMatchObject({ where: "line 2", row: -1 });
  });

  test("links a finding on a pair to the type 32 with the faulty field, though a type 33 completed the pair", async () => {
    const uploads = [0.125, 0.375].map((ut1, at) =>
      upload({ sat: "G01", receivedAt: NOON + at * HOUR, epoch: NOON + at * HOUR, ut1 }),
    );
    const { verdict, messages } = await dataOf(uploads.join(""));
    const { row, fields } = verdict.findings.find(({ rule }) => rule === "eop-jump");
    expect([messageIn(messages, row), fields[0]]).toMatchObject([{ type: 32, deltaUt1: 0.375 }, "deltaUt1"]);
  });

  test.each([
    ["alert", "alert", message({ type: 12, tow: 6, alert: 1 })],
    ["unknown-type", "type", message({ type: 5, tow: 6 })],
    ["range", "tOe", message({ type: 11, tow: 6 }, [39, 11, 2047])],
    ["range", "sqrtA", message({ type: 37, tow: 6 }, [149, 6, 1])],
  ])("points at the field of a finding of %s: %s", async (name, field, hex) => {
    const { verdict } = await dataOf(line(hex));
    expect(verdict.findings).toContainEqual(expect.objectContaining({ rule: name, row: 0, fields: [field] }));
  });
});

test("a wrong eccentricity in an ephemeris is not looked for in the almanac", () => {
  const typesOf = (kind, fields) =>
    [10, 11, 37].filter((type) => carriesFault(type, "gps", { rule: "reference", kind, fields }));
  expect([typesOf("e", ["e"]), typesOf("af0", ["af0"]), typesOf("almanac", ["sqrtA"])]).toEqual([[10], [37], [37]]);
});

describe("the list of messages", () => {
  test("reproduces each message as it was read", async () => {
    const { messages } = await dataOf(vector("leap-second.ubx"));
    expect(messages.rows.map((_, row) => messageIn(messages, row))).toEqual(read(vector("leap-second.ubx")).messages);
    expect(messages.contents.length).toBeLessThan(20);
  });

  test("lists only changes past its limit, and counts the rest", async () => {
    const { messages } = await dataOf(broadcast({ duration: 6 * 36_000 }, "records"));
    expect([messages.rows.length + messages.repeatsLeftOut, messages.newLeftOut]).toEqual([36_000, 0]);
    expect(new Set(messages.rows.slice(30_000).map(([, , , , isNew]) => isNew))).toEqual(new Set([1]));
  });
});

test("broadcast text is put together by page, whatever order the pages come in", async () => {
  const page = (tow, number, text) =>
    line(
      message(
        { type: 15, tow },
        [39, 232, BigInt(`0x${Buffer.from(text.padEnd(29)).toString("hex")}`)],
        [271, 4, number],
      ),
    );
  const [first, second] = ["THE FIRST PAGE RUNS ON INTO T", "HE SECOND"];
  const { texts } = await dataOf(page(6, 2, second) + page(12, 1, first) + page(18, 2, second) + page(24, 1, "NEWS"));
  expect(texts.map(({ text, pages }) => [text, pages])).toEqual([
    [first + second, [1, 2]],
    ["NEWS", [1]],
  ]);
});

test.each([
  ["messages", () => vector("leap-second.txt")],
  ["a faulty simulator", () => vector("faulty-simulator.txt")],
  ["RINEX", () => exportRinex(vector("leap-second.txt"))],
  [
    "several satellites",
    () =>
      ["G01", "G02", "J03"]
        .map((sat, at) => upload({ sat, receivedAt: NOON + at * DAY, epoch: NOON + at * DAY, ut1: at / 8 }))
        .join(""),
  ],
])("a page gives the same result as the command for any time: %s", async (_, input) => {
  const log = await input();
  const [tracker, snapshot] = [await readEop(log), new EopSnapshot((await analyse(log)).snapshot)];
  const times = [
    "2016-12-31T23:52:00Z",
    "2016-12-31T23:59:60.5Z",
    "1930:600",
    ...tracker.pairs().map(({ complete: { week, tow } }) => `${week}:${tow}`),
  ];
  expect(times.map((time) => snapshot.at(time))).toEqual(times.map((time) => tracker.at(time)));
});

describe("plots", () => {
  test("are drawn only where they have something to show", async () => {
    expect((await dataOf(broadcast())).plots).toEqual([]);
    expect((await dataOf(vector("leap-second.txt"))).plots).toEqual(["ut1-utc", "ut1-gps"]);
  });

  test("neither join nor compare logs that lie months apart", async () => {
    // The rate is right for the minutes received, and would be 0.1 s off by the second log.
    const eop = { ut1MinusUtc: 0.1, ut1Rate: -0.001 };
    const logs = ["2400:3600", "2415:3600"].map((start) => ({ name: start, data: broadcast({ start, eop }) }));
    const { segments, curves, spreads } = await dataOf(logs, { iers: new IersTable(await exportFinals(logs)) });
    expect(segments).toHaveLength(2);
    const between = curves.x.flatMap((x, at) =>
      x > segments[0].last - segments[0].first && x < segments[1].x ? at : [],
    );
    expect(between.map((at) => curves.ut1MinusUtc[at])).toEqual([null]);
    for (const value of valuesOf(curves.ut1MinusUtc)) expect(value).toBeCloseTo(0.1, 4);
    expect(spreads[0].max.ut1MinusIers).toBeLessThan(1e-5);
  });

  test("compare each GPS and QZSS satellite with the selected one, and show an outlier outside the bound", async () => {
    const sent = { G01: 0.25, G02: 0.25, G03: 0.375, J03: 0.25 + 2 ** -11 };
    const log = Object.entries(sent).map(([sat, ut1]) => upload({ sat, receivedAt: NOON, epoch: NOON + HOUR, ut1 }));
    const { curves, plots, satellites } = await dataOf(
      log.join("") + upload({ sat: "J04", receivedAt: NOON, epoch: NOON + DAY }),
    );
    const last = Object.fromEntries(curves.satellites.map(([sat, series]) => [sat, valuesOf(series).at(-1)]));
    expect(last).toEqual({ G01: 0, G02: 0, G03: 125, J03: 0.4883 });
    expect(Math.max(...valuesOf(curves.bound))).toBeLessThan(10);
    expect(plots).toContain("satellites");
    expect(satellites.slice(0, 4).map((cells) => cells[8])).toEqual(["0.00", "0.00", "+125.00", "+0.49"]);
  });
});
