/** The call itself is wrong: an option, a time or a value that makes no sense. The command exits 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The call is fine but the data can't answer it. The command exits 1. */
export class DataError extends Error {
  override readonly name = "DataError";
}
