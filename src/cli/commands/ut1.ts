import { resultAt, toGpsTime } from "../../eop/answers.js";
import type { EopResult } from "../../eop/evaluate.js";
import { isNotReceived, refusalsIn } from "../../eop/refusals.js";
import { ResultGate } from "../../eop/result-gate.js";
import { resultOnArrival } from "../../follow/follow.js";
import { IersStatistics, SPREAD_HEADINGS, spreadCells } from "../../iers/statistics.js";
import { spanOf } from "../../input/span.js";
import { frameMatrix, type ReferenceFrame } from "../../pointing/frames.js";
import { DAY } from "../../time/gps-time.js";
import { mapIterable, mergeReasons } from "../../util/collections.js";
import { UsageError } from "../../util/errors.js";
import { counted } from "../../util/text.js";
import { endRows, waitForReaders } from "../io/follower.js";
import { log, warn } from "../io/log.js";
import type { Output } from "../io/output.js";
import { type OrientationFlags, OrientationInput, type TableRequest } from "../orientation-input.js";
import { columnRows } from "../output/columns.js";
import { UT1_COLUMNS, without } from "../output/csv-columns.js";
import { describePair, IERS_COLUMNS, ORIENTATION_COLUMNS, type OrientationRow } from "../output/orientation-rows.js";
import { openRows, type Rows } from "../output/rows.js";
import { Table } from "../output/table.js";
import { loadIers } from "../reading.js";
import { requestedTimes, type TimeFlags } from "../times.js";

interface Ut1Flags extends OrientationFlags, TimeFlags {
  export?: TableRequest[];
  matrix?: boolean;
  frame?: ReferenceFrame;
}

const NOT_COVERED = { ut1MinusIers: null, xpMinusIers: null, ypMinusIers: null };

/** Yields one batch of results; with --follow, a batch each time that new pairs arrive. */
async function* batchesOf(input: OrientationInput, flags: Ut1Flags): AsyncGenerator<Iterable<EopResult>> {
  const { store } = input;
  const atRequestedTimes = (): Iterable<EopResult> | null => {
    const times = requestedTimes(flags, spanOf(input.summaries), (time) => toGpsTime(store, time));
    return times && mapIterable(times, (time) => resultAt(store, time));
  };
  if (flags.follow) {
    for await (const pairs of input.follow())
      yield atRequestedTimes() ?? pairs.map((pair) => resultOnArrival(store, pair));
    return;
  }
  await input.read();
  // If no time was requested, each pair gives one row, at the time when both its messages had been received.
  const results = atRequestedTimes() ?? mapIterable(store.pairs(), (pair) => resultAt(store, pair.complete, { pair }));
  // A satellite that sends neither type gets a warning only if --sat named it.
  const refusals = refusalsIn(store).filter((refusal) => flags.sat !== undefined || !isNotReceived(refusal));
  for (const { kind, message } of mergeReasons(refusals))
    input.options.onWarning?.(`no pair from ${message}`, "", kind);
  yield results;
}

function reportIersStatistics(output: Output, { spreads }: IersStatistics, readable: boolean): void {
  if (!readable) {
    for (const [system, rows, ...figures] of spreads.map(spreadCells)) {
      const statistics = figures.map((figure, at) => `${SPREAD_HEADINGS[at + 2]} ${figure}`).join(", ");
      log(`cnav: ${system} minus IERS, ${rows} rows: ${statistics}`);
    }
    return;
  }
  output.write("\ndUT1, dxp and dyp are the broadcast minus the IERS table.\n");
  const table = new Table(
    output,
    SPREAD_HEADINGS.map((title, at) => ({
      title,
      name: title === "max" ? "its max" : title,
      alignRight: at > 0,
      dropOrder: at > 3 ? 1 : undefined,
    })),
  );
  for (const spread of spreads) table.add(spreadCells(spread));
  table.show();
}

export async function run(paths: string[], flags: Ut1Flags, output: Output): Promise<void> {
  const readable = !flags.json && !flags.csv;
  if (flags.matrix && readable) throw new UsageError("--matrix needs --json or --csv");
  if (flags.frame && !flags.matrix) throw new UsageError("--frame is the frame of --matrix, which is missing");
  const input = new OrientationInput(paths, flags, flags.export);
  const iers = await loadIers(flags.iers);
  const keys = without<string>(UT1_COLUMNS, !iers && Object.keys(NOT_COVERED), !flags.matrix && ["matrix"]);
  let rows: Rows<OrientationRow> | undefined;
  const gate = new ResultGate(input.options, flags.follow ? DAY : undefined);
  const statistics = new IersStatistics();
  const satsByPairing = new Map<string, Set<string>>();
  let uncovered = 0;
  for await (const results of batchesOf(input, flags)) {
    rows ??= openRows(
      output,
      flags,
      keys,
      columnRows<OrientationRow>(output, iers ? IERS_COLUMNS : ORIENTATION_COLUMNS),
    );
    for (const result of results) {
      if (!gate.admits(result)) continue;
      const difference = iers?.difference(result);
      if (difference) statistics.add(result.sat, difference);
      else if (iers) uncovered++;
      if (readable)
        satsByPairing.set(
          describePair(result),
          (satsByPairing.get(describePair(result)) ?? new Set<string>()).add(result.sat),
        );
      const matrix = flags.matrix && { matrix: frameMatrix("itrs", flags.frame ?? "cirs", result) };
      rows.add(iers || matrix ? { ...result, ...(iers && (difference ?? NOT_COVERED)), ...matrix } : result);
    }
    rows.flush();
    await waitForReaders();
  }
  await endRows();
  if (readable && satsByPairing.size > 0)
    output.write(
      `\n${[...satsByPairing].map(([kind, sats]) => output.wrap("", `${[...sats].sort().join(" ")}: ${kind}`)).join("")}`,
    );
  if (statistics.spreads.length > 0) reportIersStatistics(output, statistics, readable);
  if (uncovered > 0) warn(`it doesn't cover the time of ${counted(uncovered, "row")}`, flags.iers);
}
