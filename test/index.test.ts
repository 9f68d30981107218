import { Readable } from "node:stream";
import { buildSync } from "esbuild";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { Decoder, decodeMessage, evaluate, inspect, readEop, UsageError } from "../src/index.js";
import { vector } from "./support/product.js";
import { type32 } from "./support/wire.js";

const log = vector("leap-second.ubx");
const buffer = new Uint8Array(log).buffer;
const tracker = await readEop(log);

describe("from plain JavaScript", () => {
  test.each([
    ["an ArrayBuffer", () => buffer, ["input"]],
    ["a DataView", () => new DataView(buffer), ["input"]],
    ["a Blob", () => new Blob([log]), ["input"]],
    ["a File", () => new File([log], "a.ubx"), ["a.ubx"]],
    ["Files", () => ["a", "b"].map((name) => new File([log], name)), ["a", "b"]],
    ["a Response", () => new Response(log), ["input"]],
    ["a promise of a Response", () => Promise.resolve(new Response(log)), ["input"]],
    ["a named Blob", () => ({ name: "a", data: new Blob([log]) }), ["a"]],
    ["a Node stream", () => Readable.from([log]), ["input"]],
    ["chunks", () => [buffer.slice(0, 99), buffer.slice(99)], ["input"]],
  ])("%s is an input", async (_, make, names) => {
    expect(await inspect(make())).toMatchObject(names.map((file) => ({ file, messages: 200 })));
  });

  test("a decoder takes a buffer or a string, and `sat` takes a single name", async () => {
    expect([buffer, `${vector("leap-second.txt")}`].map((chunk) => new Decoder().push(chunk).length)).toEqual([
      200, 200,
    ]);
    expect(await inspect(vector("two-systems.txt"), { sat: "J03" })).toMatchObject([{ satellites: ["J03"] }]);
    expect(decodeMessage(new Uint8Array(Buffer.from(`${type32({ tow: 6 })}0`, "hex")).buffer).deltaUt1).toBe(0.25);
  });

  test.each([new Date("2017-01-01T00:00:01Z"), Date.UTC(2017, 0, 1, 0, 0, 1), "1930:19"])(
    "%s is accepted wherever a time is expected",
    (time) => {
      const pair = tracker.pairAt(time);
      const results = [tracker.at(time), tracker.evaluate(pair, time), evaluate(pair, time)];
      expect(results.map(({ utc }) => utc)).toEqual(Array(3).fill("2017-01-01T00:00:01.000Z"));
    },
  );

  test.each([
    [() => readEop(), /expected bytes, text.*; got undefined/],
    [() => readEop(new URL("file:///log.ubx")), /got a URL/],
    [() => readEop([181, 98]), /got a number/],
    [() => readEop(new Response("", { status: 404 })), /status 404/],
    [() => readEop(log, { sat: {} }), /a list of names/],
    [() => new Decoder().push(new Blob([log])), /got a Blob/],
    [() => tracker.at(1483228801), /milliseconds since 1970/],
    [() => tracker.at(), /expected a time/],
    [() => tracker.pairAt({ week: 1930, tow: null }), /seconds run/],
    [() => tracker.add([]), /one decoded message/],
    [() => evaluate(null, "now"), /expected a pair/],
  ])("anything else gets a UsageError: %s", async (call, text) => {
    const error = await Promise.resolve()
      .then(call)
      .catch((caught) => caught);
    expect([error instanceof UsageError, error.message]).toEqual([true, expect.stringMatching(text)]);
  });

  test("the error says so when a path is passed instead of content", async () => {
    await expect(readEop("logs/receiver.ubx")).rejects.toThrow(/a file's name; give its content/);
  });
});

test("decoding, pairing and evaluating alone bundle to at most 40 kB", () => {
  const contents = 'export { decodeMessage, evaluate, pairMessages } from "l5-cnav";';
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  expect(outputFiles[0].contents.length).toBeLessThanOrEqual(40_000);
});

test("an editor shows a comment for every export, and the units of a message's fields", () => {
  const program = ts.createProgram(["dist/index.d.ts"], { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const comment = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const exports = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile("dist/index.d.ts")))
    .map((alias) => checker.getAliasedSymbol(alias));
  expect(exports.filter((symbol) => comment(symbol) === "").map(({ name }) => name)).toEqual([]);
  const messages = checker.getDeclaredTypeOfSymbol(exports.find(({ name }) => name === "Message")).types;
  expect(messages.flatMap((type) => type.getProperty("pmXDot") ?? []).map(comment)).toEqual([
    "rate of pole x; in arcsec/day",
  ]);
});
