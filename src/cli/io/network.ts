// Reads a receiver through a TCP server or gpsd. cnav only connects, and never listens.

import { existsSync } from "node:fs";
import { connect } from "node:net";
import { LF } from "../../formats/scanning/lines.js";
import { chunksOf } from "../../input/sources.js";
import { UsageError } from "../../util/errors.js";
import { quoted } from "../../util/text.js";

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly isGpsd: boolean;
}

export interface OpenOptions {
  /** Closes the source. */
  readonly abort?: AbortSignal;
  /** A connection that is silent for longer than this is treated as dead. */
  readonly maxSilenceSeconds?: number;
}

const GPSD_PORT = 2947;
/** Asks gpsd for the receiver's raw bytes. */
const GPSD_WATCH = '?WATCH={"enable":true,"raw":2}\n';
const GPSD_REPORT = Buffer.from('{"class":');
const MAX_GPSD_REPORT_BYTES = 65536;
const CONNECT_SECONDS = 15;
const KEEP_ALIVE_SECONDS = 30;

/** The message doesn't quote the address, which may hold a password. */
function unsupportedScheme(scheme: string): UsageError {
  const advice = /^ntrip/i.test(scheme)
    ? "a caster usually sends RTCM, which has no CNAV bits. If yours relays a receiver's raw data, pipe it in: str2str -in ntrip://... | cnav ut1 - --follow"
    : "give a file, tcp://HOST:PORT or gpsd://HOST; or pipe the data in, and give - as the file";
  return new UsageError(`${scheme}:// addresses are not read; ${advice}`);
}

/** Returns null if the text is a path. Throws `UsageError` for any address but a valid tcp:// or gpsd:// one. */
export function parseAddress(text: string): Address | null {
  const [, scheme, rest] = /^([a-z]{2,10}):\/\/(.*)$/is.exec(text) ?? [];
  if (!scheme) return null;
  if (!/^(tcp|gpsd)$/i.test(scheme)) {
    if (existsSync(text)) return null;
    throw unsupportedScheme(scheme);
  }
  const isGpsd = scheme.toLowerCase() === "gpsd";
  const [, bracketed, plain, digits] = /^(?:\[([\w:.%]+)\]|([\w.-]+))(?::(\d+))?\/?$/.exec(rest) ?? [];
  const port = digits === undefined && isGpsd ? GPSD_PORT : Number(digits);
  const host = bracketed ?? plain;
  if (host && port >= 1 && port <= 65535) return { host, port, isGpsd };
  throw new UsageError(
    `${quoted(text)} is not a valid address; write tcp://HOST:PORT, gpsd://HOST or gpsd://HOST:PORT`,
  );
}

/** gpsd answers with lines of JSON before the receiver's bytes. */
async function* skipGpsdReports(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let head: Buffer | null = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (!head) {
      yield chunk;
      continue;
    }
    let rest: Buffer = Buffer.concat([head, chunk]);
    const mayBeReport = (): boolean =>
      GPSD_REPORT.subarray(0, rest.length).equals(rest.subarray(0, GPSD_REPORT.length));
    while (mayBeReport() && rest.includes(LF)) rest = rest.subarray(rest.indexOf(LF) + 1);
    head = mayBeReport() && rest.length < MAX_GPSD_REPORT_BYTES ? rest : null;
    if (!head) yield rest;
  }
}

async function* readSocket(address: Address, { abort, maxSilenceSeconds }: OpenOptions): AsyncGenerator<Uint8Array> {
  const { host, port, isGpsd } = address;
  const socket = connect({ host, port, keepAlive: true, keepAliveInitialDelay: 1000 * KEEP_ALIVE_SECONDS });
  let timer: ReturnType<typeof setTimeout> | undefined;
  const giveUpAfter = (seconds: number | undefined, what: string): void => {
    clearTimeout(timer);
    if (seconds) timer = setTimeout(() => socket.destroy(new Error(`${what} for ${seconds} s`)), 1000 * seconds);
  };
  const awaitData = (): void => giveUpAfter(maxSilenceSeconds, "no data was received");
  giveUpAfter(CONNECT_SECONDS, "the host did not answer");
  socket.once("connect", awaitData);
  // The loop below receives the error too; this listener only keeps it from being unhandled.
  socket.on("error", () => {});
  if (isGpsd) socket.write(GPSD_WATCH);
  try {
    for await (const chunk of chunksOf({ name: "", data: socket }, abort)) {
      clearTimeout(timer);
      yield chunk;
      awaitData();
    }
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}

/** Yields the bytes of one connection. */
export function readNetwork(address: Address, options: OpenOptions): AsyncIterable<Uint8Array> {
  return address.isGpsd ? skipGpsdReports(readSocket(address, options)) : readSocket(address, options);
}
