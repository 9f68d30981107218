import { describe, expect, test } from "vitest";
import { Decoder } from "../../src/index.js";
import { bytesOf, read } from "../support/product.js";
import { npy, telemetryDump, trackingDump } from "../support/programs.js";
import { f32, i8, messageSequence, noisy, symbolsOf } from "../support/wire.js";

const hexes = messageSequence(12);
const clean = symbolsOf(hexes);
const strong = noisy(clean, 7);
const without = (...lost) => hexes.filter((_, index) => !lost.includes(index));
const withNh10 = (values) =>
  values.flatMap((value) => [..."0000110101"].map((chip) => (chip === "0" ? value : -value)));
const rotated = (values, angle, ebN0, perSymbol) =>
  noisy(
    values.flatMap((value, at) => [value * Math.cos(angle(at)), value * Math.sin(angle(at))]),
    ebN0,
    3,
    perSymbol,
  );

test.each([
  ["symbols", clean.map((value) => Number(value < 0)).join("")],
  ["i8", i8(strong)],
  ["i8", i8(strong, 3)],
  ["i8", i8(strong, 100)],
  ["u8", i8(strong).map((value) => value + 128)],
  ["u8", i8(clean, 127).map((value) => value + 128), "x.u8"],
  ["i16", Buffer.from(Int16Array.from(strong, (value) => 5000 * value).buffer)],
  ["f32", f32(strong.map((value) => value * 1e-25))],
  ["f32", f32(strong.map((value) => value * 1e30))],
  ["cf32", f32(rotated(clean, () => Math.PI / 2, 7))],
  ["cf32", f32(rotated(clean, (at) => at / 1000, 7))],
])("%s is detected and decoded whole, at any amplitude: %#", (format, data, name = "x") => {
  expect(read(data, { name })).toMatchObject({ format, hexes, rejected: 0 });
});

describe("1 ms prompts", () => {
  const prompts = noisy(withNh10(clean), 6, 2, 10);

  test.each([0, 1, 7, 13])("have NH10 removed, starting at offset %i", (start) => {
    expect(read(f32(prompts.slice(start)), { prompts: true }, [1234])).toMatchObject({
      hexes: start ? without(0) : hexes,
      signals: ["L5"],
    });
  });

  test("survive dropped values", () => {
    expect(read(f32(prompts.toSpliced(33000, 14)), { prompts: true }).hexes).toEqual(without(5));
  });

  test("may be complex", () => {
    expect(read(f32(rotated(withNh10(clean), () => 2, 6, 10)), { prompts: true })).toMatchObject({
      format: "cf32",
      hexes,
    });
  });
});

test("NaN and infinite values are erasures, and a partial last value gets a warning", () => {
  const values = strong.map((value, at) => [Number.NaN, Number.POSITIVE_INFINITY][at % 17] ?? value);
  expect(read(bytesOf(f32(values), "x"))).toMatchObject({ hexes, warnings: [expect.stringContaining("partial")] });
});

test("noise gives no message, and advice", () => {
  const noise = i8(noisy(Array(200_000).fill(0), 0));
  expect(read(noise)).toMatchObject({ hexes: [], problemKind: "unknown-binary" });
  expect(read(noise, { format: "i8", list: 1024 }).hexes).toEqual([]);
});

test("a live stream gives each message once it pauses", () => {
  const decoder = new Decoder();
  hexes.forEach((hex, index) => {
    expect([...decoder.push(i8(clean.slice(600 * index, 600 * index + 600))), ...decoder.flush()]).toMatchObject([
      { hex },
    ]);
  });
});

const few = hexes.slice(0, 3);
const soft = strong.slice(0, 1800);
const l2cPrompts = (values) => values.flatMap((value) => Array(20).fill(value));
const lines = (formatRow, values = soft) =>
  values.map((value, at) => `${formatRow(value, at, noisy([0], 7, at)[0])}\n`).join("");

describe("1 ms prompts are detected automatically", () => {
  const [l5, l2c] = [
    noisy(withNh10(clean.slice(0, 1800)), 5, 2, 10),
    noisy([0, 0, 0, ...l2cPrompts(clean.slice(0, 1800))], 5, 2, 20),
  ];
  test.each([
    ["f32", "L5", f32(l5)],
    ["f32", "L2C", f32(l2c)],
    ["f32", "L2C", f32(l2cPrompts(clean.slice(0, 1800)))],
    ["i8", "L2C", i8(l2c, 10)],
    ["cf32", "L2C", f32(rotated(l2cPrompts(clean.slice(0, 1800)), () => 1, 6, 20))],
    ["numbers", "L5", lines((value, at, noise) => `${at} ${value.toFixed(4)} ${noise.toFixed(4)} 999.8`, l5)],
  ])("%s of %s: %#", (format, signal, data) => {
    for (const prompts of [undefined, true])
      expect(read(data, { prompts })).toMatchObject({ format, signals: [signal], hexes: few });
  });
});

