import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { read, vector } from "./support/product.js";
import { typeErrors } from "./support/type-check.js";

// The examples may use these variables: a log across a leap second, two of its messages, and a result from it.
const log = vector("leap-second.txt");
const [type32, type33] = [32, 33].map((type) => read(log).messages.find((message) => message.type === type));
const result = (await library.readEop(log)).at("1930:18");
const scope = { ...library, log, type32, type33, result };

const DECLARATIONS = `
import { ${Object.keys(library)} } from "l5-cnav";
import type { EopResult, Message } from "l5-cnav";
declare const log: Uint8Array, result: EopResult;
declare const type32: Extract<Message, { type: 32 }>, type33: Extract<Message, { type: 33 }>;
`;

const source = readdirSync("src", { recursive: true })
  .filter((path) => path.endsWith(".ts") && !path.startsWith("generated"))
  .map((path) => readFileSync(`src/${path}`, "utf8"))
  .join("");
const examples = [...source.matchAll(/@example (.*); \/\/ (.*)\n \*\/\nexport (?:async )?\S+ (\w+)/g)].map(
  ([, code, value, name]) => ({ name, code, value }),
);

test.each(examples)("the example of $name returns the value in its comment", async ({ code, value }) => {
  const run = new Function(...Object.keys(scope), `return (async () => ${code})()`);
  expect(await run(...Object.values(scope))).toEqual(JSON.parse(value));
});

test("every example type-checks under strict", () => {
  expect(examples).toHaveLength(source.split("@example").length - 1);
  expect(typeErrors(examples.map(({ name, code }) => ({ name, code: `${DECLARATIONS}${code};` })))).toEqual([]);
});

test("each main export has an example", () => {
  const main =
    "Decoder EopTracker decodeMessage encodeMessage evaluate followEop pairMessages pointAt readEop readMessages readOrbits replay simulate validate";
  expect(examples.map(({ name }) => name)).toEqual(expect.arrayContaining(main.split(" ")));
});
