import { CommanderError } from "commander";
import { mergeReasons } from "../util/collections.js";
import { DataError, UsageError, withReasons } from "../util/errors.js";
import { withHint } from "./hints.js";
import { say } from "./io/log.js";
import { standardOutput } from "./io/output.js";
import { ClosedPipe, status } from "./io/terminal.js";
import { createProgram } from "./program.js";

function fail(error: unknown): void {
  status.hold(null);
  if (error instanceof ClosedPipe) return;
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  if (error instanceof DataError) say(`cnav: ${withReasons(error.summary, mergeReasons(error.reasons).map(withHint))}`);
  else if (error instanceof UsageError) say(`cnav: ${error.message}`);
  else say(`cnav: unexpected failure: ${error instanceof Error ? error.message : error}`);
  process.exitCode = error instanceof DataError ? 1 : 2;
}

createProgram()
  .parseAsync()
  .catch(fail)
  .then(() => standardOutput.flush())
  .catch(fail)
  .finally(() => {
    status.clear();
    // All output is written by now, and a live source may never close.
    process.exit();
  });
