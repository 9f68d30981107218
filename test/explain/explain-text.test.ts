import fc from "fast-check";
import { expect, test } from "vitest";
import { DataError, explainMessage, explainText, UsageError } from "../../src/index.js";
import { cnav, jsonLines, read, vector } from "../support/product.js";

const { messages } = read(vector("leap-second.txt"));
const sample = (type) => messages.find((message) => message.type === type);
const { hex } = sample(32);
const bytesOf = (digits) => Buffer.from(digits.padEnd(80, "0"), "hex");
const bitsOf = (digits) => BigInt(`0x${digits}`).toString(2).padStart(300, "0");
const wordsOf = (digits, read) => Array.from({ length: 10 }, (_, at) => bytesOf(digits)[read](4 * at));
const rows = (digits, write) =>
  [0, 16, 32].map((at) => write(at.toString(16).padStart(8, "0"), bytesOf(digits).subarray(at, at + 16))).join("\n");
const spaced = (bytes) => bytes.toString("hex").replace(/..\B/g, "$& ");
const flipped = (digits, bits) =>
  bits
    .reduce((value, bit) => value ^ (1n << BigInt(300 - bit)), BigInt(`0x${digits}`))
    .toString(16)
    .padStart(75, "0");

function od(digits, size, write) {
  const line = (address, bytes) =>
    [
      Number(`0x${address}`).toString(8).padStart(7, "0"),
      ...Array.from({ length: bytes.length / size }, (_, at) => write(bytes.readUIntLE(size * at, size))),
    ].join(" ");
  return `${rows(digits, line)}\n0000050`;
}

const NOTATIONS = {
  "a sentence": (digits) => `I got a bad 0x${digits.toUpperCase()}; is 12 a fee?`,
  "lines of 32 digits": (digits) => digits.replace(/.{32}/g, "$&\r\n"),
  "bytes with colons": (digits) => spaced(bytesOf(digits)).replaceAll(" ", ":"),
  "a C array with no leading zeros": (digits) =>
    `u8 m[40] = {${[...bytesOf(digits)].map((byte) => `0x${byte.toString(16)}`)}};`,
  "C words": (digits) => `{${wordsOf(digits, "readUInt32BE").map((word) => `0x${word.toString(16)}u`)}}`,
  "hexdump -C": (digits) => rows(digits, (address, bytes) => `${address}  ${spaced(bytes)}  |.. ab..|`),
  "plain hexdump": (digits) =>
    rows(digits, (address, bytes) => `${address} ${bytes.swap16().toString("hex").replace(/.{4}/g, "$& ")}`),
  "signed bytes, as in Java": (digits) => `[${new Int8Array(bytesOf(digits)).join(", ")}]`,
  "signed words": (digits) => wordsOf(digits, "readInt32BE").join(" "),
  "little-endian decimal words": (digits) => wordsOf(digits, "readUInt32LE").join("\n"),
  "octal escapes, as in gdb": (digits) =>
    `$1 = "${[...bytesOf(digits)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`,
  "base64 in JSON": (digits) => `{"raw": "${bytesOf(digits).toString("base64")}"}`,
  "a MATLAB row of bits": (digits) => `[${[...bitsOf(digits)].join(" ")}]`,
  "a quoted dump": (digits) => `You wrote:\n${NOTATIONS["hexdump -C"](digits).replace(/^/gm, "> > ")}`,
  "a dump in a comment": (digits) => NOTATIONS["hexdump -C"](digits).replace(/^/gm, "// "),
  "a dump in a system log": (digits) => NOTATIONS["hexdump -C"](digits).replace(/^/gm, "Dec 24 10:02:11 rx[41]: "),
  "labelled bits": (digits) => bitsOf(digits).replace(/.{30}/g, (word, at) => `word ${at / 30 + 1}: ${word}\n`),
  "labelled words on one line": (digits) =>
    wordsOf(digits, "readUInt32BE")
      .map((word, at) => `w[${at}]=${word}`)
      .join(" "),
  "numbered lines": (digits) => digits.replace(/.{15}/g, (part, at) => `${at / 15} ${part}\n`),
  od: (digits) => od(digits, 2, (word) => word.toString(8).padStart(6, "0")),
  "od -b": (digits) => od(digits, 1, (byte) => byte.toString(8).padStart(3, "0")),
  "od -d": (digits) => od(digits, 2, String),
  "od -t u1": (digits) => od(digits, 1, String),
  "Octave's columns": (digits) =>
    rows(digits, (address, bytes) => ` Columns ${Number(`0x${address}`) + 1} through 40:\n\n  ${bytes.join("  ")}\n`),
  "Verilog hex": (digits) => `assign m = 300'h${digits.replace(/.{8}/g, "$&_")};`,
  "Verilog bits": (digits) => `300'b${bitsOf(digits)}`,
  "Verilog bytes": (digits) => [...bytesOf(digits)].map((byte, at) => `rom[${at}] <= 8'd${byte};`).join("\n"),
  "±1": (digits) => bitsOf(digits).replace(/./g, (bit) => (bit === "1" ? "+1," : "-1,")),
  "±1 from NumPy": (digits) =>
    `x1 = array([${bitsOf(digits).replace(/./g, (bit) => (bit === "1" ? "-1., " : " 1., "))}])`,
  "inverted bits": (digits) => bitsOf(digits).replace(/./g, (bit) => 1 - bit),
};

