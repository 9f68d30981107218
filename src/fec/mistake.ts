/** A common mistake in encoding messages as a signal. */
export interface CodingMistake {
  // biome-ignore format: a list of names
  readonly kind:
    | "generators-swapped" | "g2-inverted" | "taps-reversed" | "encoder-restarted" | "extra-bits" | "overlay"
    | "bit-order" | "crc-variant" | "crc-unknown";
  readonly found: string;
  readonly expected: string;
}
