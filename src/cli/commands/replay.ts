import { setImmediate } from "node:timers/promises";
import { uncertaintyOf } from "../../eop/evaluate.js";
import { OUTPUT_FORMATS, type OutputFormat } from "../../formats/all.js";
import { MessageWriter } from "../../formats/message-writer.js";
import type { Source } from "../../input/sources.js";
import type { ReplayEvent } from "../../replay/events.js";
import { type ReplayOptions, replay, replayFrames } from "../../replay/replay.js";
import { formatGps } from "../../time/gps-time.js";
import { mapIterable } from "../../util/collections.js";
import { UsageError } from "../../util/errors.js";
import { messageFormatOf } from "../export-format.js";
import { interrupted, listenForInterrupt } from "../io/interrupt.js";
import { warn } from "../io/log.js";
import type { Output } from "../io/output.js";
import { openPortWriter, type PortWriter } from "../io/port-writer.js";
import { openSources } from "../io/sources.js";
import { status } from "../io/terminal.js";
import { columnRows } from "../output/columns.js";
import { REPLAY_COLUMNS } from "../output/csv-columns.js";
import { describePair, ORIENTATION_COLUMNS, type OrientationRow } from "../output/orientation-rows.js";
import { openRows, type Rows } from "../output/rows.js";
import { heading } from "../output/table.js";
import { type Flags, inputOptions, warnOfLoss } from "../reading.js";
import { showWaiting } from "../waiting.js";

interface ReplayFlags extends Flags, Pick<ReplayOptions, "speed" | "maxGap"> {
  from?: string;
  /** A time, an output format, or one of each. */
  to?: string[];
  raw?: boolean;
  output?: string;
}

type Ut1Event = Extract<ReplayEvent, { event: "ut1" }>;

const STATUS_EVERY_MS = 50;

function describe(event: Exclude<ReplayEvent, Ut1Event>): string {
  if (event.event === "gap") return `gap: ${event.seconds} s since the last message`;
  if (event.event === "pair")
    return `pair from ${event.sat}, uploaded ${formatGps(event.uploaded)}: ${describePair(event)}`;
  return `${event.event}: GPS-UTC ${event.deltaTLs} s to ${event.deltaTLsf} s at the end of ${event.date}`;
}

function statusLine(now: Ut1Event): string {
  const age = now.age < 7200 ? `${Math.floor(now.age / 60)} min` : `${(now.age / 3600).toFixed(1)} h`;
  const ut1 = `UT1 ${now.ut1.slice(11, -2)} ±${(1000 * uncertaintyOf(now).ut1).toFixed(1)} ms ${now.status}`;
  return `UTC ${now.utc.slice(11, -1)}  ${ut1}  ${now.sat}, ${age} old  GPS ${formatGps(now)}`;
}

/** On a terminal, UT1 events overwrite one status line. Elsewhere each has its own row. */
function readableEvents(output: Output): Rows<ReplayEvent> & { end(): void } {
  const table = columnRows<OrientationRow>(output, ORIENTATION_COLUMNS);
  const compact = output.isTerminal && status.enabled;
  let latest: Ut1Event | null = null;
  return {
    add(event: ReplayEvent): void {
      if (event.event !== "ut1") {
        table.flush();
        output.write(heading(output.wrap(`${formatGps(event).padEnd(11)}  `, describe(event)), output.colours.yellow));
      } else if (compact) latest = event;
      else table.add(event);
    },
    flush(): void {
      table.flush();
      if (latest) status.show(statusLine(latest));
    },
    end(): void {
      if (latest) output.write(output.wrap("", statusLine(latest)));
    },
  };
}

async function playEvents(
  output: Output,
  sources: Source[],
  options: ReplayOptions,
  flags: ReplayFlags,
): Promise<void> {
  const readable = readableEvents(output);
  const rows = openRows(output, flags, REPLAY_COLUMNS, readable);
  const inRealTime = typeof flags.speed === "number" || sources.some(({ live }) => live);
  let flushedAt = 0;
  try {
    for await (const event of replay(sources, { ...options, onWaiting: showWaiting })) {
      rows.add(event);
      if (!inRealTime && Date.now() - flushedAt < STATUS_EVERY_MS) continue;
      flushedAt = Date.now();
      rows.flush();
    }
  } finally {
    rows.flush();
    status.hold(null);
    readable.end();
  }
}

async function playRaw(output: Output, sources: Source[], options: ReplayOptions, to?: OutputFormat): Promise<void> {
  const writer = new MessageWriter(messageFormatOf(output, to), { onWarning: warnOfLoss });
  for await (const frames of replayFrames(sources, options)) {
    await output.writeEach(mapIterable(frames, (frame) => writer.writeFrame(frame)));
    output.flush();
  }
  output.write(writer.end());
}

async function playToPort(
  port: PortWriter,
  sources: Source[],
  options: ReplayOptions,
  to?: OutputFormat,
): Promise<void> {
  const writer = new MessageWriter(
    messageFormatOf({ name: port.name.toLowerCase(), path: port.name, isFile: false, isTerminal: false }, to),
    { onWarning: warnOfLoss },
  );
  for await (const frames of replayFrames(sources, options))
    for (const frame of frames) {
      if (options.abort?.aborted) break;
      await port.write(writer.writeFrame(frame));
      // A slow port takes long over each message, so yield to the event loop to handle Ctrl-C.
      await setImmediate();
    }
  await port.write(writer.end());
  await port.close();
}

export async function run(paths: string[], flags: ReplayFlags, openOutput: () => Output): Promise<void> {
  const { speed, maxGap, from, raw } = flags;
  const format = OUTPUT_FORMATS.find((name) => flags.to?.includes(name));
  const to = flags.to?.find((value) => value !== format);
  if (!raw && format) throw new UsageError("an output format needs --raw");
  const sources = openSources(paths, { progress: false });
  listenForInterrupt();
  const options = { ...inputOptions(flags, paths.length), speed, maxGap, from, to, abort: interrupted };
  const port = raw && flags.output ? await openPortWriter(flags.output) : null;
  if (port) return playToPort(port, sources, options, format);
  const output = openOutput();
  if (raw) await playRaw(output, sources, options, format);
  else await playEvents(output, sources, options, flags);
  if (interrupted.aborted && output.isFile) warn("the replay was interrupted, so it is not written", output.path);
  else output.finish();
}
