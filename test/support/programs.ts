// Builds other programs' file formats from their documented layouts, without using src.
import { deflateRawSync } from "node:zlib";
import { crc32, prnOf, towOf } from "./wire.js";

const wordsOf = (hex) => `${hex}fffff`.match(/.{8}/g);

export function greis(hex, { id = "gd", prn = prnOf(hex), signal = 2, extra = [] } = {}) {
  const body = Buffer.concat([
    Buffer.from([prn, 0, 0, 0, 0, signal, 10]),
    Buffer.from(`${hex}fffff`, "hex").swap32(),
    Buffer.from(extra),
  ]);
  body.writeUInt32LE(towOf(hex), 1);
  const record = Buffer.concat([Buffer.from(`${id}0${(body.length + 1).toString(16).toUpperCase()}`), body]);
  const rotated = (sum) => ((sum * 4) % 256) + Math.floor(sum / 64);
  return Buffer.concat([record, Buffer.from([rotated(record.reduce((sum, byte) => rotated(sum) ^ byte, 0)), 10])]);
}

export const pyubx2 = (hex, sigId = "L5_I") =>
  `<UBX(RXM-SFRBX, gnssId=GPS, svId=${prnOf(hex)}, sigId=${sigId}, freqId=0, numWords=10, chn=1, version=2, reserved0=0, ${wordsOf(
    hex,
  )
    .map((word, at) => `dwrd_${String(at + 1).padStart(2, "0")}=${Number(`0x${word}`)}`)
    .join(", ")})>\n`;

export const abbreviated = (hex) =>
  `<GPSCNAVRAWMESSAGE USB1 0 53.0 SATTIME 2400 ${towOf(hex) - 6}.000 02000020 06c3 16809\r\n<     202 ${prnOf(hex)} GPSL5 10 ${hex}0\r\n`;

export const skydel = (hexes) =>
  `Elapsed Time (ms),Skydel SV ID,PRN,GPS TOW,GPS Week Number,Message Type,Navigation Message (Hex),Modified\n${hexes.map((hex, at) => `${6000 * at},7,${prnOf(hex)},${towOf(hex) - 6}.000,2400,10,${wordsOf(hex).join(" ").toUpperCase()},No\n`).join("")}`;

export const spirent = (hexes, kind) =>
  Buffer.concat([
    Buffer.from("GSS CNAVDATA"),
    Buffer.from([0, 2, kind, 0]),
    ...hexes.map((hex) => Buffer.from(`${hex}0`, "hex")),
  ]);

/** `formatLine` gets each line's bytes as pairs of digits, its offset and its characters. */
export const hexDump = (bytes, formatLine) =>
  bytes
    .toString("hex")
    .match(/.{1,32}/g)
    .map(
      (digits, at) =>
        `${formatLine(
          digits.match(/../g),
          (16 * at).toString(16).padStart(8, "0"),
          Buffer.from(digits, "hex")
            .toString("latin1")
            .replace(/[^ -~]/g, "."),
        )}\n`,
    )
    .join("");

export function npy(descr, shape, values, fortran = "False") {
  const header = `${`{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': (${shape}), }`.padEnd(117)}\n`;
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1"), Buffer.from(values.buffer)]);
}

export function trackingDump(values, { prn = 24, codeRate = 10.23e6, step = 120000, start = 5000, bytes = 96 } = {}) {
  return Buffer.concat(
    values.map((value, at) => {
      const record = Buffer.alloc(bytes, 0x3f);
      record.writeFloatLE(100 * Math.sin(at * at), 20);
      record.writeFloatLE(5000 * value, 24);
      record.writeBigUInt64LE(BigInt(start + step * at), 28);
      record.writeFloatLE(codeRate + 3, 48);
      record.writeDoubleLE(start + step * at, 84);
      record.writeUInt32LE(prn, 92);
      return record;
    }),
  );
}

export function telemetryDump(values, step = 0.01) {
  return Buffer.concat(
    values.map((value, at) => {
      const record = Buffer.alloc(32);
      record.writeDoubleLE(step * (at + 1));
      record.writeBigUInt64LE(BigInt(5000 + 50000 * at), 8);
      record.writeInt32LE(Math.sign(value), 24);
      record.writeInt32LE(24, 28);
      return record;
    }),
  );
}

/** With `streamed`, each member's size follows it, as when an archive is written to a pipe. */
export function zip(members, { method = 8, streamed = false, marked = true, flags = 0 } = {}) {
  const parts = Object.entries(members).flatMap(([name, content]) => {
    const bytes = Buffer.from(content);
    const stored = method === 8 ? deflateRawSync(bytes) : bytes;
    const sizes = Buffer.from(Uint32Array.of(~crc32(bytes, -1), stored.length, bytes.length).buffer);
    const fields = (...values) => Buffer.from(Uint16Array.from(values).buffer);
    const header = [
      fields(0x4b50, 0x0403, 20, flags + (streamed ? 8 : 0), method, 0, 33),
      streamed ? Buffer.alloc(12) : sizes,
      fields(name.length, 0),
    ];
    return [
      ...header,
      Buffer.from(name),
      stored,
      ...(streamed ? [marked ? fields(0x4b50, 0x0807) : fields(), sizes] : []),
    ];
  });
  return Buffer.concat([
    ...parts,
    Buffer.from("PK\x01\x02"),
    Buffer.alloc(42),
    Buffer.from("PK\x05\x06"),
    Buffer.alloc(18),
  ]);
}

/** A POSIX ustar archive. A name of over 100 characters gets an extra entry before its file: GNU's "L", or pax's "x". */
export function tar(members, longNames = "L") {
  const entry = (name, content, type) => {
    const [header, bytes] = [Buffer.alloc(512), Buffer.from(content)];
    const fields = {
      0: name.slice(0, 100),
      100: "0000644",
      124: bytes.length.toString(8).padStart(11, "0"),
      148: " ".repeat(8),
      156: type,
      257: "ustar\x0000",
    };
    for (const [at, text] of Object.entries(fields)) header.write(text, Number(at));
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, bytes, Buffer.alloc(-bytes.length & 511)];
  };
  const parts = Object.entries(members).flatMap(([name, content]) => [
    ...(name.length > 100
      ? entry("long", longNames === "L" ? name : `${name.length + 10} path=${name}\n`, longNames)
      : []),
    ...entry(name, content, name.endsWith("/") ? "5" : "0"),
  ]);
  return Buffer.concat([...parts, Buffer.alloc(1024)]);
}

/** Packs symbols eight to a byte, most significant bit first. A negative symbol is bit 1. */
export const packed = (symbols) =>
  Buffer.alloc(symbols.length >> 3).map((_, at) =>
    symbols.slice(8 * at, 8 * at + 8).reduce((byte, value) => 2 * byte + Number(value < 0), 0),
  );

/** Spirent's .fec_cnv: the channels' symbols are interleaved, one message (600 symbols) at a time. */
export function spirentSymbols(channels) {
  const turns = Array.from({ length: channels[0].length / 600 }, (_, index) =>
    channels.map((symbols) => packed(symbols.slice(600 * index, 600 * index + 600))),
  );
  return Buffer.concat([spirent([], 2), ...turns.flat()]);
}
