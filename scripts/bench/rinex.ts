// Compares `ut1` on a month of merged daily RINEX files with a loop that only splits them into lines.
import { gunzipSync } from "node:zlib";
import { capture, cnav, medianTimes, printHeading, printRow, repeatedFile, wallTime } from "./workbench.js";

const DAYS = 30;
const READLINE_LOOP = `(async () => {
  let records = 0;
  for (const path of process.argv.slice(1)) {
    const file = fs.createReadStream(path);
    const input = path.endsWith(".gz") ? file.pipe(zlib.createGunzip()) : file;
    for await (const line of readline.createInterface({ input })) if (line.startsWith("> EOP")) records++;
  }
  console.log(records);
})()`;

export function benchRinex(): void {
  const gzipped = capture("BRD400DLR_S_20260680000_01D_MN.rnx.gz");
  if (!gzipped) return;
  printHeading(`DLR's daily RINEX, ${DAYS} times`, "ut1", "a readline loop", "cost");
  for (const [name, content] of Object.entries({ "rnx.gz": gzipped, rnx: gunzipSync(gzipped) })) {
    const files = Array.from({ length: DAYS }, (_, day) => repeatedFile(`${day}.${name}`, content, 1));
    const [ours, loop] = medianTimes(
      [wallTime(cnav("ut1", ...files)), wallTime([process.execPath, "-e", READLINE_LOOP, ...files])],
      3,
    );
    printRow(`.${name}`, `${ours.toFixed(2)} s`, `${loop.toFixed(2)} s`, (ours / loop).toFixed(2));
  }
}
