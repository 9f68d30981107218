import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inspect, validate } from "../../src/index.js";
import { analyse } from "../../src/report/analyse.js";
import { formatGroupedContext, groupFindings } from "../../src/validate/wording.js";
import { asFields, asLog, asRinex, ephemeris } from "../support/ephemerides.js";
import { broadcast } from "../support/product.js";
import { tar, zip } from "../support/programs.js";

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const [TEXT, UBX] = [joined(broadcast()), joined(broadcast({}, "ubx"))];
const ZIP = joined(zip({ "a.txt": TEXT, "notes.txt": "From the roof.\n" }));
const TAR = joined(tar({ "a.txt": TEXT, "notes.txt": "From the roof.\n" }));
const SECOND = ZIP.indexOf("PK\x03\x04", 4);
const ZEROS = new Uint8Array(300);
const patched = (bytes, at, value) => joined(bytes).fill(value, at, at + 1);

/** A one-member tar archive whose member has this type flag. */
function tarOfType(type, content) {
  const bytes = joined(tar({ member: content }));
  bytes.write(type, 156);
  const sum = bytes
    .fill(" ", 148, 156)
    .subarray(0, 512)
    .reduce((a, b) => a + b);
  bytes.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  return bytes;
}

async function rulesOf(input, options = {}) {
  const { findings } = await validate(input, { strict: true, ...options });
  return [...new Set(findings.map(({ rule }) => rule))];
}

test.each([
  ["a zip cut in a header", ZIP.subarray(0, SECOND + 10)],
  ["a zip cut in its directory", ZIP.subarray(0, -30)],
  ["a zip with a log after it", joined(ZIP, TEXT)],
  ["an encrypted member", patched(ZIP, SECOND + 6, 1)],
  ["a bzip2 member", patched(ZIP, SECOND + 8, 12)],
  ["a failed CRC-32", patched(ZIP, 14, ZIP[14] ^ 1)],
  ["a cut tar", TAR.subarray(0, TAR.indexOf("notes.txt") + 100)],
  ["a second tar, cut in its first header", joined(TAR, TAR.subarray(0, 100))],
  ["a sparse member", joined(TAR, tarOfType("S", "x"))],
  ["a continued member", joined(TAR, tarOfType("M", "x"))],
  ["a pax sparse member", joined(TAR, tarOfType("x", "22 GNU.sparse.major=1\n").subarray(0, 1024), tar({ b: "1\n" }))],
  ["an xz file in a tar", tar({ "a.txt": TEXT, b: joined([0xfd], "7zXZ\0\0") })],
  ["a cut gzip", gzipSync(TEXT).subarray(0, -4)],
  ["a cut gzip around a zip", gzipSync(ZIP).subarray(0, -4)],
  ["a cut record", joined(UBX, UBX.subarray(0, 5))],
  ["zeros after text", joined(TEXT, ZEROS)],
  ["zeros before records", joined(ZEROS, UBX)],
])("%s is damage, in chunks of any size", async (_, bytes) => {
  for (const size of [61, 1e6]) {
    const data = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
      bytes.subarray(size * at, size * (at + 1)),
    );
    expect(await rulesOf({ name: "x", data })).toContain("damage");
  }
});

test("whole input has no finding, and joined zips are both read", async () => {
  for (const data of [ZIP, TAR, joined(ZIP, ZEROS), joined(UBX, ZEROS.subarray(0, 100))])
    expect(await rulesOf(data)).toEqual([]);
  expect((await inspect(joined(ZIP, ZIP))).map(({ messages }) => messages)).toEqual([80, 0, 80, 0]);
});

test("every run of zeros is counted, past the limit on warnings and with a named format", async () => {
  const data = joined(TEXT, ...Array(150).fill(joined(ZEROS, "\n")));
  for (const format of [undefined, "hex"])
    expect((await validate(data, { format })).findings).toMatchObject([
      { rule: "damage", at: TEXT.length, count: 150 },
    ]);
});

test.each([
  ["b.ubx", "Error: no receiver\n", ["no-messages"]],
  ["b.SBF.gz", gzipSync("Error: no receiver\n"), ["no-messages"]],
  ["long.txt", "Some words.\n".repeat(360000), ["no-messages"]],
  ["notes.txt", "Error: no receiver\n", []],
  ["README", "", []],
  ["ReadMe.md", "\n", []],
])("%s, with no message, beside a log", async (name, content, rules) => {
  expect(await rulesOf(tar({ "a.txt": TEXT, [name]: content }))).toEqual(rules);
});

