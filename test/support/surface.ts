import { spawnSync } from "node:child_process";
import ts from "typescript";
import { jsonLines } from "./product.js";
import { line, message, messageSequence } from "./wire.js";

const LOG = "test-vectors/leap-second.txt";
const EVERY_TYPE = Array.from({ length: 64 }, (_, type) =>
  line(message({ prn: 3, type, tow: 6 * type + 6 }), { prn: 195, signal: 26 }),
).join("");
const LISTINGS = [
  "info test-vectors/faulty-simulator.txt test-vectors/weak-signal.i8",
  "decode -",
  "decode - --type 32,33",
  "decode - --type 32 --explain",
  `ut1 ${LOG}`,
  `ut1 ${LOG} --at 1940:0 --matrix --iers test/stored/finals.txt`,
  `replay ${LOG} -`,
  `orbit ${LOG} --frame gcrs --site 0,0,0`,
  `point ${LOG} --at 1940:0 --site 0,0,0 --ra 0 --dec 0`,
  "validate test-vectors/faulty-simulator.txt",
  `diff ${LOG} test-vectors/faulty-simulator.txt`,
];

/** Every path of keys in a value, such as "findings.rule". */
function pathsOf(value, prefix = "") {
  if (Array.isArray(value)) return value.flatMap((item) => pathsOf(item, prefix));
  const isRecord = typeof value === "object" && value !== null && !/(types|skipped)\.$/.test(prefix);
  return isRecord
    ? Object.entries(value).flatMap(([key, inner]) => [prefix + key, ...pathsOf(inner, `${prefix}${key}.`)])
    : [];
}

/** The flags, JSON keys and CSV columns that a build of the command has, each as a space-separated list. */
export function surfaceOf(command) {
  const output = (args) =>
    `${spawnSync(process.execPath, [command, ...args.split(" ")], { input: EVERY_TYPE + line(messageSequence(1)[0]) }).stdout}`;
  const names = output("--help")
    .split("Commands:")[1]
    .match(/^ {2}(?!cnav|help)[a-z]\w+/gm)
    .map((name) => name.trim());
  const each = (keys, read) => Object.fromEntries(keys.map((key) => [key, [...new Set(read(key))].join(" ")]));
  return {
    flags: each(names, (name) => output(`${name} --help`).match(/(?<=^ {2}|^ {2}-\w, )--?[a-z-]+/gm)),
    json: each(LISTINGS, (args) => pathsOf(jsonLines(output(`${args} --json`)))),
    csv: each(LISTINGS, (args) => output(`${args} --csv`).split("\n")[0].split(",")),
  };
}

/** The name of each export of a declaration file, types included, with the names of its public members. */
export function membersOf(declarations) {
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext, types: [] };
  const program = ts.createProgram([declarations], options);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(declarations)));
  const isPublic = ({ declarations: [first] = [] }) =>
    first !== undefined &&
    !(ts.getCombinedModifierFlags(first) & ts.ModifierFlags.Private) &&
    !program.isSourceFileDefaultLibrary(first.getSourceFile());
  const namesIn = (type) => {
    if (type.isStringLiteral()) return [type.value];
    if (type.isUnion()) return type.types.flatMap(namesIn);
    return checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map(({ name }) => name)
      .filter((name) => /^[a-z]/i.test(name));
  };
  return Object.fromEntries(
    exported.map((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      const types = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
      return [alias.name, [...new Set(types.flatMap(namesIn))].join(" ")];
    }),
  );
}
