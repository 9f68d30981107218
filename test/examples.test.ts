import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { read, vector } from "./support/product.js";

// The examples may use these variables: a log across a leap second, two of its messages, and a result from it.
const log = vector("leap-second.txt");
const [type32, type33] = [32, 33].map((type) => read(log).messages.find((message) => message.type === type));
const result = (await library.readEop(log)).at("1930:18");
const scope = { ...library, log, type32, type33, result };

const examples = readdirSync("src", { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .flatMap((path) => [
    ...readFileSync(`src/${path}`, "utf8").matchAll(/@example (.*); \/\/ (.*)\n \*\/\nexport (?:async )?\S+ (\w+)/g),
  ])
  .map(([, code, value, name]) => ({ name, code, value }));

test.each(examples)("the example of $name returns the value in its comment", async ({ code, value }) => {
  const run = new Function(...Object.keys(scope), `return (async () => ${code})()`);
  expect(await run(...Object.values(scope))).toEqual(JSON.parse(value));
});

test("each main export has an example", () => {
  const main =
    "Decoder EopTracker decodeMessage encodeMessage evaluate followEop pairMessages pointAt readEop readMessages readOrbits replay simulate validate";
  expect(examples.map(({ name }) => name)).toEqual(expect.arrayContaining(main.split(" ")));
});
