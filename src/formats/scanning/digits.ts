import type { Reader, Sink } from "../sink.js";
import { CR, LF } from "./lines.js";

const ZERO = 48;
const ONE = 49;
const HASH = 35;
const SEPARATORS = Array.from({ length: 256 }, (_, code) => /[ \t,;|"'_[\]]/.test(String.fromCharCode(code)));
/** So many characters decide whether a line is data. */
const JUDGED = 64;

/** Picks the 0s and 1s out of text that is broken anywhere or nowhere, leaving out titles and comments. */
export class DigitReader implements Reader {
  private state: "judging" | "data" | "prose" = "judging";
  private opening: number[] = [];
  private digits = new Uint8Array(JUDGED);
  private count = 0;

  /** `next` gets one byte, 0 or 1, for each digit. */
  constructor(
    private readonly sink: Sink,
    private readonly next: Reader,
  ) {}

  push(chunk: Uint8Array): void {
    if (this.digits.length < chunk.length + JUDGED) this.digits = new Uint8Array(chunk.length + JUDGED);
    for (let index = 0; index < chunk.length; index++) {
      const code = chunk[index];
      if (code === LF || code === CR) {
        this.judge();
        this.state = "judging";
      } else if (this.state === "prose" || SEPARATORS[code]) continue;
      else if (code === HASH) {
        this.judge();
        this.skipLine();
      } else if (this.state === "data") this.take(code);
      else if (this.opening.push(code) === JUDGED) this.judge();
    }
    this.handOn();
  }

  flush(): void {
    this.judge();
    this.handOn();
    this.next.flush?.();
  }

  end(): void {
    this.judge();
    this.handOn();
    this.next.end();
  }

  private judge(): void {
    const { opening } = this;
    if (opening.length === 0) return;
    this.opening = [];
    this.state = "data";
    if (opening.filter((code) => code !== ZERO && code !== ONE).length * 8 > opening.length) this.skipLine();
    else for (const code of opening) this.take(code);
  }

  private skipLine(): void {
    if (this.state !== "prose") this.sink.skip("titles and comments");
    this.state = "prose";
  }

  private take(code: number): void {
    if (code === ZERO || code === ONE) this.digits[this.count++] = code - ZERO;
    else this.sink.skip("stray characters");
  }

  private handOn(): void {
    this.next.push(this.digits.subarray(0, this.count));
    this.count = 0;
  }
}

export function mightHaveDigits(text: string): boolean {
  return /[01][01\s,;|"'_[\]]{100}/.test(text);
}
