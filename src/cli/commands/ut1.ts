import { resultAt, toGpsTime } from "../../eop/answers.js";
import type { EopResult } from "../../eop/evaluate.js";
import { isSilence, refusalsIn } from "../../eop/refusals.js";
import { ResultGate } from "../../eop/result-gate.js";
import { resultOnArrival } from "../../follow/follow.js";
import { IersStatistics, SPREAD_HEADINGS, spreadCells } from "../../iers/statistics.js";
import { spanOf } from "../../input/span.js";
import { frameMatrix, type ReferenceFrame } from "../../pointing/frames.js";
import { DAY } from "../../time/gps-time.js";
import { mapIterable, mergeReasons } from "../../util/collections.js";
import { UsageError } from "../../util/errors.js";
import { counted } from "../../util/text.js";
import { say, warn } from "../io/log.js";
import type { Output } from "../io/output.js";
import { type OrientationFlags, OrientationInput, type TableAsked } from "../orientation-input.js";
import { columnRows } from "../output/columns.js";
import { UT1_COLUMNS, without } from "../output/csv-columns.js";
import { describePair, type OrientationRow, PLAIN, WITH_IERS } from "../output/orientation-rows.js";
import { openRows, type Rows } from "../output/rows.js";
import { Table } from "../output/table.js";
import { loadIers } from "../reading.js";
import { type TimeFlags, timesAsked } from "../times.js";

interface Ut1Flags extends OrientationFlags, TimeFlags {
  export?: TableAsked[];
  matrix?: boolean;
  frame?: ReferenceFrame;
}

const NOT_COVERED = { ut1MinusIers: null, xpMinusIers: null, ypMinusIers: null };

/** All at once; or, when following, as pairs come. */
async function* batchesOf(input: OrientationInput, flags: Ut1Flags): AsyncGenerator<Iterable<EopResult>> {
  const { store } = input;
  const asked = (): Iterable<EopResult> | null => {
    const times = timesAsked(flags, spanOf(input.summaries), (time) => toGpsTime(store, time));
    return times && mapIterable(times, (time) => resultAt(store, time));
  };
  if (flags.follow) {
    for await (const pairs of input.follow()) yield asked() ?? pairs.map((pair) => resultOnArrival(store, pair));
    return;
  }
  await input.read();
  const results = asked() ?? mapIterable(store.pairs(), (pair) => resultAt(store, pair.complete, { pair }));
  // A satellite that sends none of the data deserves a word only if it was asked for.
  const refusals = refusalsIn(store).filter((refusal) => flags.sat !== undefined || !isSilence(refusal));
  for (const { kind, message } of mergeReasons(refusals))
    input.options.onWarning?.(`no pair from ${message}`, "", kind);
  yield results;
}

function tellSpreads(output: Output, { spreads }: IersStatistics, forPeople: boolean): void {
  if (!forPeople) {
    for (const [system, rows, ...figures] of spreads.map(spreadCells)) {
      say(
        `cnav: ${system} less IERS, ${rows} rows: ${figures.map((figure, at) => `${SPREAD_HEADINGS[at + 2]} ${figure}`).join(", ")}`,
      );
    }
    return;
  }
  output.write("\ndUT1, dxp and dyp are the broadcast less the IERS table.\n");
  const table = new Table(
    output,
    SPREAD_HEADINGS.map((title, at) => ({ title, right: at > 0 })),
  );
  for (const spread of spreads) table.add(spreadCells(spread));
  table.show();
}

export async function run(paths: string[], flags: Ut1Flags, output: Output): Promise<void> {
  const forPeople = !flags.json && !flags.csv;
  if (flags.matrix && forPeople) throw new UsageError("--matrix needs --json or --csv");
  if (flags.frame && !flags.matrix) throw new UsageError("--frame is the frame of --matrix, which is missing");
  const input = new OrientationInput(paths, flags, flags.export);
  const iers = await loadIers(flags.iers);
  const keys = without(
    UT1_COLUMNS,
    !iers && ["ut1MinusIers", "xpMinusIers", "ypMinusIers"],
    !flags.matrix && ["matrix"],
  );
  let rows: Rows<OrientationRow> | undefined;
  const gate = new ResultGate(input.options, flags.follow ? DAY : undefined);
  const statistics = new IersStatistics();
  const kinds = new Map<string, Set<string>>();
  let uncovered = 0;
  for await (const results of batchesOf(input, flags)) {
    rows ??= openRows(output, flags, keys, columnRows<OrientationRow>(output, iers ? WITH_IERS : PLAIN));
    for (const result of results) {
      if (!gate.admits(result)) continue;
      const difference = iers?.difference(result);
      if (difference) statistics.add(result.sat, difference);
      else if (iers) uncovered++;
      if (forPeople)
        kinds.set(describePair(result), (kinds.get(describePair(result)) ?? new Set<string>()).add(result.sat));
      const matrix = flags.matrix && { matrix: frameMatrix("itrs", flags.frame ?? "cirs", result) };
      rows.add(iers || matrix ? { ...result, ...(iers && (difference ?? NOT_COVERED)), ...matrix } : result);
    }
    rows.flush();
  }
  if (forPeople && kinds.size > 0)
    output.write(
      `\n${[...kinds].map(([kind, sats]) => output.wrap("", `${[...sats].sort().join(" ")}: ${kind}`)).join("")}`,
    );
  if (statistics.spreads.length > 0) tellSpreads(output, statistics, forPeople);
  if (uncovered > 0) warn(`it doesn't cover the time of ${counted(uncovered, "row")}`, flags.iers);
}
