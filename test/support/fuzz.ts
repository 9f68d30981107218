import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import {
  DataError,
  exportFinals,
  exportRinex,
  IersTable,
  inspect,
  readEop,
  replay,
  report,
  simulate,
  UsageError,
} from "../../src/index.js";
import { all, broadcast, bytesOf, cnav, ORDINARY, read } from "./product.js";
import {
  abbreviated,
  greis,
  hexDump,
  npy,
  packed,
  pyubx2,
  skydel,
  spirent,
  spirentSymbols,
  tar,
  telemetryDump,
  trackingDump,
  zip,
} from "./programs.js";
import { bitsOf, crc24q, hexOf, i8, novatel, novatelAscii, random, symbolsOf, towOf } from "./wire.js";

const short = (to) => broadcast({ duration: 96 }, to);
const symbols = () => symbolsOf(read(short("hex")).hexes.slice(0, 4));
const eachMessage = (format) => () => bytesOf(read(short("hex")).hexes.map(format));

export const FUZZ_SAMPLES = {
  ...Object.fromEntries(
    ["hex", "bits", "records", "ubx", "sbf", "symbols", "i8", "u8", "i16", "f32", "cf32"].map((to) => [
      to,
      () => short(to),
    ]),
  ),
  "bit text": eachMessage((hex) => bitsOf(hex).replace(/.{50}/g, "$&\n")),
  "NovAtel binary": eachMessage((hex) => novatel(hex)),
  "NovAtel ASCII": eachMessage(novatelAscii),
  PocketSDR: eachMessage((hex) => `$NAV,1.5,G24,L5I,24,0,300,${hex}0\n`),
  "GNSS-SDR": eachMessage(
    (hex) => `System: G\nSignal: L5\nPRN: 24\nTOW of last symbol [ms]: ${towOf(hex)}000\nNav message: ${bitsOf(hex)}\n`,
  ),
  gnsstk: eachMessage(
    (hex) => `4,01/04/2026,01:00:00,2400,${towOf(hex) - 6},24,65,10${`${hex}00000`.replace(/.{8}/g, ", 0x$&")}\n`,
  ),
  jsonl: () =>
    bytesOf(
      read(short("hex")).messages.map(
        (message, at) => `${JSON.stringify(at % 2 ? message : { ...message, hex: undefined })}\n`,
      ),
    ),
  GREIS: eachMessage((hex) => greis(hex)),
  "NovAtel abbreviated": eachMessage(abbreviated),
  pyubx2: eachMessage((hex) => pyubx2(hex)),
  "UBX as a hex dump": () => bytesOf(hexDump(short("ubx"), (pairs, offset) => `${offset}: ${pairs.join(" ")}`)),
  Skydel: () => bytesOf(skydel(read(short("hex")).hexes)),
  Spirent: () => spirent(read(short("hex")).hexes, 64),
  "joined logs": () => bytesOf(["hex", "ubx", "sbf", "hex"].map(short)),
  numbers: () => bytesOf(symbols().map((value, at) => `${at / 100},${value * 3.5},${Math.sin(at * at).toFixed(2)}\n`)),
  npy: () => npy("<f4", "2400,", Float32Array.from(symbols())),
  "1 ms values": () => i8(symbols().flatMap((value) => Array(20).fill(value))),
  "GNSS-SDR tracking": () => trackingDump(symbols()),
  "GNSS-SDR telemetry": () => telemetryDump(symbols()),
  zip: () => zip({ a: short("hex"), b: short("ubx") }, { streamed: true }),
  "zip without descriptor signatures": () =>
    zip({ a: short("hex"), b: short("ubx") }, { streamed: true, marked: false, method: 0 }),
  tar: () => tar({ ["a".repeat(120)]: short("hex"), b: gzipSync(gzipSync(short("ubx"))) }, "x"),
  "packed symbols": () => packed(symbols()),
  "Spirent's symbols": () => spirentSymbols([symbols(), symbols()]),
  "Bulletin A": () =>
    bytesOf(
      "COMBINED EARTH ORIENTATION PARAMETERS\n26 1 5 61045 0.10000 .00009 0.30000 .00009 0.070000 0.000017\n2026 1 6 61046 0.1000 0.3000 0.07000\n",
    ),
  "Bulletin B": () => bytesOf("MJD;x_pole;y_pole;UT1-UTC\n61045;100;300;70\n61046;100;300;70\n"),
  "IERS CSV": () => bytesOf("MJD;x_pole;y_pole;UT1-UTC\n61045;0.1;0.3;0.07\n61046;0.1;0.3;0.07\n"),
  C04: () =>
    bytesOf("2026 1 5 61045 0.100000 0.300000 0.0700000 0.0\n2026 1 6 61046 0.100000 0.300000 0.0700000 0.0\n"),
  csv: () => cnav(["decode", "-", "--csv"], short("hex")).bytes,
  gzip: () => gzipSync(short("ubx")),
  "UTF-16": () => Buffer.from(`\ufeff${short("hex")}`, "utf16le"),
  rinex: async () => bytesOf(await exportRinex(short("hex"))),
  finals: async () => bytesOf(await exportFinals(short("hex"))),
  scenario: () =>
    bytesOf(
      JSON.stringify({
        ...ORDINARY,
        duration: 200,
        leap: { date: "2026-06-30" },
        uploads: [{ at: 90 }],
        faults: [{ rule: "crc" }],
      }),
    ),
  "random fields with a valid CRC": () => short("hex"),
};

