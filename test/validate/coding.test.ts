import { expect, test } from "vitest";
import { writableFormat } from "../../src/formats/all.js";
import { validate } from "../../src/index.js";
import { readInput } from "../../src/input/read.js";
import { analyse } from "../../src/report/analyse.js";
import { broadcast, cnav, read } from "../support/product.js";

const MESSAGES = read(broadcast({ duration: 96 })).hexes.map((hex) =>
  [...hex].flatMap((digit) => [8, 4, 2, 1].map((bit) => Number((Number.parseInt(digit, 16) & bit) > 0))),
);

/** A shift register, with its taps written as in the specification: the newest bit first. */
function encoded(messages, { taps = ["1111001", "1011011"], restart = false, flip = [0, 0] } = {}) {
  let register = Array(7).fill(0);
  return messages.flatMap((bits) => {
    if (restart) register = Array(7).fill(0);
    return bits.flatMap((bit) => {
      register = [bit, ...register.slice(0, 6)];
      return taps.map((each, which) => register.reduce((sum, bit, at) => sum ^ (bit & each[at]), flip[which]));
    });
  });
}

function withCrc(change) {
  const crcOf = (bits, start = 0) =>
    bits.reduce((crc, bit) => ((crc << 1) ^ ((crc >> 23) ^ bit ? 0x864cfb : 0)) & 0xffffff, start);
  return MESSAGES.map((bits) => {
    const crc = change(bits.slice(0, 276), crcOf);
    return [...bits.slice(0, 276), ...[...crc.toString(2).padStart(24, "0")].map(Number)];
  });
}

const text = (symbols) => symbols.join("");
const packed = (bits, order = (byte) => byte) =>
  Uint8Array.from(text(bits).match(/.{8}/g), (byte) => Number.parseInt(order(byte), 2));
const floats = (symbols) => Float32Array.from(symbols, (symbol) => 1 - 2 * symbol);
const withOverlay = (code) =>
  Int8Array.from(
    encoded(MESSAGES).flatMap((symbol, at) =>
      Array.from({ length: 10 }, (_, chip) => (symbol ^ code[(10 * at + chip) % code.length] ? -50 : 50)),
    ),
  );
const lines = (messages) =>
  messages
    .map(
      (bits, at) =>
        `2400\t${3606 + 6 * at}\t24\t4\t38\t${Buffer.from(packed([...bits, 0, 0, 0, 0])).toString("hex")}\n`,
    )
    .join("");
const SWAPPED = { taps: ["1011011", "1111001"] };
const INVERTED_CRC = withCrc((bits, crcOf) => crcOf(bits) ^ 0xffffff);

test.each([
  [[], text(encoded(MESSAGES))],
  [[], floats(encoded(MESSAGES, { flip: [1, 1] }).slice(151))],
  [[], withOverlay("0000110101")],
  [["generators-swapped"], text(encoded(MESSAGES, SWAPPED))],
  [["generators-swapped"], floats(encoded(MESSAGES, { ...SWAPPED, flip: [1, 1] }).slice(77))],
  [["generators-swapped"], floats(encoded(MESSAGES, SWAPPED)).join("\n")],
  [["g2-inverted"], text(encoded(MESSAGES, { flip: [0, 1] }))],
  [["taps-reversed"], text(encoded(MESSAGES, { taps: ["1001111", "1101101"] }))],
  [["encoder-restarted"], text(encoded(MESSAGES, { restart: true }))],
  [["generators-swapped", "encoder-restarted"], text(encoded(MESSAGES, { ...SWAPPED, restart: true }))],
  [["extra-bits"], text(encoded(MESSAGES.map((bits) => [...bits, 0, 0, 0, 0])))],
  [["overlay"], withOverlay("0")],
  [["overlay"], withOverlay("1010110000")],
  [["overlay"], withOverlay("0100001101")],
  [["overlay"], withOverlay("00000100110101001110")],
  [["bit-order"], packed(MESSAGES.flat(), (byte) => [...byte].reverse().join(""))],
  [["bit-order"], Buffer.from(packed(MESSAGES.flat())).swap32()],
  [["crc-variant"], lines(withCrc((bits, crcOf) => crcOf([...bits, 0, 0, 0, 0])))],
  [["crc-variant"], lines(withCrc((bits, crcOf) => crcOf(bits.slice(8))))],
  [["crc-variant"], lines(withCrc((bits, crcOf) => crcOf(bits, 0xb704ce)))],
  [["crc-variant"], lines(withCrc((bits, crcOf) => crcOf([0, 0, 0, 0, ...bits], 0xb704ce)))],
  [
    ["crc-variant"],
    lines(withCrc((bits, crcOf) => Buffer.from(crcOf(bits).toString(16).padStart(6, "0"), "hex").readUIntLE(0, 3))),
  ],
  [["crc-variant"], lines(INVERTED_CRC).replace(/.*\t/g, "")],
  [["crc-variant"], packed(INVERTED_CRC.flat())],
  [["crc-variant"], text(encoded(INVERTED_CRC))],
])("coding finds %j in input %#", async (kinds, input) => {
  const { findings, messages } = await validate(input);
  // A stream that starts inside its first message loses that one.
  expect(messages).toBeGreaterThanOrEqual(MESSAGES.length - 1);
  expect(findings.filter(({ rule }) => rule === "coding").map(({ kind }) => kind)).toEqual(kinds);
});

