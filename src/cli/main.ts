import { CommanderError } from "commander";
import { mergeReasons } from "../util/collections.js";
import { DataError, UsageError, withReasons } from "../util/errors.js";
import { prepareCommandLine } from "./command-line.js";
import { outputFormatHint, withHint } from "./hints.js";
import { endOutput } from "./io/follower.js";
import { log } from "./io/log.js";
import { standardOutput } from "./io/output.js";
import { ClosedPipeError, status } from "./io/terminal.js";
import { createProgram } from "./program.js";

const program = createProgram();

function fail(error: unknown): void {
  status.hold(null);
  if (error instanceof ClosedPipeError) return;
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  if (error instanceof DataError) log(`cnav: ${withReasons(error.summary, mergeReasons(error.reasons).map(withHint))}`);
  else if (error instanceof UsageError) log(`cnav: ${error.message}`);
  else log(`cnav: unexpected failure: ${error instanceof Error ? error.message : error}`);
  const command = program.commands.find((each) => each.name() === program.args[0]);
  const hasCsvFlag = command?.options.some(({ long }) => long === "--csv");
  const hint = hasCsvFlag && error instanceof DataError && outputFormatHint(command?.opts().format, error.reasons);
  if (hint) log(`cnav: ${hint}`);
  process.exitCode = error instanceof DataError ? 1 : 2;
}

prepareCommandLine(program, process.argv.slice(2))
  .then((words) => program.parseAsync(words, { from: "user" }))
  .catch(fail)
  .then(() => standardOutput.flush())
  .catch(fail)
  .finally(async () => {
    status.clear();
    await endOutput();
    // Exit explicitly: all output has been written, and a live source may never close.
    process.exit();
  });
