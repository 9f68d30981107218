import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const commands = [...readFileSync("README.md", "utf8").matchAll(/```sh\n(.*?)\n```/gs)].flatMap(([, block]) =>
  block.split("\n"),
);

test("the README's commands use only what cmd, PowerShell 7 and a Unix shell read alike", () => {
  // PowerShell makes a list of words with commas, unless they are in double quotes.
  const portableWord = /^(&&|[\w./:-]+|"[\w.,-]+")$/;
  expect(commands.length).toBeGreaterThan(5);
  expect(commands.flatMap((line) => line.split(" ")).filter((word) => !portableWord.test(word))).toEqual([]);
});

test("the GitHub workflow runs the README's first two commands", () => {
  const workflow = readFileSync(".github/workflows/readme.yml", "utf8");
  expect([...workflow.matchAll(/^ +line: (.*)$/gm)].map(([, line]) => line)).toEqual(commands.slice(0, 2));
});
