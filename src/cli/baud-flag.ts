import { type Command, InvalidArgumentError } from "commander";
import { warn } from "./io/log.js";

const MIN_BAUD = 50;
const MAX_BAUD = 20_000_000;

function baudRate(text: string): number {
  const baud = Number(text);
  if (/^\d+$/.test(text.trim()) && baud >= MIN_BAUD && baud <= MAX_BAUD) return baud;
  throw new InvalidArgumentError(`Expected a whole number from ${MIN_BAUD} to ${MAX_BAUD}, such as 115200.`);
}

export function withBaudFlag(command: Command): Command {
  return command
    .option("--baud <n>", "a serial port's speed, such as 115200; default: as it is", baudRate)
    .hook("preAction", async () => {
      const { baud, raw, output } = command.opts();
      if (baud === undefined) return;
      (await import("./io/port-settings.js")).portSettings.baud = baud;
      const paths = raw && output ? [...command.args, output] : command.args;
      if (!paths.some((await import("./io/origin.js")).mayBePort)) warn("--baud has no effect without a serial port");
    });
}
