import { expect, test } from "vitest";
import { validate } from "../../src/index.js";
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
  const { findings } = await validate(input);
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
