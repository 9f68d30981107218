// Messages and containers built bit by bit from the specifications' figures, without using src.

const xor = (a, b) => [...a].map((bit, index) => Number(bit !== b[index])).join("");

export const binary = (value, width) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0");
export const bitsOf = (hex) => binary(`0x${hex.slice(0, 75)}`, 300);
export const hexOf = (bits) => BigInt(`0b${bits}`).toString(16).padStart(75, "0");
export const packed = (bits) =>
  Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)));
export const inverted = (bits) => xor(bits, "1".repeat(bits.length));
export const flipped = (bits, at) => bits.slice(0, at) + inverted(bits[at]) + bits.slice(at + 1);

export function crc24q(bits) {
  let remainder = 0;
  for (const bit of `${bits}${"0".repeat(24)}`) {
    remainder = (remainder << 1) | Number(bit);
    if (remainder >> 24) remainder ^= 0x1864cfb;
  }
  return binary(remainder, 24);
}

/** Builds a message as 75 hex digits. Each field is [first bit, width, raw value]. */
export function message({ prn = 24, type, tow, alert = 0 }, ...fields) {
  let bits = "0".repeat(276);
  for (const [start, width, value] of [
    [1, 8, 0x8b],
    [9, 6, prn],
    [15, 6, type],
    [21, 17, tow / 6],
    [38, 1, alert],
    ...fields,
  ]) {
    bits = bits.slice(0, start - 1) + binary(value, width) + bits.slice(start - 1 + width);
  }
  return hexOf(bits + crc24q(bits));
}

export const type10 = ({ wn = 2400, ...header }, ...more) => message({ type: 10, ...header }, [39, 13, wn], ...more);

export function type32({
  tOp = 0,
  tEop = 172800,
  ut1 = 0.25,
  rate = 0,
  x = 0.125,
  xRate = 0,
  y = 0,
  scale = 2 ** -24,
  ...header
}) {
  return message(
    { type: 32, ...header },
    [39, 11, tOp / 300],
    [128, 16, tEop / 16],
    [144, 21, x * 2 ** 20],
    [165, 15, xRate * 2 ** 21],
    [180, 21, y * 2 ** 20],
    [216, 31, ut1 / scale],
    [247, 19, rate * 2 ** 25],
  );
}

export function type33({
  tOp = 0,
  tOt = 172800,
  wnOt = 2400,
  ls = 18,
  lsf = ls,
  wnLsf = 1929,
  dn = 7,
  a1 = 0,
  ...header
}) {
  return message(
    { type: 33, ...header },
    [39, 11, tOp / 300],
    [144, 13, a1 * 2 ** 51],
    [164, 8, ls],
    [172, 16, tOt / 16],
    [188, 13, wnOt],
    [201, 13, wnLsf],
    [214, 4, dn],
    [218, 8, lsf],
  );
}

export const towOf = (hex) => 6 * Number.parseInt(bitsOf(hex).slice(20, 37), 2);
export const prnOf = (hex) => Number.parseInt(bitsOf(hex).slice(8, 14), 2);
export const line = (hex, { week = 2400, prn = prnOf(hex), signal = 4, second = towOf(hex) } = {}) =>
  `${week}\t${second}\t${prn}\t${signal}\t38\t${hex}00000\n`;

/** Messages 6 s apart, each with a different body. */
export function messageSequence(count, { start = 600, prn = 24, step = 6 } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const body = Array.from({ length: 7 }, (_, word) => [
      52 + 32 * word,
      32,
      Math.imul(index + 77 * word + 1, 0x9e3779b1),
    ]);
    return type10({ prn, tow: start + step * index }, ...body);
  });
}

/** Ten little-endian words; receivers leave ones in the padding. */
const words = (hex) => Buffer.from(`${hex}fffff`, "hex").swap32();
const u16 = (value) => Buffer.from([value & 255, value >> 8]);
const u32 = (value) => Buffer.concat([u16(value & 0xffff), u16(value >>> 16)]);

