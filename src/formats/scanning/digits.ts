import type { Reader, Sink } from "../sink.js";
import { CR, LF } from "./lines.js";

const ZERO = 48;
const ONE = 49;
const HASH = 35;
const SEPARATORS = Array.from({ length: 256 }, (_, code) => /[ \t,;|"'_[\]]/.test(String.fromCharCode(code)));
/** Whether a line is data or a title is decided from this many characters at its start. */
const PREFIX_LENGTH = 64;

/** Extracts the 0s and 1s from text with any line breaks, skipping titles and comments. */
export class DigitReader implements Reader {
  private state: "undecided" | "data" | "comment" = "undecided";
  private prefix: number[] = [];
  private digits = new Uint8Array(PREFIX_LENGTH);
  private count = 0;

  /** `next` receives one byte, 0 or 1, for each digit. */
  constructor(
    private readonly sink: Sink,
    private readonly next: Reader,
  ) {}

  push(chunk: Uint8Array): void {
    if (this.digits.length < chunk.length + PREFIX_LENGTH) this.digits = new Uint8Array(chunk.length + PREFIX_LENGTH);
    for (let index = 0; index < chunk.length; index++) {
      const code = chunk[index];
      if (code === LF || code === CR) {
        this.classifyLine();
        this.state = "undecided";
      } else if (this.state === "comment" || SEPARATORS[code]) continue;
      else if (code === HASH) {
        this.classifyLine();
        this.skipLine();
      } else if (this.state === "data") this.addDigit(code);
      else if (this.prefix.push(code) === PREFIX_LENGTH) this.classifyLine();
    }
    this.emitDigits();
  }

  flush(): void {
    this.classifyLine();
    this.emitDigits();
    this.next.flush?.();
  }

  end(): void {
    this.classifyLine();
    this.emitDigits();
    this.next.end();
  }

  private classifyLine(): void {
    const { prefix } = this;
    if (prefix.length === 0) return;
    this.prefix = [];
    this.state = "data";
    if (prefix.filter((code) => code !== ZERO && code !== ONE).length * 8 > prefix.length) this.skipLine();
    else for (const code of prefix) this.addDigit(code);
  }

  private skipLine(): void {
    if (this.state !== "comment") this.sink.skip("titles and comments");
    this.state = "comment";
  }

  private addDigit(code: number): void {
    if (code === ZERO || code === ONE) this.digits[this.count++] = code - ZERO;
    else this.sink.skip("stray characters");
  }

  private emitDigits(): void {
    this.next.push(this.digits.subarray(0, this.count));
    this.count = 0;
  }
}

export function mightHaveDigits(text: string): boolean {
  return /[01][01\s,;|"'_[\]]{100}/.test(text);
}
