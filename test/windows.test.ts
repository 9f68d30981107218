// These imitate Windows on any system. scripts/check-windows.ts runs Windows' own Node.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { isSameFile } from "../src/cli/io/files.js";
import { readGrowing } from "../src/cli/io/growing.js";
import { windowsDeviceOf } from "../src/cli/io/windows.js";
import { scratchFolder } from "./support/product.js";

const pretendToBe = (platform) => vi.spyOn(process, "platform", "get").mockReturnValue(platform);

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

test.each([
  ["NUL", "NUL"],
  ["nul:", "NUL"],
  ["C:\\logs\\Nul", "NUL"],
  ["\\\\.\\COM12", "COM12"],
  ["./con", "CON"],
  ["null", null],
  ["annul", null],
  ["com12.ubx", null],
  ["com3-log.ubx", null],
])("on Windows, the device named by %s is %s", (path, device) => {
  pretendToBe("win32");
  expect(windowsDeviceOf(path)).toBe(device);
});

test("a reserved name with an extension is refused, but only on Windows", () => {
  pretendToBe("win32");
  expect(() => windowsDeviceOf("logs\\aux.csv")).toThrow("Windows reserves the name aux");
  pretendToBe("linux");
  expect(["NUL", "aux.csv"].map(windowsDeviceOf)).toEqual([null, null]);
});

/** Creates two files, and makes the file system report these IDs for them. A descriptor is always of the first. */
function filesWithIds(ids) {
  const folder = scratchFolder(onTestFinished);
  const paths = ["a", "b"].map((name) => join(folder, name));
  for (const path of paths) fs.writeFileSync(path, "text");
  for (const name of ["statSync", "fstatSync"]) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((file, options) => {
      const id = ids[Math.max(0, paths.indexOf(file))];
      return Object.assign(real(file, options), { ino: options?.bigint ? id : Number(id) });
    });
  }
  syncBuiltinESMExports();
  return paths;
}

test.each([
  [2n ** 60n, 2n ** 60n, true],
  [2n ** 60n, 2n ** 60n + 1n, false],
  [0n, 0n, false],
])("whether two paths with the IDs %s and %s are one file: %s", (first, second, isSame) => {
  const [a, b] = filesWithIds([first, second]);
  expect([isSameFile(a, b), isSameFile(a, a)]).toEqual([isSame, true]);
});

test("a followed file is seen to be replaced by one whose ID differs only beyond 53 bits", async () => {
  const [, path] = filesWithIds([2n ** 60n, 2n ** 60n + 1n]);
  const chunks = readGrowing(path);
  expect(`${(await chunks.next()).value}`).toBe("text");
  expect((await chunks.next()).done).toBe(true);
}, 5000);
