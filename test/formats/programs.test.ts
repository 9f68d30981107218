import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exportRinex, inspect, validate } from "../../src/index.js";
import { broadcast, bytesOf, cnav, read } from "../support/product.js";
import { abbreviated, greis, hexDump, pyubx2, skydel, spirent } from "../support/programs.js";
import {
  bitsOf,
  flipped,
  hexOf,
  line,
  message,
  messageSequence,
  novatel,
  novatelAscii,
  random,
  rawx,
  sbf,
  sfrbx,
  towOf,
  ubx,
} from "../support/wire.js";

const hexes = messageSequence(6, { start: 370800, prn: 10 });
const each = (render) => (some) => bytesOf(some.map((hex) => render(hex)));
const dumped = (render) => (some) => hexDump(each(sfrbx)(some), render);
const chunkSizes = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });

const LOGS = {
  hex: each(line),
  ubx: each(sfrbx),
  sbf: each(sbf),
  greis: each(greis),
  "NovAtel binary": each(novatel),
  "NovAtel ASCII": each(novatelAscii),
  "NovAtel abbreviated": (some) => `[USB1]${each(abbreviated)(some)}`,
  Skydel: skydel,
  pyubx2: each(pyubx2),
  listener: each(
    (hex) => `System: G\nSignal: L5\nPRN: 10\nTOW of last symbol [ms]: ${towOf(hex)}000\nNav message: ${bitsOf(hex)}\n`,
  ),
  jsonl: each((hex) => `${JSON.stringify({ sat: "G10", signal: "L5", week: 2400, hex })}\n`),
  xxd: dumped((pairs, offset, text) => `${offset}: ${pairs.join("").replace(/.{4}/g, "$& ").padEnd(40)} ${text}`),
};
const VALID = { hexes, rejected: 0, warnings: [], satellites: ["G10"], signals: ["L5"] };

test.each(
  Object.entries({
    ...LOGS,
    "newer GREIS": each((hex) => greis(hex, { extra: [0] })),
    "hexdump -C": dumped(
      (pairs, offset, text) => `${offset}  ${pairs.slice(0, 8).join(" ")}  ${pairs.slice(8).join(" ")}  |${text}|`,
    ),
    "xxd -p": dumped((pairs) => pairs.join("")),
    "a C array": dumped((pairs) => pairs.map((pair) => `0x${pair},`).join(" ")),
    "u-center's packets": dumped((pairs, offset) => `07:00:01  ${offset.slice(4)}  ${pairs.join(" ").toUpperCase()}`),
    "long padding": each((hex) => `2400 ${towOf(hex)} 10 4 64 ${hex.padEnd(128, "0")}\n`),
  }),
)("%s is read whole, in any chunks, and validates", async (_, write) => {
  fc.assert(
    fc.property(chunkSizes, (sizes) => void expect(read(write(hexes), {}, sizes)).toMatchObject(VALID)),
    { numRuns: 5 },
  );
  expect((await validate(write(hexes))).findings.filter(({ rule }) => /tow|prn|week|damage/.test(rule))).toEqual([]);
});

test("concatenated logs of any formats are all read", () => {
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.constantFrom(...Object.keys(LOGS)), { minLength: 3, maxLength: 3 }),
      chunkSizes,
      (names, sizes) => {
        const concatenated = bytesOf(names.map((name, at) => LOGS[name](hexes.slice(2 * at, 2 * at + 2))));
        expect(read(concatenated, {}, sizes)).toMatchObject({
          hexes,
          rejected: 0,
          satellites: ["G10"],
          signals: ["L5"],
        });
      },
    ),
    { numRuns: 300 },
  );
});

test("RINEX and a message log can be concatenated in either order", async () => {
  const rinex = await exportRinex(broadcast());
  for (const parts of [
    [rinex, LOGS.ubx(hexes)],
    [LOGS.hex(hexes), rinex],
  ])
    expect(read(bytesOf(parts))).toMatchObject({ hexes, types: { EOP: 1, STO: 1 }, rejected: 0, warnings: [] });
});

test("a long run of unrecognised input gives a warning and fails strict validation, but NMEA does not", async () => {
  const next = random(1);
  const noise = Buffer.alloc(30000).map(() => 256 * next());
  for (const to of ["ubx", "records"]) {
    const log = bytesOf(broadcast({}, to), noise);
    expect(read(log).warnings.at(-1)).toMatch(/from (byte|bit) \d+ on, [789]\d% of it, are skipped/);
    expect(await validate(log, { strict: true })).toMatchObject({ ok: false, findings: [{ rule: "damage" }] });
  }
  expect(read(bytesOf(LOGS.ubx(hexes), "$GNGGA,070000.00,,,,,0,00,99.99,,,,,,*7F\r\n".repeat(500))).warnings).toEqual(
    [],
  );
});

