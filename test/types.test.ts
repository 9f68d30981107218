// What a TypeScript user sees: each program here is compiled against dist/ under `strict`.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { RULES } from "../src/validate/rules/all.js";

const HEAD = `import { ${Object.keys(library)} } from "l5-cnav";
import type * as cnav from "l5-cnav";
type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? false : true) : false;
declare function yields<Expected>(): <Got>(from: AsyncGenerator<Got>) => Same<Got, Expected>;
declare const log: Uint8Array, m: cnav.Message, finding: cnav.Finding, result: cnav.EopResult;
declare const type32: cnav.MessageOf<32>, type33: cnav.MessageOf<33>;
`;
const DEFINED = [0, 10, 11, 12, 13, 14, 15, 28, 30, 31, 32, 33, 34, 35, 36, 37, 40, 46, 47, 49, 51, 53, 60, 61];
const selects = (option, type) => `const same: true = yields<${type}>()(readMessages(log, { type: ${option} }));`;

const NARROWED = {
  "a list of one type": selects("[32]", "cnav.Message32"),
  "a single type": selects("33, changes: true", "cnav.Message33"),
  "names and numbers": selects('["ephemeris", "eop", 61]', "cnav.MessageOf<10 | 11 | 32 | 61>"),
  "an undefined type": selects("[5, 32]", "cnav.UnknownMessage | cnav.Message32"),
  "a list of any numbers": selects("[32] as number[]", "cnav.Message"),
  "any number": selects("32 as number", "cnav.Message"),
  "a value of type any": selects("JSON.parse('32')", "cnav.Message"),
  "a list that may be absent": selects("log.length ? [32] : undefined", "cnav.Message"),
  "an empty list": selects("[]", "cnav.Message"),
  "a QZSS type": "if (m.type === 61) m.alpha0.toFixed(); if (m.type === 49) m.deltaTLs.toFixed();",
  "every defined type": DEFINED.map((n) => `if (m.type === ${n}) { const x: cnav.Message${n} = m; }`).join("\n"),
};

/** These compile against the earlier releases too. */
const RELEASED = {
  "a rule is any string": `const mine: cnav.Finding = { ...finding, rule: "mine" as string };
    let rule = finding.rule; rule = "mine"; finding.rule === "other"; finding.rule.toUpperCase();
    (await validate(log, { ignore: ["a"] as string[] })).checked.includes("mine");`,
  "an undefined type": "if (m.type === 5) m.reserved.length;",
  "options in variables": `const options = { type: [32] };
    for await (const x of readMessages(log, options)) if (x.type === 33) x.deltaTLs;
    for await (const x of readMessages(log, JSON.parse("{}"))) if (x.type === 5) x.reserved;`,
  "a redundant test": `for await (const x of readMessages(log, { type: [32] })) { if (x.type !== 32) continue; x.pmX; }
    const all: AsyncGenerator<cnav.Message> = readMessages(log, { type: [32] });`,
  "generic functions": `const is = <T extends 32 | 33>(x: cnav.Message, type: T): x is cnav.MessageOf<T> => x.type === type;
    const satOf = <T extends 32 | 33>(x: cnav.MessageOf<T>): string => x.sat;
    if (is(m, 32)) m.pmX;
    async function first<T extends number>(type: T) {
      for await (const x of readMessages(log, { type: [type] })) if (x.type === 32) return x.pmX;
    }`,
  "the type of the function": `const same: Same<ReturnType<typeof readMessages>, AsyncGenerator<cnav.Message>> = true;
    const options: Parameters<typeof readMessages>[1] = undefined;`,
  "a test for a key": 'if (m.type === 61 && "alpha0" in m) m.alpha0.toFixed();',
  "a packet as a record": "if (m.type === 12) { const packet: Record<string, number> = m.almanacs[0]; }",
  "a message as a record": "const record: Record<string, unknown> = { ...m }; type32.pmX = 1;",
  "encoding a QZSS type for GPS": `encodeMessage({ sat: "G01", type: 61, tow: 6, reserved: "" }); encodeMessage(m);
    encodeMessage({ sat: "G01", type: 5 as 5 | 61, tow: 6 });
    const fields: cnav.MessageFields<cnav.MessageOf<32>> = type32;`,
};

