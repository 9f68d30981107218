// The baseline for text logs: split the lines, convert the hex, check the CRC, and nothing else.
const { readFileSync } = require("node:fs");
const crc24 = require("crc/calculators/crc24");

let good = 0;
for (const line of readFileSync(process.argv[2], "latin1").split("\n")) {
  const hex = line.slice(line.lastIndexOf("\t") + 1).slice(0, 76);
  if (hex && crc24(Buffer.from(hex, "hex"), 0) === 0) good++;
}
console.log(good);
