import { expect, test } from "vitest";
import { broadcast, bytesOf, read } from "../support/product.js";
import { random } from "../support/wire.js";

const HEXES = read(broadcast()).hexes;
const record = (hex) => Buffer.from(`${hex}0`, "hex");
const toCrLf = (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("\n", "\r\n"), "latin1");

test.each(["ubx", "sbf", "hex"])("web traffic in a %s log is not counted as damage", (format) => {
  const traffic = '\n{\n\x01\x02\n{"type":"status","hex":"ff"}\n}\n{ "broken\nHTTP/1.1 200 OK\n';
  expect(read(bytesOf(broadcast({}, format), traffic, broadcast({}, format)))).toMatchObject({
    hexes: [...HEXES, ...HEXES],
    rejected: 0,
  });
});

test("a damaged line of decoded messages after a binary log is still rejected", () => {
  const [line] = read(broadcast()).messages.map((message) => JSON.stringify(message));
  expect(read(bytesOf(broadcast({}, "ubx"), `\n${line.slice(0, -9)}\n${line}\n`)).rejected).toBe(1);
});

test.each([3, 26, 38, 76, 200])("a wrapper of %i bytes is counted as skipped, not as damage", (size) => {
  const next = random(size);
  const wrapped = read(bytesOf(HEXES.flatMap((hex) => [Buffer.alloc(size).map(() => 256 * next()), record(hex)])));
  expect(wrapped).toMatchObject({ hexes: HEXES, rejected: 0 });
  expect(wrapped.skipped["bits outside messages"]).toBeGreaterThanOrEqual(8 * size * HEXES.length);
});

test("among bare messages, one that has lost its preamble or a byte is damage", () => {
  const records = HEXES.map(record);
  records[1][0] ^= 0xf0;
  records[20] = records[20].subarray(0, 30);
  records[40][0] ^= 0xf0;
  expect(read(bytesOf(records)).rejections.map(({ at }) => at / 8)).toEqual([38, 38 * 20, 38 * 40 - 8]);
});

test.each(["ubx", "sbf", "records"])(
  "%s whose LFs became CR LF is diagnosed, whether or not any messages survive",
  (format) => {
    const { problem, warnings } = read(toCrLf(broadcast({ duration: 3000 }, format)));
    expect([problem, ...warnings].join()).toContain("each LF has become CR LF");
  },
);

test("a damaged text log with CR LF is not diagnosed as a converted binary log", () => {
  expect(read(toCrLf(bytesOf(broadcast(), "\0\0 8b0000000000000000000000000000000\n"))).warnings.join()).not.toContain(
    "CR LF",
  );
});

test("a binary log that became UTF-16, and a MATLAB file, are diagnosed with a remedy", () => {
  const redirected = Buffer.from(`\ufeff${broadcast({}, "ubx").toString("latin1")}`, "utf16le");
  expect(read(redirected)).toMatchObject({ problem: expect.stringContaining("UTF-16") });
  expect(read(bytesOf("MATLAB 7.3 MAT-file".padEnd(128), Buffer.alloc(99, 1)))).toMatchObject({
    problem: expect.stringContaining("writematrix("),
  });
});
