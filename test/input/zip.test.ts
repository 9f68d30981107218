import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inspect } from "../../src/index.js";
import { broadcast, cnav } from "../support/product.js";
import { zip } from "../support/programs.js";

const MEMBERS = {
  "logs/": "",
  "notes.txt": "roof\n",
  "logs/a.ubx": broadcast({}, "ubx"),
  "b.txt.gz": gzipSync(broadcast()),
  "__MACOSX/._b": "x",
};

async function opened(bytes, size = 97) {
  const warnings = [];
  const data = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(size * at, size * at + size),
  );
  const files = await inspect({ name: "x.zip", data }, { onWarning: (text) => warnings.push(text) });
  return { warnings, files: files.map(({ file, messages }) => [file, messages]) };
}

test.each([
  {},
  { method: 0 },
  { streamed: true },
  { method: 0, streamed: true },
  { streamed: true, marked: false },
  { method: 0, streamed: true, marked: false },
])("each member is a file: %j", async (options) => {
  for (const size of [1, 97, 1e6])
    expect(await opened(zip(MEMBERS, options), size)).toEqual({
      warnings: [],
      files: [
        ["x.zip/notes.txt", 0],
        ["x.zip/logs/a.ubx", 80],
        ["x.zip/b.txt.gz", 80],
      ],
    });
});

test("a member with no message is named, and doesn't stop the others", () => {
  const archive = zip({ zeros: Buffer.alloc(6 << 20), ...MEMBERS });
  expect(cnav(["ut1", "-"], archive)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/zeros: no CNAV.*\n.*notes.txt: no CNAV/),
  });
});

test("damage, a cut and encryption are reported", async () => {
  const archive = zip({ a: broadcast() }, { method: 0 });
  expect(await opened(archive.subarray(0, 31 + 103 * 40))).toMatchObject({
    files: [["x.zip/a", 40]],
    warnings: [/CRC-32/, /cut short/].map((text) => expect.stringMatching(text)),
  });
  expect((await opened(archive.fill("1", 31, 32))).warnings).toContainEqual(expect.stringContaining("CRC-32"));
  expect(await opened(zip({ a: broadcast() }, { flags: 1 }))).toEqual({
    files: [],
    warnings: [expect.stringContaining("encrypted")],
  });
});

test("over 1,000 members are refused, and a spreadsheet is named", async () => {
  await expect(inspect(zip(Object.fromEntries(Array.from({ length: 1001 }, (_, at) => [at, ""]))))).rejects.toThrow(
    /over 1,000 members/,
  );
  expect(await inspect(zip({ "[Content_Types].xml": "<x/>" }))).toMatchObject([
    { problem: expect.stringContaining("spreadsheet") },
  ]);
});

test.each(["PK\x07\x08", "PK00"])("a split archive of one part, with Windows's folders, is read: %j", async (mark) => {
  const archive = Buffer.concat([Buffer.from(mark), zip({ "logs\\": "", "logs\\a": broadcast() })]);
  expect(await opened(archive, 1)).toEqual({ warnings: [], files: [["x.zip/logs/a", 80]] });
});