test("the files to check against are held to the same standard", async () => {
  const sets = [ephemeris(10)];
  const [log, rinex] = [asLog(sets.map(asFields)), asRinex(sets, 3)];
  const against = [
    { name: "good.rnx", data: rinex },
    { name: "cut.rnx.gz", data: gzipSync(rinex).subarray(0, -4) },
    { name: "login.rnx", data: "<html>Log in</html>\n" },
  ];
  const { findings } = await validate(log, { against });
  expect(findings.filter(({ file }) => file !== "input")).toMatchObject([
    { rule: "no-messages", file: "login.rnx", found: expect.stringContaining("HTML") },
    { rule: "damage", file: "cut.rnx.gz" },
  ]);
});

test("the page's verdict names a cut archive", async () => {
  const { verdict } = (await analyse({ name: "runs/x.zip", data: ZIP.subarray(0, SECOND + 10) })).data;
  expect(verdict).toMatchObject({ level: "warning", findings: [{ circumstances: expect.stringContaining("x.zip") }] });
});

test("a member's own gzip counts towards the limit on expansion", async () => {
  const member = joined(gzipSync(UBX), ...Array(200).fill(gzipSync(new Uint8Array(1 << 20))));
  await expect(inspect(zip({ "a.ubx.gz": member }))).rejects.toThrow("2,000 times its size");
}, 30000);

test("any iterable may hold files, or the chunks of one file", async () => {
  const files = new Map(["a", "b"].map((name) => [name, { name, data: TEXT }]));
  expect((await inspect(files.values())).map(({ file }) => file)).toEqual(["a", "b"]);
  expect(await inspect([TEXT.subarray(0, 99), TEXT.subarray(99)].values())).toMatchObject([{ messages: 80 }]);
});

test("zeros in a tar archive are damage, unless they are its padding", async () => {
  const notesAt = TAR.indexOf("notes.txt");
  const [log, notes] = [TAR.subarray(0, notesAt), TAR.subarray(notesAt)];
  const padded = (record) => joined(log, new Uint8Array(Math.ceil((notesAt + 1024) / record) * record - notesAt));
  for (const data of [joined(log, new Uint8Array(2048), notes), joined(log, new Uint8Array(1 << 20))])
    expect(await rulesOf(data)).toEqual(["damage"]);
  for (const record of [512, 10240, 65536])
    for (const data of [padded(record), joined(padded(record), notes)]) expect(await rulesOf(data)).toEqual([]);
});

test("a message that a README quotes is no part of the recording", async () => {
  const readme = `Some words about the logs.\n${TEXT.toString().split("\n").slice(5, 9).join("\n")}\n`;
  const result = await validate(tar({ "a.txt": TEXT, "README.md": readme }), { strict: true });
  expect(result).toMatchObject({ messages: 80, findings: [] });
});

test("a fault in several files names them, and the text counts them", async () => {
  const files = ["a.gz", "b.gz", "c.gz"];
  const { findings } = await validate(files.map((name) => ({ name, data: gzipSync(TEXT).subarray(0, -4) })));
  const damage = findings.filter(({ rule }) => rule === "damage");
  expect(damage).toMatchObject([{ files }]);
  expect(formatGroupedContext(groupFindings(damage)[0])).toContain("3 times in 3 files");
});

test.each([
  ["a line that lost its rate", "-2.000000000000e-04\n", "\n", "line 3 has a blank rate"],
  ["a damaged kind", "EOP G10", "E0P G10", "is not a record's title"],
  ["a damaged satellite", "EOP G10", "EOP G1O", "is not a record's title"],
])("an EOP record with %s is damage", async (_, good, bad, found) => {
  const rinex = `     4.00           NAVIGATION DATA     M                   RINEX VERSION / TYPE
${" ".repeat(60)}END OF HEADER
> EOP G10 CNVX
    2017 01 02 12 00 00 1.000000000000e-01 1.000000000000e-03
                        2.000000000000e-01 1.000000000000e-03
     8.640000000000e+04 5.000000000000e-01-2.000000000000e-04
`;
  expect(await rulesOf(rinex)).not.toContain("damage");
  const { findings } = await validate(rinex.replace(good, bad));
  expect(findings.find(({ rule }) => rule === "damage")).toMatchObject({
    at: 3,
    found: expect.stringContaining(found),
  });
});
