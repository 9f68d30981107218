// Decides whether a disk that is full or read-only at the start is an error, or is waited for.

import { constants } from "node:os";

let isWaiting = false;

export function waitForDisks(): void {
  isWaiting = true;
}

/** Other errors, such as a missing folder or a denied permission, are mistakes that waiting won't correct. */
export function shouldWaitFor(error: unknown): boolean {
  const { code, errno } = error as NodeJS.ErrnoException;
  // Node 20 has no code for an exceeded quota.
  return isWaiting && (code === "ENOSPC" || code === "EROFS" || errno === -constants.errno.EDQUOT);
}
