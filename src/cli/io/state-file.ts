import { closeSync, constants, copyFileSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { formatState } from "../../eop/state.js";
import type { EopStore } from "../../eop/store.js";
import type { EopTracker } from "../../eop/tracker.js";
import type { InputOptions } from "../../input/options.js";
import { readInput } from "../../input/read.js";
import type { FileSummary } from "../../input/summary.js";
import { decodeFrame } from "../../messages/decode.js";
import { DataError, UsageError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { targetOf } from "./atomic-file.js";
import { causeOf } from "./files.js";
import { lockBeside } from "./lock.js";
import { warn } from "./log.js";
import { Output } from "./output.js";
import { RetryingFile } from "./retrying-file.js";
import { openSources } from "./sources.js";

/** Every line of a state file starts with this. */
const LINE_START = '{"sat":"';
const HEAD_BYTES = 4096;

/** Whether the file starts like a state file, or with the zeros that a power cut can leave. */
function startsAsState(path: string): boolean {
  const [fd, head] = [openSync(path, "r"), Buffer.alloc(HEAD_BYTES)];
  const text = head.toString("latin1", 0, readSync(fd, head));
  closeSync(fd);
  const written = text.replace(/\0+$/, "");
  return LINE_START.startsWith(written) || written.startsWith(LINE_START);
}

/** The file of --state. It is read at the start, and replaced whenever its content changes. */
export class StateFile {
  private readonly file: RetryingFile;
  private hasWarned = false;
  /** The lines of the satellites that --sat leaves out. They take no part in the results, and are saved unchanged. */
  private unselectedLines = "";

  /** `others` are the command's inputs and outputs, which the state must not overwrite. */
  constructor(
    private readonly path: string,
    others: readonly (string | undefined)[],
  ) {
    const output = new Output(path, others);
    if (!output.isFile) throw new UsageError(`--state needs an ordinary file, not ${printable(path)}`);
    this.file = new RetryingFile(output);
  }

  /** Returns whether the state could be locked. Throws `InUseError` if another command holds the lock. */
  async load(store: EopStore, options: InputOptions): Promise<boolean> {
    const { path } = this;
    const isLocked = await lockBeside(targetOf(path), `the state ${path}`);
    if (!existsSync(path) || statSync(path).size === 0) return isLocked;
    const [{ format, problemKind, rejected, messages }] = await this.readInto(store, options);
    const isDamaged = format === "jsonl" ? rejected > 0 : messages === 0 && startsAsState(path);
    if (isDamaged) this.backUpDamaged(messages);
    else if (format !== "jsonl" && problemKind !== "empty")
      throw new UsageError(
        `${printable(path)} is not decoded JSON Lines, so it is not a state file and is left as it is; choose another name`,
      );
    return isLocked;
  }

  /** Only warns if the data can't be saved as messages (RINEX records), so that the results are still given. */
  save(tracker: EopTracker): void {
    try {
      this.file.keep(this.unselectedLines + tracker.save());
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (!this.hasWarned) warn(`the state is not saved: ${error.message}`);
      this.hasWarned = true;
    }
  }

  private async readInto(store: EopStore, { sat, onRejection, onWarning }: InputOptions): Promise<FileSummary[]> {
    const summaries: FileSummary[] = [];
    for await (const items of readInput(openSources([this.path]), { onRejection, onWarning })) {
      for (const item of items) {
        if (item.kind === "end-of-file") summaries.push(item.summary);
        else if (item.kind !== "frame" || !sat || sat.includes(item.satellite.name)) store.add(item);
        else if (item.type === 32 || item.type === 33) this.unselectedLines += formatState([decodeFrame(item)]);
      }
    }
    return summaries;
  }

  /** Copies the file instead of moving it, so that the new state keeps the old one's mode, owner and link. */
  private backUpDamaged(messages: number): void {
    let backup = `${this.path}.damaged`;
    for (let count = 2; existsSync(backup); count++) backup = `${this.path}.damaged-${count}`;
    const rest = messages > 0 ? `its ${counted(messages, "good message")} are used` : "starting with an empty state";
    try {
      copyFileSync(this.path, backup, constants.COPYFILE_EXCL);
      if (messages === 0) this.file.keep("");
      warn(`the state is damaged, and is backed up as ${printable(backup)}; ${rest}`, this.path);
    } catch (error) {
      warn(`the state is damaged, and can't be backed up (${causeOf(error)}); ${rest}`, this.path);
    }
  }
}
