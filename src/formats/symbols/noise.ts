/** White Gaussian noise on symbols. */
export interface Noise {
  /** In dB. */
  readonly ebN0: number;
  readonly seed: number;
}

/** A generator uniform on (0, 1) and the same on every platform: a Weyl sequence through MurmurHash3's finaliser. */
function seededRandom(seed: number): () => number {
  const mix = (value: number): number => {
    let mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return mixed ^ (mixed >>> 16);
  };
  let state = mix(seed);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return ((mix(state) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** Returns a noise generator for symbols of amplitude 1. At rate 1/2 the variance is N0/Eb. */
export function gaussianNoise({ ebN0, seed }: Noise): () => number {
  const uniform = seededRandom(seed);
  const sigma = 10 ** (-ebN0 / 20);
  return () => sigma * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