describe("an unknown signal code", () => {
  test.each([
    ["cssrlib from u-blox", (hex) => line(hex, { signal: 2, second: towOf(hex) - 0.8 })],
    ["cssrlib from NovAtel", (hex) => line(hex, { signal: 1, second: towOf(hex) - 6 })],
    ["GNSS-SDR", (hex) => `System: G\nSignal: 5Q\nPRN: 10\nNav message: ${bitsOf(hex)}\n`],
    ["PocketSDR", (hex) => `$NAV,1.5,G10,L5X,10,0,300,${hex}0\n`],
    ["u-blox", (hex) => sfrbx(hex, { sig: 14 })],
  ])("loses no valid message: %s", async (_, render) => {
    expect(read(each(render)(hexes))).toMatchObject({ ...VALID, signals: [] });
    expect((await validate(each(render)(hexes))).findings.filter(({ rule }) => rule === "tow")).toEqual([]);
  });

  test("counts as another signal if the PRN differs, and as damage if a bit is flipped after valid messages", () => {
    const lines = [
      line(hexes[0], { signal: 15, prn: 2 }),
      line(hexes[1], { signal: 2 }),
      line(hexOf(flipped(bitsOf(hexes[2]), 99)), { signal: 2 }),
    ];
    expect(read(lines.join(""))).toMatchObject({
      hexes: [hexes[1]],
      rejected: 1,
      skipped: { "messages of other signals": 1 },
    });
  });
});

test("QZSS is read from GNSS-SDR and Javad logs", () => {
  for (const log of [
    `System: J\nSignal: J5\nPRN: 202\nNav message: ${bitsOf(hexes[0])}\n`,
    greis(hexes[0], { id: "qd", prn: 202 }),
  ])
    expect(read(log).messages).toMatchObject([{ sat: "J10", signal: "L5" }]);
});

test("Spirent's header names the signal", () => {
  expect([0, 64].map((kind) => read(spirent(hexes, kind), {}, [7]))).toMatchObject(
    ["L2C", "L5"].map((signal) => ({ format: "records", hexes, signals: [signal] })),
  );
});

test.each(["#DIV/0!\t370794\t10\t4\t38\t8b", "2400\t37o794\t10\t4\t38\tjunk", `#DIV/0!${line(hexes[0]).slice(4, -1)}`])(
  "a first row of %j is damage",
  (first) => {
    expect(read(`${first}\n${LOGS.hex(hexes)}`)).toMatchObject({ hexes, rejections: [{ at: 1 }] });
  },
);

test("a few damaged records are no evidence of a format", () => {
  expect(read(bytesOf("$@\0\0\0\0\0\0", Buffer.alloc(20000, 0xc3)))).toMatchObject({
    format: null,
    problemKind: "unknown-binary",
  });
});

test.each([
  [bytesOf(rawx(2400, 6), rawx(2400, 7)), /send UBX-RXM-SFRBX/],
  [bytesOf(ubx(0x13, Buffer.alloc(48))), /CFG-SIGNAL-GPS_L5_ENA/],
  [sbf(hexes[0], { block: 4017 }), /GPSRawL5/],
  [novatel("1".repeat(75), { id: 25 }), /DATADECODESIGNAL/],
  [Buffer.from([0x1f, 0x9d, 0x90, 1, 2, 3]), /\.Z file; unpack/],
  ["MATLAB 7.3 MAT-file, Platform: x\0\0\x01", /MATLAB file; give/],
  [`# Version: 3\nNav,10,259,1,0,0,${"-117,42,".repeat(19)}0\n`, /Android/],
])("a file with no CNAV says what to do: %#", (content, advice) => {
  expect(read(content).problem).toMatch(advice);
});

test("asking for an absent satellite lists the satellites in the input", async () => {
  const log = broadcast({ satellites: ["G24", "J03"] });
  expect(await inspect(log, { sat: "G05" })).toMatchObject([{ problem: "it has nothing from G05, only from G24 J03" }]);
  expect(cnav(["ut1", "-", "--sat", "G05,G24"], log)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("nothing from G05; the input has G24 J03"),
  });
});

test("SBF is written with its signal's number, and RINEX with a blank for an unavailable group delay", async () => {
  const sources = [
    ["G24", "L2C"],
    ["G24", "L5"],
    ["J03", "L2C"],
    ["J03", "L5"],
  ].map(([sat, signal]) => broadcast({ satellites: [sat], signal }, "sbf")[17]);
  expect(sources).toEqual([3, 4, 7, 26]);
  const set = [
    message({ type: 10, tow: 6 }, [39, 13, 2400]),
    message({ type: 11, tow: 12 }),
    message({ type: 30, tow: 18 }, [128, 13, -4096], [141, 13, -4096], [154, 13, -4095]),
  ];
  const rows = (await exportRinex(bytesOf(LOGS.hex(set), broadcast({ satellites: ["G25"] }))))
    .split("> EPH G24 CNAV\n")[1]
    .split("\n");
  expect([rows[6].slice(42, 61).trim(), rows[7].slice(4, 23).trim(), Number(rows[7].slice(23, 42))]).toEqual([
    "",
    "",
    expect.closeTo(-4095 * 2 ** -35, 18),
  ]);
});
