import { describe, expect, test } from "vitest";
import { decodeMessage, encodeMessage, explainMessage } from "../../src/index.js";
import { cnav, read } from "../support/product.js";
import { bitsOf, line, message, random, type32 } from "../support/wire.js";

const next = random(3);
const anyBody = () => Array.from({ length: 14 }, (_, at) => [39 + 17 * at, 17, Math.floor(next() * 2 ** 17)]);
const hexes = [0, 10, 11, 12, 13, 15, 30, 32, 33, 34, 36, 37, 40, 63].map((type, at) =>
  message({ type, tow: 370800 + 6 * at }, ...anyBody()),
);
const log = hexes.map((hex, at) => line(hex, at === 3 ? { prn: 25 } : {})).join("");
const csvOf = (input, ...words) => cnav(["decode", "-", "--csv", ...words], input).stdout;
const encoded = (text) => {
  const { status, stdout, stderr } = cnav(["encode", "-"], text);
  return { status, stderr, hexes: read(stdout).hexes };
};
const cellsOf = (text) =>
  text
    .trimEnd()
    .split("\n")
    .map((row) => [...`${row},`.matchAll(/("(?:[^"]|"")*"|[^,]*),/g)].map(([, cell]) => cell));
const changed = (text, change, delimiter = ",") => {
  const [names, ...rows] = cellsOf(text);
  return `${[names, ...rows.map((row) => row.map((cell, at) => change(cell, names[at])))].map((row) => row.join(delimiter)).join("\r\n")}\r\n`;
};

describe("decode's CSV", () => {
  const eop = csvOf(line(type32({ tow: 6, ut1: 4194311 * 2 ** -24 })), "--type", "32");
  const edit = (name, value) => encoded(changed(eop, (cell, column) => (column === name ? value : cell)));

  test("encodes to the same bits, even after a spreadsheet has saved it", () => {
    const saved = (cell, name) =>
      /^(true|false)$/.test(cell)
        ? cell.toUpperCase()
        : /^-?\d+(\.\d|e-)/.test(cell)
          ? Number(cell).toPrecision(15).toUpperCase().replace(".", ",")
          : name === "reserved"
            ? cell.replace(/^0+(?=.{1,15}$)/, "")
            : cell;
    for (const text of [csvOf(log), `\ufeff${changed(csvOf(log), saved, ";")}`])
      expect(encoded(text)).toMatchObject({ status: 0, hexes });
    expect(read(csvOf(log))).toMatchObject({
      format: "csv",
      hexes,
      warnings: [expect.stringContaining("says week")],
      rejected: 0,
    });
  });

  test("can be edited for encode, and other commands warn about the edit", () => {
    expect(edit("deltaUt1", "-0.5")).toMatchObject({ status: 0, hexes: [type32({ tow: 6, ut1: -0.5 })] });
    expect(read(eop.replace(",0.125,", ",0.5,")).warnings).toEqual([expect.stringContaining("disagree with its hex")]);
  });

  test.each([
    ["deltaUt1", "0.2500", /deltaUt1 is "0.2500", which has lost digits/],
    ["reserved", "1.01E+10", /reserved .* lost digits/],
    ["pmX", "", /pmX is missing/],
    ["pmX", "#VALUE!", /pmX is "#VALUE!"; expected a number/],
  ])("refuses %s of %j", (name, value, text) => {
    expect(edit(name, value)).toMatchObject({ status: 1, hexes: [], stderr: expect.stringMatching(text) });
  });

  describe("with thousands separators", () => {
    const round = csvOf(line(type32({ tow: 600000 }), { week: 2001, tow: 600000 }), "--type", "32");
    const withTow = (text) => encoded(changed(round, (cell, name) => (name === "tow" ? text : cell)));

    test.each(['"600,000"', "600.000", "600\u00a0000", "600'000"])("%s is read as the value in hex", (text) => {
      expect(withTow(text)).toMatchObject({ status: 0, hexes: [type32({ tow: 600000 })] });
    });

    test("an ambiguous edit is rejected, and an unambiguous one is applied", () => {
      expect(withTow('"300,000"')).toMatchObject({ status: 1, stderr: expect.stringContaining("300 or 300000") });
      expect(withTow('"300,006"').hexes).toEqual([type32({ tow: 300006 })]);
      expect(withTow("606.000").hexes).toEqual([type32({ tow: 606 })]);
    });
  });

  test("accepts a typographic minus, and headings in capitals", () => {
    expect(edit("deltaUt1", "−0.5").hexes).toEqual([type32({ tow: 6, ut1: -0.5 })]);
    expect(encoded(eop.replace(/.*/, (heading) => heading.toUpperCase())).stderr).not.toContain("warning");
  });

  test("a heading alone is not called empty", () => {
    expect(encoded(eop.replace(/\n.*/, "")).stderr).toContain("it has only a header");
  });

  test("fills in a deleted column from hex", () => {
    expect(encoded(`sat,type,tow,alert,pmX,hex\nG24,32,6,false,0.5,${type32({ tow: 6 })}\n`).hexes).toEqual([
      type32({ tow: 6, x: 0.5 }),
    ]);
  });

  test("a key that the type doesn't have is named, in JSON too", () => {
    const json = JSON.stringify({ ...decodeMessage(type32({ tow: 6 })), deltaUT1: 0.5 });
    for (const text of [json, eop.replace("\n", ",deltaUT1\n").replace(/\n$/, ",0.5\n")])
      expect(encoded(text).stderr).toContain('type 32 has no field "deltaUT1", so that is not used; it has deltaUt1');
  });
});

test("type 0 is built with alternating ones and zeros", () => {
  expect(decodeMessage(encodeMessage({ sat: "G01", type: 0, tow: 6 })).reserved).toMatch(/^(10){119}$/);
});

test("type 40's own CRC has a name, stays in reserved, and can be edited in either", () => {
  const decoded = decodeMessage(message({ type: 40, tow: 6 }, [245, 32, 0xdeadbeef]));
  expect([decoded.ismCrc, decoded.reserved]).toEqual([0xdeadbeef, bitsOf(decoded.hex).slice(151, 276)]);
  expect(explainMessage(decoded).at(-2)).toMatchObject({ name: "ismCrc", start: 245, raw: 0xdeadbeef });
  const edits = [{ ismCrc: 1 }, { reserved: "1".padStart(125, "0") }];
  expect(edits.map((edit) => decodeMessage(encodeMessage({ ...decoded, ...edit })).ismCrc)).toEqual([1, 1]);
});
