import { resolve } from "node:path";
import ts from "typescript";

const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
};

/**
 * Type-checks each `{ name, code }` as a module under `strict`, and returns the errors. All are one program, which is
 * much faster than one each. They import "l5-cnav" as a user does, and so see the declarations in dist/.
 * `types` names the packages of global types that they need, such as "node".
 */
export function typeErrors(snippets, types = []) {
  // TypeScript uses forward slashes on Windows too.
  const byPath = new Map(snippets.map((snippet, at) => [resolve(`snippet-${at}.mts`).replaceAll("\\", "/"), snippet]));
  const host = ts.createCompilerHost(OPTIONS);
  const { readFile } = host;
  host.readFile = (path) => byPath.get(path)?.code ?? readFile(path);
  const program = ts.createProgram([...byPath.keys()], { ...OPTIONS, types }, host);
  return [...byPath].flatMap(([path, { name }]) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ messageText }) => `${name}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  });
}