test.each(
  Object.entries({
    signs: lines(Math.sign),
    floats: lines((value) => value.toExponential(18)),
    "decimal commas": lines((value) => value.toFixed(3).replace(".", ",")),
    "whole I and Q": lines((value, _, noise) => `${Math.round(900 * noise)},${Math.round(900 * value)}`),
    "Q among columns": `Run 7\ntime,sat,I,Q\n${lines((value, at, noise) => `${(at / 100).toFixed(2)},G24,${noise.toFixed(2)},${value.toFixed(2)}`)}`,
    semicolons: lines((value, at) => `${at / 100};${value.toFixed(3)}`.replaceAll(".", ",")),
    "0s and 1s beside an index": lines((value, at) => `${at}\t${Number(value < 0)}`),
    "a rotating phase": lines((value, at) => `${value * Math.cos(at / 300)} ${value * Math.sin(at / 300)}`),
    "complex numbers": lines(
      (value, _, noise) => ` (${noise.toExponential(3)}${value < 0 ? "" : "+"}${value.toExponential(3)}j)`,
    ),
    "one line": `[${soft.map((value) => value.toFixed(2)).join(", ")}]`,
  }),
)("numbers in text: %s", (_, text) => {
  expect(read(text, {}, [999])).toMatchObject({ format: "numbers", hexes: few, rejected: 0 });
});

test("invalid cells are reported, even in the first row, and no message is lost", () => {
  const text = lines((value, at) => (at % 700 === 0 ? `${at},#DIV/0!` : `${at},${value.toFixed(3)}`));
  expect(read(text)).toMatchObject({ hexes: few, rejections: [{ at: 1 }, { at: 701 }, { at: 1401 }] });
});

test("a column can be named", () => {
  const other = messageSequence(3, { prn: 25 });
  const text = lines((value, at) => `${value.toFixed(3)} ${at}`)
    .split("\n")
    .slice(0, -1);
  const both = symbolsOf(other)
    .map((value, at) => `${text[at]} ${value}\n`)
    .join("");
  expect([1, 3, 2].map((column) => read(both, { column }).hexes)).toEqual([few, other, []]);
  expect(() => read(both, { column: 4 })).toThrow(/no column 4/);
  expect(read(lines((_, at, noise) => `${at},${noise}`))).toMatchObject({
    format: null,
    problemKind: "unknown-numbers",
  });
});

test.each([
  ["<f8", "1800,", Float64Array.from(soft)],
  ["<i8", "3, 600", BigInt64Array.from(soft, (value) => BigInt(Math.round(100 * value)))],
  ["|b1", "1800,", Uint8Array.from(clean.slice(0, 1800), (value) => Number(value < 0))],
  [">f4", "1800,", new Uint8Array(f32(soft).swap32())],
  ["<c8", "1800,", Float32Array.from(rotated(clean.slice(0, 1800), () => 0.8, 7))],
  ["<f4", "1800, 2", Float32Array.from(soft.flatMap((value, at) => [at, value]))],
])("NumPy's %s of shape (%s)", (descr, shape, values) => {
  expect(read(npy(descr, shape, values), {}, [50, 3000])).toMatchObject({ format: "npy", hexes: few, rejected: 0 });
});

describe("GNSS-SDR's dumps", () => {
  test.each([
    ["L5", trackingDump(soft)],
    ["L5", trackingDump(soft, { bytes: 108 })],
    ["L2C", trackingDump(soft, { codeRate: 511500 })],
    ["L5", telemetryDump(soft)],
    ["L2C", telemetryDump(soft, 0.02)],
  ])("of %s: %#", (signal, dump) => {
    expect(read(dump, {}, [1000])).toMatchObject({
      format: "gnss-sdr",
      signals: [signal],
      hexes: few,
      rejected: 0,
      warnings: [],
    });
  });

  test("continue after a loss of lock, with another satellite", () => {
    const other = messageSequence(2, { prn: 3 });
    const dump = bytesOf(trackingDump(soft.slice(0, 1500)), trackingDump(symbolsOf(other), { prn: 195, start: 9e9 }));
    expect(read(dump)).toMatchObject({
      hexes: [...few.slice(0, 2), ...other],
      satellites: ["G24", "J03"],
      rejected: 0,
    });
  });
});

test("a file with no message is reported in the format that its extension names", () => {
  expect(read(f32(noisy(Array(9000).fill(0), 0)), { name: "x.f32", prompts: true })).toMatchObject({
    format: "f32",
    hexes: [],
  });
});
