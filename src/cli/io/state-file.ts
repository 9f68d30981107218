import { closeSync, constants, copyFileSync, existsSync, openSync, readSync, statSync } from "node:fs";
import type { EopStore } from "../../eop/store.js";
import type { EopTracker } from "../../eop/tracker.js";
import { fillStore } from "../../input/api.js";
import type { InputOptions } from "../../input/options.js";
import { DataError, UsageError } from "../../util/errors.js";
import { counted, printable } from "../../util/text.js";
import { causeOf } from "./files.js";
import { KeptFile } from "./kept-file.js";
import { lockBeside } from "./lock.js";
import { warn } from "./log.js";
import { Output } from "./output.js";
import { openSources } from "./sources.js";
import { targetOf } from "./whole-file.js";

/** How each line of a state starts. */
const LINE_START = '{"sat":"';
const HEAD_BYTES = 4096;

/** Whether the file starts as a state does, or with the zeros that a power cut can leave in its place. */
function startsAsState(path: string): boolean {
  const [fd, head] = [openSync(path, "r"), Buffer.alloc(HEAD_BYTES)];
  const text = head.toString("latin1", 0, readSync(fd, head));
  closeSync(fd);
  const written = text.replace(/\0+$/, "");
  return LINE_START.startsWith(written) || written.startsWith(LINE_START);
}

/** The file of --state: read at the start, and rewritten whole when there is news. */
export class StateFile {
  private readonly file: KeptFile;
  private hasWarned = false;

  /** `others` are the command's inputs and output. */
  constructor(
    private readonly path: string,
    others: readonly (string | undefined)[],
  ) {
    const output = new Output(path, others);
    if (!output.isFile) throw new UsageError(`--state needs an ordinary file, not ${printable(path)}`);
    this.file = new KeptFile(output);
  }

  /** Returns whether the state could be locked. Throws `InUse` if another command has it. */
  async load(store: EopStore, { sat, onRejection, onWarning }: InputOptions): Promise<boolean> {
    const { path } = this;
    const isLocked = await lockBeside(targetOf(path), `the state ${path}`);
    if (!existsSync(path) || statSync(path).size === 0) return isLocked;
    const [{ format, problemKind, rejected, messages }] = await fillStore(store, openSources([path]), {
      sat,
      onRejection,
      onWarning,
    });
    const isDamaged = format === "jsonl" ? rejected > 0 : messages === 0 && startsAsState(path);
    if (isDamaged) this.setAside(messages);
    else if (format !== "jsonl" && problemKind !== "empty")
      throw new UsageError(
        `${printable(path)} is not decoded JSON Lines, so it is no state and is left as it is; choose another name`,
      );
    return isLocked;
  }

  /** Data that has no messages is no reason to withhold answers. */
  save(tracker: EopTracker): void {
    try {
      this.file.keep(tracker.save());
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (!this.hasWarned) warn(`the state is not saved: ${error.message}`);
      this.hasWarned = true;
    }
  }

  /** It is copied and not moved, so that the new state keeps the old one's mode, owner and link. */
  private setAside(messages: number): void {
    let aside = `${this.path}.damaged`;
    for (let count = 2; existsSync(aside); count++) aside = `${this.path}.damaged-${count}`;
    const rest = messages > 0 ? `its ${counted(messages, "good message")} are used` : "starting afresh";
    try {
      copyFileSync(this.path, aside, constants.COPYFILE_EXCL);
      if (messages === 0) this.file.keep("");
      warn(`the state is damaged, and is set aside as ${printable(aside)}; ${rest}`, this.path);
    } catch (error) {
      warn(`the state is damaged, and can't be set aside (${causeOf(error)}); ${rest}`, this.path);
    }
  }
}