test.each(Object.keys(NOTATIONS))("a message is found in %s, intact or with a wrong bit", (notation) => {
  for (const { hex } of [10, 11, 32, 33].map(sample)) {
    expect(explainText(NOTATIONS[notation](hex))).toMatchObject([{ hex, check: "good" }]);
    const damaged = flipped(hex, [123]);
    expect(explainText(NOTATIONS[notation](damaged))).toMatchObject([
      { hex: damaged, check: "bad", suspectBits: [123] },
    ]);
  }
});

test.each(["hexdump -C", "a quoted dump", "labelled bits"])(
  "a badly damaged message in %s is shown without the labels",
  (notation) => {
    const damaged = flipped(hex, [50, 150, 200, 250]);
    expect(explainText(NOTATIONS[notation](damaged))).toMatchObject([{ hex: damaged, check: "bad", suspectBits: [] }]);
  },
);

test("any one or two wrong bits are identified, and never corrected", () => {
  const wrongBits = fc.uniqueArray(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 2 });
  const isNamed = (bits) => {
    const damaged = flipped(hex, bits);
    expect(explainText(damaged)).toMatchObject([{ hex: damaged, suspectBits: bits.toSorted((a, b) => a - b) }]);
  };
  fc.assert(fc.property(wrongBits, isNamed), { seed: 1, numRuns: 60 });
});

test("several messages come out in order: good, bad, and without a CRC", () => {
  const text = [hex, flipped(sample(10).hex, [50, 60, 70]), sample(11).hex.slice(0, 69), sample(33).hex].join("\n");
  const found = explainText(text).map(({ type, check }) => `${type} ${check}`);
  expect(found).toEqual(["32 good", "10 bad", "11 absent", "33 good"]);
  expect(explainText(`${hex.slice(0, 69)} 000001`)[0].check).toBe("bad");
});

test("a log's line gives the satellite and the week, even where its message is bad", () => {
  const line = `${vector("two-systems.txt")}`.split("\n").find((each) => read(each).satellites[0] === "J03");
  const [{ hex, week }] = read(line).messages;
  expect(explainText(line)).toMatchObject([{ sat: "J03", week, check: "good" }]);
  expect(explainText(`> ${line}`)).toMatchObject([{ sat: "J03", week, check: "good" }]);
  expect(explainText(line.replace(hex, flipped(hex, [99])))).toMatchObject([{ sat: "J03", week, suspectBits: [99] }]);
});

test("text without a message is refused with the reason, and so is text over the limit", () => {
  expect(() => explainText(hex.slice(0, 72))).toThrow(/288 bits, and a message has 300/);
  expect(() => explainText("what is this?")).toThrow(DataError);
  expect(() => explainText("12".repeat(40))).toThrow(/320 bits, but no message starts/);
  expect(() => explainText("8b ".repeat(400_000))).toThrow(UsageError);
});

test("fields have their meaning in words", () => {
  const meanings = (message) => Object.fromEntries(explainMessage(message).map((each) => [each.name, each.meaning]));
  expect(meanings(sample(33))).toMatchObject({
    wnLsf: "the week from 2016-12-25",
    dn: "the end of Saturday, 2016-12-31",
    deltaTLsf: "a second is added then",
    alert: "no alert",
  });
  // Bits 66-70 are URA_ED, and bits 83-115 the inclination: here -3, and a quarter of a semicircle.
  const withBits = ({ hex }, start, bits) =>
    bitsOf(hex).slice(0, start - 1) + bits + bitsOf(hex).slice(start - 1 + bits.length, 276);
  expect(meanings(explainText(withBits(sample(10), 66, "11101"))[0]).uraEd).toBe("within 0.85 m");
  expect(meanings(explainText(withBits(sample(11), 83, "001".padEnd(33, "0")))[0]).i0).toBe("45°");
});

test("the command reads its arguments or standard input, and exits 1 for a bad message", () => {
  expect(jsonLines(cnav(["explain", ...hex.match(/.{1,8}/g), "--json", "--system", "qzss"]).stdout)).toMatchObject([
    { sat: "J10", form: "hex", check: "good" },
  ]);
  const bad = cnav(["explain"], flipped(hex, [217]));
  expect([bad.status, bad.stdout]).toEqual([1, expect.stringContaining("bit 217 (in deltaUt1)")]);
  expect(cnav(["decode", hex])).toMatchObject({ status: 2, stderr: expect.stringContaining("cnav explain") });
});

test("with --changes, a row lists the changed fields", () => {
  const { stdout } = cnav(["decode", "test-vectors/leap-second.txt", "--changes", "--type", "33"]);
  expect(stdout).toMatch(/; new: tOp \d+ s/);
});
