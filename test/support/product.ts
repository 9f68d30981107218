import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Decoder, simulate } from "../../src/index.js";

export const COMMAND = resolve("dist/cnav.cjs");

export const bytesOf = (...parts) => Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
export const vector = (name) => readFileSync(`test-vectors/${name}`);
export const jsonLines = (text) =>
  `${text}`
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Decodes `data`, cut into chunks whose sizes cycle through `sizes`. */
export function read(data, options = {}, sizes = [Number.POSITIVE_INFINITY]) {
  const [bytes, decoder, messages] = [bytesOf(data), new Decoder(options), []];
  for (let [at, index] = [0, 0]; at < bytes.length; at += sizes[index++ % sizes.length]) {
    messages.push(...decoder.push(bytes.subarray(at, at + sizes[index % sizes.length])));
  }
  messages.push(...decoder.end());
  return { ...decoder.summary, messages, hexes: messages.map(({ hex }) => hex) };
}

export async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const ORDINARY = {
  start: "2400:3600",
  duration: 480,
  satellites: ["G24"],
  leapSeconds: 18,
  eop: { ut1MinusUtc: -0.2, xp: 0.1, yp: 0.3 },
};
export const broadcast = (changes = {}, to = "hex") =>
  Buffer.concat([...simulate({ ...ORDINARY, ...changes }, { to })]);

export function cnav(args, input = "", cwd = ".") {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    input,
    cwd,
    maxBuffer: 1 << 28,
  });
  return { status, bytes: stdout, stdout: `${stdout}`, stderr: `${stderr}` };
}

/** Creates a temporary folder. `cleanupHook`, such as `afterAll`, schedules its removal. */
export function scratchFolder(cleanupHook) {
  const folder = mkdtempSync(join(tmpdir(), "cnav-test-"));
  cleanupHook(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** The rows of a CSV table that has no quoted cell, by column name. */
export function csvRecords(text) {
  const [names, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((row) => row.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index]])));
}
