import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytesOf, read } from "../support/product.js";
import { bitsOf, flipped, hexOf, line, message, messageSequence, towOf } from "../support/wire.js";

const hexes = messageSequence(5, { start: 370800 });
const clean = hexes.map((hex) => line(hex)).join("");
const expected = read(clean).messages;
const rows = (render) => hexes.map((hex) => `${render(hex, towOf(hex))}\n`).join("");
const wordsOf = (hex) => `${hex}00000`.match(/.{8}/g).map((word) => `0x${word}`);

test("the six columns give time, satellite and signal", () => {
  expect(expected[1]).toMatchObject({ sat: "G24", signal: "L5", week: 2400, tow: 370806, hex: hexes[1] });
  expect(read(line(message({ prn: 5, type: 0, tow: 12 }), { prn: 197, signal: 7 })).messages).toMatchObject([
    { sat: "J05", signal: "L2C" },
  ]);
});

describe("a text log is read however it is saved", () => {
  test.each(
    Object.entries({
      "byte-order mark": `\ufeff${clean}`,
      "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
      "UTF-16, big-endian, unmarked": Buffer.from(clean, "utf16le").swap16(),
      "legacy code page": Buffer.from(`Mesures à Genève\n${clean}`, "latin1"),
      CRLF: clean.replaceAll("\n", "\r\n"),
      CR: clean.replaceAll("\n", "\r"),
      "no last line ending": clean.trimEnd(),
      capitals: clean.toUpperCase(),
      "title, header, comments and empty rows": `Roof, day 233\n\nweek\ttow\tprn\ttype\tlen\tdata\n${clean.replace("\n", "\n# cable moved\n\t\t\t\n")}`,
      spaces: clean.replaceAll("\t", "  "),
      commas: clean.replaceAll("\t", ", "),
      quotes: rows((hex, tow) => `"2400","${tow}","24","4","38","${hex}"`),
      "quoted lines": rows((hex, tow) => `"2400,${tow},24,4,38,${hex}"`),
      "semicolons and decimal commas": rows((hex, tow) => `2400;${tow},0;24;4;38;${hex}`),
      "quoted decimal commas": rows((hex, tow) => `2400,"${tow},000",24,4,38,${hex}`),
      "thousands marks": rows((hex, tow) => `2.400;${tow.toLocaleString("de")};24;4;38;${hex}`),
      exponents: rows((hex, tow) => `2.400E+03\t${tow.toExponential()}\t24\t4\t38\t${hex}`),
      names: rows((hex, tow) => `2400\t${tow}\tG24\tL5\t38\t${hex}`),
      "columns in another order": `hex,Signal,Sat,TOW (s),GPS week\n${rows((hex, tow) => `${hex},l5,g24,${tow},2400`)}`,
      "fewer columns": rows((hex, tow) => `2400 ${tow} G24 L5I ${hex}`),
      "pasted from a terminal": clean.replaceAll("2400", "\x1b[1m２４００\x1b[0m"),
      "76 digits": rows((hex, tow) => `2400 ${tow} 24 4 38 ${hex}0`),
      "76 digits, padded first": rows((hex, tow) => `2400 ${tow} 24 4 38 0x0${hex}`),
      "spaced bytes": rows((hex, tow) => `2400 ${tow} 24 4 38 ${`${hex}0`.match(/../g).join(" ")}`),
      words: rows((hex, tow) => `2400,${tow},24,4,38,${wordsOf(hex).join(", ")}`),
      "binary digits": rows((hex, tow) => `2400\t${tow}\t24\t4\t38\t${bitsOf(hex)}`),
      gzip: gzipSync(clean),
      "two gzip members": bytesOf(gzipSync(clean.slice(0, 150)), gzipSync(clean.slice(150))),
      gnsstk: rows((hex, tow) => `8,01/08/2026,07:00:00,2400,${tow - 6},24,65,10, ${wordsOf(hex).join(", ")}`),
      "gnsstk with thousands marks": rows(
        (hex, tow) =>
          `8;08.01.2026;07:00:00;2.400;${(tow - 6).toLocaleString("de")};24;65;10;${wordsOf(hex).join(";")}`,
      ),
      PocketSDR: rows((hex) => `$CH,1.0,1,G24,L5I,24,44.1\n$NAV,6.250,G24,L5I,24,0,300,${hex.toUpperCase()}0`),
      "older PocketSDR": rows((hex) => `$CNAV,6.250,L5I,24,${hex}0\n$CNAV,6.250,E6B,11,${hex}0`),
      "GNSS-SDR": rows((hex, tow) =>
        ["1C", "L5"]
          .map(
            (signal) =>
              `System: G\nSignal: ${signal}\nPRN: 24\nTOW of last symbol [ms]: ${tow}120\nNav message: ${bitsOf(hex)}\n`,
          )
          .join("\n"),
      ),
      "JSON Lines": expected.map((each) => `${JSON.stringify(each)}\n`).join(""),
      "JSON Lines without hex": expected.map(({ hex, ...fields }) => `${JSON.stringify(fields)}\n`).join(""),
      "pretty JSON": JSON.stringify(expected, null, 2),
      "JSON array": JSON.stringify(expected),
    }),
  )("%s", (_, saved) => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 }), (sizes) => {
        expect(read(saved, {}, sizes)).toMatchObject({ messages: expected, rejected: 0, warnings: [] });
      }),
      { numRuns: 8 },
    );
  });
});