test("every command gives the diagnosis, and --expect accepts an injected mistake", () => {
  const input = text(encoded(MESSAGES, SWAPPED));
  for (const command of ["decode", "ut1"])
    expect(cnav([command, "-"], input)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("G2's symbol is sent before"),
    });
  expect(cnav(["validate", "-", "--expect", "coding"], input).status).toBe(0);
});

const withUnknownCrc = (messages) =>
  messages.map((bits) => bits.map((bit, at) => (at === 280 || at === 291 ? bit ^ 1 : bit)));
const withField = (bits, start, width, value) =>
  bits.toSpliced(start - 1, width, ...[...value.toString(2).padStart(width, "0")].map(Number));
const bareLines = (messages) => lines(messages).replace(/.*\t/g, "");
const prompts = (symbols, code) => symbols.flatMap((symbol) => [...code].map((chip) => symbol ^ chip));
const kindsOf = ({ findings }, wanted) => findings.filter(({ rule }) => rule === wanted).map(({ kind }) => kind);
const stepping = (count, first = 601, step = 1) =>
  Array.from({ length: count }, (_, at) => withField(MESSAGES[at % 16], 21, 17, (first + step * at) % 100800));
const UNKNOWN_CRC = withUnknownCrc(MESSAGES);
/** The last message has its alert flag set, which only a check of its fields can find. */
const ALERTED = UNKNOWN_CRC.with(15, withField(UNKNOWN_CRC[15], 38, 1, 1));

test.each([
  ["hex lines", [], lines(ALERTED)],
  ["bare hex", [], bareLines(ALERTED)],
  ["bits as text", [], text(ALERTED.flat())],
  ["a line of bits for each message", [], ALERTED.map(text).join("\n")],
  ["packed bits", [], packed(ALERTED.flat())],
  ["records", [], packed(ALERTED.flatMap((bits) => [...bits, 0, 0, 0, 0]))],
  ["reversed bytes", ["bit-order"], packed(ALERTED.flat(), (byte) => [...byte].reverse().join(""))],
  ["symbols", [], text(encoded(ALERTED))],
  ["packed symbols", [], packed(encoded(ALERTED))],
  ["inverted numbers", [], floats(encoded(ALERTED, { flip: [1, 1] })).join("\n")],
  ["G2 inverted", ["g2-inverted"], floats(encoded(ALERTED, { flip: [0, 1] }))],
  ["a restarted encoder", ["encoder-restarted"], text(encoded(ALERTED, { restart: true }))],
  ["a tail", ["extra-bits"], text(encoded(ALERTED.map((bits) => [...bits, 0, 0, 0, 0, 0, 0])))],
  ["1 ms values", [], floats(prompts(encoded(ALERTED), "0000110101"))],
  ["1 ms values with no overlay", ["overlay"], floats(prompts(encoded(ALERTED), "0000000000"))],
])("an unknown CRC in %s hides no other fault", async (_, others, input) => {
  const result = await validate(input);
  expect(kindsOf(result, "coding")).toEqual([...others, "crc-unknown"]);
  expect(result).toMatchObject({ ok: false, messages: 16 });
  const rest = result.findings.filter(({ rule }) => rule !== "coding" && rule !== "crc");
  expect(rest).toMatchObject([{ rule: "alert", count: 1, sat: "G24", week: 2400, tow: 3696 }]);
});

