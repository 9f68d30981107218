// Receivers behind a TCP server or gpsd. We only ever connect.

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

export interface LinkOptions {
  /** Closes the source. */
  readonly abort?: AbortSignal;
  /** Seconds. A connection that is silent for longer is taken to have died without closing. */
  readonly longestSilence?: number;
}

const GPSD_PORT = 2947;
/** Asks gpsd for the receiver's own bytes. */
const GPSD_WATCH = '?WATCH={"enable":true,"raw":2}\n';
const GPSD_REPORT = Buffer.from('{"class":');
const MAX_REPORT = 65536;
const CONNECT_SECONDS = 15;
const KEEP_ALIVE_SECONDS = 30;

/** Null for a text that is no such address. Throws `UsageError` for one that is meant as one, and is malformed. */
export function parseAddress(text: string): Address | null {
  const [, scheme, rest] = /^(tcp|gpsd):\/\/(.*)$/is.exec(text) ?? [];
  if (!scheme) return null;
  const isGpsd = scheme.toLowerCase() === "gpsd";
  const [, bracketed, plain, digits] = /^(?:\[([\w:.%]+)\]|([\w.-]+))(?::(\d+))?\/?$/.exec(rest) ?? [];
  const port = digits === undefined && isGpsd ? GPSD_PORT : Number(digits);
  const host = bracketed ?? plain;
  if (host && port >= 1 && port <= 65535) return { host, port, isGpsd };
  throw new UsageError(`${quoted(text)} is no address; write tcp://HOST:PORT, gpsd://HOST or gpsd://HOST:PORT`);
}

/** gpsd answers with lines of JSON before the receiver's bytes. */
async function* afterReports(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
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
    head = mayBeReport() && rest.length < MAX_REPORT ? rest : null;
    if (!head) yield rest;
  }
}

async function* readSocket(
  { host, port, isGpsd }: Address,
  { abort, longestSilence }: LinkOptions,
): AsyncGenerator<Uint8Array> {
  const socket = connect({ host, port, keepAlive: true, keepAliveInitialDelay: 1000 * KEEP_ALIVE_SECONDS });
  let timer: ReturnType<typeof setTimeout> | undefined;
  const giveUpAfter = (seconds: number | undefined, what: string): void => {
    clearTimeout(timer);
    if (seconds) timer = setTimeout(() => socket.destroy(new Error(`${what} for ${seconds} s`)), 1000 * seconds);
  };
  const awaitData = (): void => giveUpAfter(longestSilence, "nothing has come");
  giveUpAfter(CONNECT_SECONDS, "there has been no answer");
  socket.once("connect", awaitData);
  // The reading below gets the error too.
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

/** One connection's bytes. */
export function readNetwork(address: Address, options: LinkOptions): AsyncIterable<Uint8Array> {
  return address.isGpsd ? afterReports(readSocket(address, options)) : readSocket(address, options);
}