test("a message whose CRC ends in zeros keeps them", () => {
  const hex = Array.from({ length: 2000 }, (_, count) => message({ type: 0, tow: 6 * count })).find((each) =>
    each.endsWith("00"),
  );
  for (const text of [hex, `${hex}0`, line(hex)]) expect(read(text).hexes).toEqual([hex]);
});

test("only a damaged line is lost, and its number is reported", () => {
  const lines = [
    line(hexes[0]),
    line(hexOf(flipped(bitsOf(hexes[1]), 99))),
    `${line(hexes[2]).slice(0, 60)}\n`,
    line(hexes[3], { prn: 99 }),
    line(hexes[4]),
  ];
  expect(read(lines.join(""), { name: "log.txt" })).toMatchObject({
    hexes: [hexes[0], hexes[4]],
    rejections: [
      { file: "log.txt", unit: "line", at: 2, cause: "CRC-24Q fails", sat: "G24", tow: 370806 },
      { at: 3, cause: expect.stringContaining("no whole message") },
      { at: 4, cause: expect.stringContaining("PRN") },
    ],
  });
});

test("a truncated file or gzip stream gives every message before the cut, with a warning", () => {
  expect(read(clean.slice(0, -30))).toMatchObject({
    hexes: hexes.slice(0, 4),
    warnings: ["it is cut short in line 5"],
  });
  const stored = gzipSync(clean, { level: 0 });
  expect(read(stored.subarray(0, -40))).toMatchObject({
    hexes: hexes.slice(0, 4),
    warnings: expect.arrayContaining([expect.stringContaining("gzip stream is cut short")]),
  });
});

test("a line over the length limit is rejected, and the next is read", () => {
  const result = read(`${line(hexes[0])}${"x".repeat(3 << 20)}\n${line(hexes[1])}`);
  expect(result).toMatchObject({
    hexes: hexes.slice(0, 2),
    rejections: [{ at: 2, cause: expect.stringContaining("1 MiB") }],
  });
});

test("every assumption gives a warning", () => {
  const [low] = messageSequence(1, { prn: 3 });
  expect(read(low).warnings).toEqual([expect.stringContaining("taken for G03")]);
  expect(read(low, { system: "qzss" })).toMatchObject({ warnings: [], satellites: ["J03"] });
  expect(read(`17.25 999 ${hexes[0]}`).warnings).toEqual([expect.stringContaining("columns that can't be identified")]);
  expect(read(JSON.stringify({ ...expected[0], wn: 1 })).warnings).toEqual([
    expect.stringContaining("disagree with its hex"),
  ]);
});

test.each([
  ["", /empty/],
  [`2400\t6\t24\t0\t40\t22c${"0".repeat(77)}\n`, /LNAV/],
  ["$GNGGA,070000.00,,,,,0,00,99.99,,,,,,*7F\n", /NMEA/],
  ["PK\x03\x04rest", /zip/],
  [`${"     3.04           OBSERVATION DATA    M".padEnd(60)}RINEX VERSION / TYPE\nmore\n`, /not version 4/],
  [Buffer.alloc(5 << 20), /4 MiB/],
])("a file with no CNAV says what it looks like: %#", (content, problem) => {
  expect(read(content).problem).toMatch(problem);
});