function mutated(sample, next) {
  const pick = (limit) => Math.floor(next() * limit);
  let bytes = Buffer.from(sample);
  for (let count = 1 + pick(4); count > 0; count--) {
    const [at, length] = [pick(bytes.length), 1 + pick(pick(200))];
    const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
    const splices = [
      [before],
      [before, after.subarray(length)],
      [before, after.subarray(0, length), after],
      [before, Buffer.from([pick(256)]), after.subarray(1)],
      [before, Buffer.from([48 + pick(10)]), after.subarray(1)],
      [before, Buffer.alloc(length, [0, 255, 10, 44, 36][pick(5)]), after],
    ];
    bytes = Buffer.concat(splices[pick(splices.length)]);
  }
  return bytes;
}

/** Flips random bits and recomputes the CRC, so that the garbage gets past the format readers. */
function withRandomFields(sample, next) {
  const change = (hex) => {
    const rate = [0, 0.02, 0.5][Math.floor(3 * next())];
    const bits = [...bitsOf(hex).slice(0, 276)]
      .map((bit, at) => (at >= 20 && next() < rate ? 1 - Number(bit) : bit))
      .join("");
    return `${hexOf(bits + crc24q(bits))}\n`;
  };
  return bytesOf(read(sample).hexes.map(change));
}

async function expectNoCrash(action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof DataError || error instanceof UsageError || /JSON/.test(error.message))) throw error;
  }
}

/**
 * Throws on a crash, a message with a bad CRC, or a result that depends on the chunk sizes.
 * Returns the number of messages decoded.
 */
export async function fuzz(name, rounds, seed) {
  const [sample, next] = [await FUZZ_SAMPLES[name](), random(seed)];
  let messages = 0;
  for (let round = 0; round < rounds; round++) {
    const bytes = (name.startsWith("random fields") ? withRandomFields : mutated)(sample, next);
    const { hexes, format } = read(bytes);
    for (const bits of hexes.map(bitsOf))
      assert.equal(`${bits.slice(0, 8)} ${bits.slice(276)}`, `10001011 ${crc24q(bits.slice(0, 276))}`);
    // Zlib notices damage at a point that may depend on how much it was given.
    if (format && name !== "gzip")
      assert.deepEqual(read(bytes, { format }, [1 + Math.floor(next() * 300)]).hexes, read(bytes, { format }).hexes);
    messages += hexes.length;
    if (/^(zip|tar)/.test(name)) messages += (await inspect(bytes)).reduce((sum, file) => sum + file.messages, 0);
    if (["finals", "IERS CSV", "C04", "Bulletin A", "Bulletin B"].includes(name))
      await expectNoCrash(() => new IersTable(`${bytes}`).at("2026-01-05T01:00:00Z"));
    if (name === "scenario") await expectNoCrash(() => simulate(JSON.parse(`${bytes}`)).next());
    if (name !== "rinex" && !name.startsWith("random fields")) continue;
    for (const use of [report, exportRinex, exportFinals, (data) => all(replay(data))])
      await expectNoCrash(() => use(bytes));
    await expectNoCrash(async () => (await readEop(bytes)).at("2026-01-05T01:00:00Z"));
  }
  return messages;
}