test("satellites may be interleaved, and a run may cross the end of the week, on L5 or L2C", async () => {
  for (const step of [1, 2]) {
    const messages = withUnknownCrc(stepping(8, 100794, step)).flatMap((bits) =>
      [11, 12, 13].map((prn) => withField(bits, 9, 6, prn)),
    );
    for (const input of [bareLines(messages), packed(messages.flat())]) {
      const result = await validate(input);
      expect([kindsOf(result, "coding"), result.messages]).toEqual([["crc-unknown"], 24]);
    }
  }
});

test.each([
  ["seven messages", UNKNOWN_CRC.slice(0, 7)],
  ["a TOW count that stands still", withUnknownCrc(stepping(16, 601, 0))],
  ["a TOW count that jumps", withUnknownCrc(stepping(16, 601, 977))],
  ["a PRN that changes", UNKNOWN_CRC.map((bits, at) => withField(bits, 9, 6, at + 1))],
])("%s is not enough to show CNAV", async (_, messages) => {
  for (const input of [bareLines(messages), packed(messages.flat()), text(encoded(messages))]) {
    const result = await validate(input);
    expect([kindsOf(result, "coding"), result.messages]).toEqual([[], 0]);
  }
});

test("noise is not CNAV, even with a preamble every 300 bits", async () => {
  let seed = 1;
  const bit = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed >>> 31;
  };
  const noise = Array.from({ length: 400 }, () => withField(Array.from({ length: 300 }, bit), 1, 8, 0x8b));
  for (const input of [bareLines(noise), packed(noise.flat()), text(encoded(noise)), new Uint8Array(9000).fill(0x8b)]) {
    const result = await validate(input);
    expect([kindsOf(result, "coding"), result.messages]).toEqual([[], 0]);
  }
});

test("if any CRC passes, the other messages are only damaged", async () => {
  const messages = UNKNOWN_CRC.with(15, MESSAGES[15]);
  for (const input of [lines(messages), packed(messages.flat())]) {
    const result = await validate(input);
    expect([kindsOf(result, "coding"), result.messages]).toEqual([[], 1]);
  }
});

test("after a named mistake, a damaged message is reported and not read", async () => {
  const result = await validate(text(encoded(INVERTED_CRC.with(12, ALERTED[15]), SWAPPED)));
  expect(kindsOf(result, "coding")).toEqual(["generators-swapped", "crc-variant"]);
  expect([result.messages, kindsOf(result, "crc"), kindsOf(result, "alert")]).toEqual([15, ["crc"], []]);
});

test("the verdict says when only a part is checked", async () => {
  const long = await validate(bareLines(UNKNOWN_CRC).repeat(1300));
  const broken = await validate(text(encoded(UNKNOWN_CRC)) + "0".repeat(6000));
  for (const [{ findings }, count] of [
    [long, "20,000"],
    [broken, "16"],
  ])
    expect(findings.find(({ rule }) => rule === "damage").found).toContain(`only a part of it is checked: ${count} m`);
});

test("nothing but validate takes a message whose CRC fails", async () => {
  const input = lines(UNKNOWN_CRC);
  for (const command of ["decode", "ut1"])
    expect(cnav([command, "-"], input)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("no known mistake"),
    });
  await expect(analyse(input)).rejects.toThrow("no known mistake");
  expect(await validate(text(encoded(UNKNOWN_CRC)), { ignore: ["coding"] })).toMatchObject({ ok: false, messages: 0 });
});

test.each(["ubx", "sbf"] as const)(
  "a log in %s is checked too, and its messages are not called good",
  async (format) => {
    const writer = writableFormat(format).write({});
    const records = [];
    for await (const items of readInput(lines(MESSAGES), {})) {
      for (const frame of items.filter((item) => item.kind === "frame")) {
        frame.bytes[36] ^= 0x55;
        records.push(Buffer.from(writer.write(frame)));
      }
    }
    const { status, stdout, stderr } = cnav(["validate", "-", "--json"], Buffer.concat(records));
    const result = JSON.parse(stdout);
    expect([status, kindsOf(result, "coding"), result.messages]).toEqual([1, ["crc-unknown"], 16]);
    expect(stderr).toContain("none good; 16 checked");
  },
);
