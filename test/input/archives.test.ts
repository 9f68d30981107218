import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { exportFinals, inspect, validate } from "../../src/index.js";
import { tempPaths } from "../support/following.js";
import { broadcast, COMMAND, cnav, jsonLines } from "../support/product.js";
import { tar, zip } from "../support/programs.js";

const [TEXT, UBX] = [broadcast(), broadcast({ satellites: ["G25"] }, "ubx")];
const LONG = `${"deep/".repeat(30)}b.ubx`;
const MEMBERS = {
  "logs/": "",
  "logs/._a.txt": "\0\x05\x16\x07",
  "logs/a.txt": TEXT,
  README: "From the roof.\n",
  [LONG]: UBX,
};
const gzipped = (bytes, times) => (times === 0 ? bytes : gzipped(gzipSync(bytes), times - 1));

async function opened(bytes, size = 97) {
  const warnings = [];
  const data = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(size * at, size * at + size),
  );
  const files = await inspect({ name: "x", data }, { onWarning: (text) => warnings.push(text) });
  return { warnings, files: Object.fromEntries(files.map(({ file, messages }) => [file, messages])) };
}

function folderOf(members) {
  const [folder] = tempPaths();
  for (const [name, content] of Object.entries(members).filter(([each]) => !each.endsWith("/"))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

test.each([
  ["GNU's names", () => tar(MEMBERS)],
  ["pax's names, gzipped", () => gzipSync(tar(MEMBERS, "x"))],
  ["a zip, gzipped twice", () => gzipped(zip(MEMBERS), 2)],
  ["the tar program's own", () => spawnSync("tar", ["cz", "-C", folderOf(MEMBERS), "."]).stdout],
])("each member is a file, in chunks of any size: %s", async (_, pack) => {
  const archive = pack();
  for (const size of [3, 512, 1e6])
    expect(await opened(archive, size)).toEqual({
      warnings: [],
      files: { "x/logs/a.txt": 80, "x/README": 0, [`x/${LONG}`]: 80 },
    });
});

test("archives may be joined or nested, and a file may be gzipped several times", async () => {
  const joined = Buffer.concat([tar({ a: gzipped(TEXT, 3) }), tar({ "b.zip": zip({ c: UBX }) })]);
  expect(await opened(joined)).toEqual({ warnings: [], files: { "x/a": 80, "x/b.zip/c": 80 } });
});

test("a damaged header costs only its member, and a cut only what is after it", async () => {
  const archive = tar({ a: TEXT, b: TEXT, c: UBX });
  const second = tar({ a: TEXT }).length - 1024;
  expect(await opened(archive.subarray(0, second + 512 + 103 * 10))).toEqual({
    files: { "x/a": 80, "x/b": 10 },
    warnings: [expect.stringContaining("cut short")],
  });
  expect(await opened(archive.fill("7", second + 124, second + 130))).toEqual({
    files: { "x/a": 80, "x/c": 80 },
    warnings: [expect.stringContaining("header is damaged")],
  });
});

test("a folder is its files; extras and notes are reported, and fail no --strict", () => {
  const folder = folderOf(MEMBERS);
  symlinkSync(folder, join(folder, "loop"));
  for (const [path, input] of [[folder], ["-", tar(MEMBERS)], ["-", zip(MEMBERS)]]) {
    const { status, stdout, stderr } = cnav(["validate", path, "--strict", "--json"], input);
    expect([status, JSON.parse(stdout).messages]).toEqual([0, 160]);
    expect([stderr, stderr]).toEqual(
      [/skipped .*: 2\n/, /README: no CNAV message, so it is skipped/].map((text) => expect.stringMatching(text)),
    );
  }
  expect(cnav(["decode", folder, "-o", join(folder, "README")])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is an input"),
  });
});

test("a binary member that gives nothing is still a finding", async () => {
  const { ok, findings } = await validate(tar({ a: TEXT, b: Buffer.alloc(999, 1) }), { strict: true });
  expect([ok, findings]).toMatchObject([false, [{ rule: "no-messages" }]]);
});

test("a table, a list and a reference are unpacked as inputs are, past a README", async () => {
  const [table, list] = [await exportFinals(TEXT), "#@ 4023129600\n3692217600 37\n"];
  const rinex = cnav(["export", "-", "--to", "rinex"], TEXT).bytes;
  for (const pack of [
    (file) => gzipSync(tar({ README: "About.\n", file })),
    (file) => zip({ README: "About.\n", file: gzipSync(file) }),
  ]) {
    const folder = folderOf({ log: TEXT, table: pack(table), list: pack(list), rinex: pack(rinex) });
    const [row] = jsonLines(
      cnav(["ut1", "log", "--iers", "table", "--leap-seconds", "list", "--json"], "", folder).stdout,
    );
    expect(row.ut1MinusIers).toBeCloseTo(0, 6);
    const { ok, reference } = JSON.parse(
      cnav(["validate", "log", "--against", "rinex", "--strict", "--json"], "", folder).stdout,
    );
    expect([ok, reference.compared]).toEqual([true, 1]);
  }
});

const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, at) => [at, "x"]));
/** Gzip members may follow each other, so a huge one is cheap to make. */
const zeros = (mebibytes) => Buffer.concat(Array(mebibytes).fill(gzipSync(Buffer.alloc(1 << 20))));

test.each([
  ["members of a tar", () => ["info", "-", gzipSync(tar(many(1001)))], /over 1,000 members/],
  [
    "members of nested archives",
    () => ["info", "-", zip({ a: zip(many(600)), b: tar(many(600)) })],
    /over 1,000 members/,
  ],
  ["files of a folder", () => ["info", folderOf(many(1001)), ""], /over 1,000 files/],
  ["layers", () => ["info", "-", gzipped(TEXT, 6)], /over 4 layers/],
  [
    "expansion",
    () => ["info", "-", gzipSync(Buffer.concat([gzipSync(tar({ a: "" })), zeros(4000)]))],
    /2,000 times its size/,
  ],
  [
    "a packed table",
    () => ["ut1", "test-vectors/leap-second.txt", "--iers", "-", zip({ a: zeros(400) })],
    /limit of 32 MiB/,
  ],
])("the limit on %s holds in a heap of 200 MB", (_, make, text) => {
  const words = make();
  const { status, stderr } = spawnSync(process.execPath, ["--max-old-space-size=200", COMMAND, ...words.slice(0, -1)], {
    input: words.at(-1),
    stdio: ["pipe", "ignore", "pipe"],
  });
  expect([status, `${stderr}`.slice(-200)]).toEqual([expect.toBeOneOf([1, 2]), expect.stringMatching(text)]);
});