const EXAMPLES = Object.fromEntries(
  readdirSync("src", { recursive: true })
    .filter((path) => /\.tsx?$/.test(path) && !path.startsWith("generated"))
    .flatMap((path) => [...readFileSync(`src/${path}`, "utf8").matchAll(/@example (.*)/g)])
    .map(([, code]) => [code, code]),
);
const WRONG = "if (m.type === 32) m.deltaTLs; if (m.type === 12) m.almanacs[0].e;";
const HOVER = "for await (const hovered of readMessages(log, { type: [32, 33] }));";
const COMPLETION = 'finding.rule === "";';

const sources = [...[NARROWED, RELEASED, EXAMPLES].flatMap(Object.values), WRONG, HOVER, COMPLETION];
const pathOf = (code) => resolve(`test/program-${sources.indexOf(code)}.ts`).replaceAll("\\", "/");
const files = new Map(sources.map((code) => [pathOf(code), HEAD + code]));
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getCompilationSettings: () => ({
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [...files.keys()],
  getScriptVersion: () => "1",
  getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(files.get(path) ?? readFileSync(path, "utf8")),
});
const errorsOf = (code) =>
  [...service.getSyntacticDiagnostics(pathOf(code)), ...service.getSemanticDiagnostics(pathOf(code))].map(
    ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"),
  );

test.each(Object.entries(NARROWED))("the message's type follows from %s", (_, code) => {
  expect(errorsOf(code)).toEqual([]);
});

test.each(Object.entries(RELEASED))("still compiles: %s", (_, code) => {
  expect(errorsOf(code)).toEqual([]);
});

test.each(Object.values(EXAMPLES))("the example compiles: %s", (code) => {
  expect(errorsOf(code)).toEqual([]);
});

test("errors and hover text show the names of types", () => {
  expect(errorsOf(WRONG)).toEqual([
    "Property 'deltaTLs' does not exist on type 'Message32'.",
    "Property 'e' does not exist on type 'ReducedAlmanac'.",
  ]);
  const { displayParts } = service.getQuickInfoAtPosition(pathOf(HOVER), HEAD.length + HOVER.indexOf("hovered"));
  expect(ts.displayPartsToString(displayParts)).toBe("const hovered: cnav.Message32 | cnav.Message33");
});

test("an editor offers the name of every rule", () => {
  const { entries } = service.getCompletionsAtPosition(pathOf(COMPLETION), HEAD.length + COMPLETION.indexOf('";'), {});
  expect(entries.map(({ name }) => name).sort()).toEqual([...RULES.map(({ name }) => name), "no-messages"].sort());
});

test("every named type that is reachable from a result is exported", () => {
  const program = service.getProgram();
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(resolve("dist/index.d.ts"))))
    .map((alias) => checker.getAliasedSymbol(alias));
  const isOurs = ({ declarations: [first] = [] }) => first && !first.getSourceFile().fileName.includes("node_modules");
  const [seen, named] = [new Set(), new Set()];
  function visit(type) {
    if (seen.has(type)) return;
    seen.add(type);
    const symbol = type.aliasSymbol ?? (type.isClassOrInterface() ? type.symbol : undefined);
    if (symbol && isOurs(symbol)) named.add(symbol);
    if (type.isUnionOrIntersection()) type.types.forEach(visit);
    if (!(type.flags & ts.TypeFlags.Object)) return;
    if (type.objectFlags & ts.ObjectFlags.Reference) checker.getTypeArguments(type).forEach(visit);
    for (const { type: value } of checker.getIndexInfosOfType(type)) visit(value);
    for (const member of type.getProperties().filter(isOurs)) visit(checker.getTypeOfSymbol(member));
    for (const call of [...type.getCallSignatures(), ...type.getConstructSignatures()]) visit(call.getReturnType());
  }
  for (const symbol of exported) if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol));
  const names = (symbols) => symbols.map(({ name }) => name);
  expect(names([...named])).toEqual(expect.arrayContaining(["Severity", "LeapSecond", "ReducedAlmanac"]));
  expect(names([...named].filter((symbol) => !exported.includes(symbol)))).toEqual([]);
});
