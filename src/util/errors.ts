/** Something that the library has to say. Programs go by its `kind`; its `message` is for people. */
export interface Reason<Kind extends string = string> {
  readonly kind: Kind;
  readonly message: string;
}

/** The call itself is wrong: an option, a time or a value that makes no sense. The command exits 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The call is fine but the data can't answer it. The command exits 1. */
export class DataError extends Error {
  override readonly name = "DataError";
  /** The message without its reasons. */
  readonly summary: string;
  /** The causes, where there are several or a program could act on them. */
  readonly reasons: readonly Reason[];

  constructor(summary = "", options: ErrorOptions & { reasons?: readonly Reason[] } = {}) {
    const { reasons = [] } = options;
    super(
      withReasons(
        summary,
        reasons.map(({ message }) => message),
      ),
      options,
    );
    this.summary = summary;
    this.reasons = reasons;
  }
}

/** The summary, with each reason on a line of its own under it. */
export function withReasons(summary: string, reasons: readonly string[]): string {
  return summary ? [summary, ...reasons].join("\n  ") : reasons.join("\n");
}
