/** The cause of an error or a warning. Programs should branch on `kind`; `message` is for people. */
export interface Reason<Kind extends string = string> {
  readonly kind: Kind;
  readonly message: string;
}

/** The caller passed an invalid option, time or value. The command exits with status 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The call is valid, but the data cannot give a result. The command exits with status 1. */
export class DataError extends Error {
  override readonly name = "DataError";
  /** The message without its reasons. */
  readonly summary: string;
  /** The causes, where there are several or a program could act on them. */
  readonly reasons: readonly Reason[];

  constructor(summary = "", options: ErrorOptions & { reasons?: readonly Reason[] } = {}) {
    const { reasons = [] } = options;
    const messages = reasons.map(({ message }) => message);
    super(withReasons(summary, messages), options);
    this.summary = summary;
    this.reasons = reasons;
  }
}

/** The summary, with each reason on a line of its own under it. */
export function withReasons(summary: string, reasons: readonly string[]): string {
  return summary ? [summary, ...reasons].join("\n  ") : reasons.join("\n");
}