export function ubx(kind, payload) {
  const body = Buffer.concat([Buffer.from([2, kind]), u16(payload.length), payload]);
  let [a, b] = [0, 0];
  for (const byte of body) [a, b] = [(a + byte) % 256, (a + byte + b) % 256];
  return Buffer.concat([Buffer.from([0xb5, 0x62]), body, Buffer.from([a, b])]);
}

export const sfrbx = (hex, { gnss = 0, sv = prnOf(hex), sig = 6 } = {}) =>
  ubx(0x13, Buffer.concat([Buffer.from([gnss, sv, sig, 0, 10, 0, 2, 0]), words(hex)]));

export function rawx(week, seconds) {
  const payload = Buffer.alloc(16);
  payload.writeDoubleLE(seconds);
  payload.writeUInt16LE(week, 8);
  return ubx(0x15, payload);
}

export function sbf(hex, { block = 4019, week = 2400, svid = prnOf(hex), passed = 1, ms = 1000 * towOf(hex) } = {}) {
  const body = Buffer.concat([
    u16(block),
    u16(60),
    u32(ms),
    u16(week),
    Buffer.from([svid, passed, 0, 0, 0, 0]),
    words(hex),
  ]);
  let crc = 0;
  for (const byte of body) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return Buffer.concat([Buffer.from("$@"), u16(crc), body]);
}

export function crc32(bytes, start = 0) {
  let crc = start;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return crc >>> 0;
}

export function novatel(hex, { id = 1066, prn = prnOf(hex), length = 6, signal = [] } = {}) {
  const body = Buffer.concat([...[1, prn, ...signal, 10].map(u32), Buffer.from(`${hex}0`, "hex")]);
  const header = Buffer.alloc(28);
  header.set([
    0xaa,
    0x44,
    0x12,
    28,
    ...u16(id),
    0,
    0,
    ...u16(body.length),
    0,
    0,
    0,
    0,
    ...u16(2400),
    ...u32(1000 * (towOf(hex) - length)),
  ]);
  return Buffer.concat([header, body, u32(crc32(Buffer.concat([header, body])))]);
}

export function novatelAscii(hex) {
  const text = `GPSCNAVRAWMESSAGEA,COM1,0,50.0,SATTIME,2400,${towOf(hex) - 6}.000,02000000,0a1b,17000;7,${prnOf(hex)},GPSL5,10,${hex}0`;
  return `#${text}*${crc32(Buffer.from(text)).toString(16).padStart(8, "0")}\r\n`;
}

/** +1 for bit 0 and -1 for bit 1, from the generators 171 and 133 octal as the specification draws them. */
export function symbolsOf(hexes) {
  const bits = [..."000000", ...hexes.map(bitsOf).join("")].map(Number);
  const tapped = (generator, at) =>
    [...binary(generator, 7)].reduce((sum, tap, delay) => sum ^ (Number(tap) & bits[at - delay]), 0);
  return bits.slice(6).flatMap((_, at) => [0o171, 0o133].map((generator) => 1 - 2 * tapped(generator, at + 6)));
}

/** The Park-Miller generator, uniform on (0, 1). */
export function random(seed) {
  let state = (seed * 7919 + 104729) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export function noisy(values, ebN0, seed = 1, perSymbol = 1) {
  const [next, sigma] = [random(seed), Math.sqrt(perSymbol / 10 ** (ebN0 / 10))];
  return values.map((value) => value + sigma * Math.sqrt(-2 * Math.log(next())) * Math.sin(2 * Math.PI * next()));
}

export const f32 = (values) => Buffer.from(Float32Array.from(values).buffer);
export const i8 = (values, amplitude = 30) =>
  Buffer.from(Int8Array.from(values, (value) => Math.max(-128, Math.min(127, Math.round(value * amplitude)))).buffer);
