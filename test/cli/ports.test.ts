import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseModeSpeed } from "../../src/cli/io/com-port.js";
import { comPortOf, listDevicePorts, PortNotFoundError } from "../../src/cli/io/port-names.js";
import { rowOfDay, tempPaths, uploadOfDay } from "../support/following.js";
import { broadcast, COMMAND, cnav, read } from "../support/product.js";
import { plugInPort, startProcess, waitForStderr, waitUntil } from "../support/running.js";

const hasPorts = process.platform === "linux" && spawnSync("python3", ["-c", "import pty"]).status === 0;
if (!hasPorts) process.stderr.write("skipped, as they need Linux and python3: the tests of serial ports\n");

const UBX = broadcast({ duration: 1200 }, "ubx");
const ALTERING = "inlcr igncr icrnl parmrk istrip iuclc ixon ixoff icanon isig iexten echo opost onlcr ocrnl olcuc";

const stty = (path, settings) => spawnSync("stty", ["-F", path, ...settings.split(" ")], { encoding: "utf8" }).stdout;
const start = (command, ...args) => startProcess(process.execPath, [command, ...args]);
const waitForRawMode = (path) => waitUntil(() => expect(stty(path, "-a")).toContain("-inlcr"));

/** Reads the speed with Linux's TCGETS2, since stty can't show an unusual one. */
function speedOf(path) {
  const script = `import fcntl, os, struct, sys
print(struct.unpack("40xI", fcntl.ioctl(os.open(sys.argv[1], os.O_NOCTTY), 0x802C542A, bytes(44)))[0])`;
  return Number(spawnSync("python3", ["-c", script, path], { encoding: "utf8" }).stdout);
}

/** A copy of the command in a folder with no node_modules. */
function singleFile() {
  const [copy] = tempPaths("cnav.cjs");
  copyFileSync(COMMAND, copy);
  return copy;
}

async function portLeftAs(settings) {
  const [path] = tempPaths("port");
  const port = await plugInPort(path);
  stty(path, settings);
  return { ...port, path };
}

async function expectEveryMessage(running, port) {
  const { hexes } = read(UBX);
  expect(hexes).toHaveLength(200);
  port.write(UBX);
  for (const hex of hexes) expect((await running.row()).hex).toBe(hex);
}

describe.runIf(hasPorts).each([
  ["with the package", () => COMMAND],
  ["without the package", singleFile],
])("%s", (_, command) => {
  test("a port passes every byte whatever state it was left in, and keeps its speed", async () => {
    const port = await portLeftAs(`4800 ${ALTERING}`);
    const running = start(command(), "decode", port.path, "--json");
    await waitForRawMode(port.path);
    await expectEveryMessage(running, port);
    expect([speedOf(port.path), running.stderr]).toEqual([4800, ""]);
  });

  test("so does a port on standard input, which --baud sets too", async () => {
    const port = await portLeftAs(ALTERING);
    const script = 'exec "$0" "$1" decode - --json --baud 57600 <"$2"';
    const running = startProcess("sh", ["-c", script, process.execPath, command(), port.path]);
    await waitUntil(() => expect(speedOf(port.path)).toBe(57600));
    await expectEveryMessage(running, port);
  });

  test("--baud is set again after each replug", async () => {
    const [path] = tempPaths("port");
    const follower = start(command(), "ut1", path, "--follow", "--json", "--baud", "460800");
    for (const count of [0, 1]) {
      const port = await plugInPort(path);
      await waitUntil(() => expect(speedOf(path)).toBe(460800));
      port.write(uploadOfDay(count));
      expect(await follower.row()).toMatchObject(rowOfDay(count));
      await port.unplug();
    }
  });

  test("a second reader is refused before it changes the speed", async () => {
    const { path } = await portLeftAs(ALTERING);
    start(command(), "decode", path, "--baud", "9600");
    await waitUntil(() => expect(speedOf(path)).toBe(9600));
    const second = start(command(), "decode", path, "--baud", "19200");
    expect(await second.ended).toEqual([2, null]);
    expect([second.stderr, speedOf(path)]).toEqual([expect.stringContaining("in use by another program"), 9600]);
  });

  test("replay --raw writes every byte to a port, at the speed of --baud", async () => {
    const port = await portLeftAs(ALTERING);
    const [log] = tempPaths("log.ubx");
    writeFileSync(log, UBX);
    const expected = cnav(["replay", log, "--raw", "--to", "ubx"]).bytes;
    expect(expected).toContain(0x0a);
    const running = start(command(), "replay", log, "--raw", "--to", "ubx", "-o", port.path, "--baud", "230400");
    expect(await running.ended).toEqual([0, null]);
    await waitUntil(() => expect(port.received().toString("hex")).toBe(expected.toString("hex")));
    expect(speedOf(port.path)).toBe(230400);
    expect(running.stderr).not.toContain("--baud");
  });
});

describe.runIf(hasPorts)("where stty or flock is not enough", () => {
  /** Returns options for a process in which `program` fails. */
  function without(program) {
    const [path] = tempPaths(program);
    writeFileSync(path, "#!/bin/sh\nexit 127\n", { mode: 0o755 });
    return { env: { ...process.env, PATH: dirname(path) } };
  }

  test("the package sets raw mode and an unusual speed, also after a replug", async () => {
    const [path] = tempPaths("port");
    const args = [COMMAND, "ut1", path, "--follow", "--json", "--baud", "250000"];
    const follower = startProcess(process.execPath, args, without("stty"));
    for (const count of [0, 1]) {
      const port = await plugInPort(path);
      await waitUntil(() => expect(speedOf(path)).toBe(250000));
      port.write(uploadOfDay(count));
      expect(await follower.row()).toMatchObject(rowOfDay(count));
      await port.unplug();
    }
  });

  test("the package locks the port, and keeps its speed", async () => {
    const port = await portLeftAs(`4800 ${ALTERING} -hupcl`);
    const run = () => startProcess(process.execPath, [COMMAND, "decode", port.path, "--json"], without("flock"));
    const first = run();
    // Only the package sets HUPCL.
    await waitUntil(() => expect(stty(port.path, "-a")).toMatch(/ hupcl/));
    const second = run();
    await waitForStderr(second, "in use by another program");
    await expectEveryMessage(first, port);
    expect(speedOf(port.path)).toBe(4800);
  });

  test("without the package, a speed that can't be set is an error, even for a follower", async () => {
    const { path } = await portLeftAs("4800");
    const args = [singleFile(), "ut1", path, "--follow", "--baud", "250000"];
    const running = startProcess(process.execPath, args, without("stty"));
    expect(await running.ended).toEqual([2, null]);
    expect(running.stderr).toMatch(/can't set .* to 250000 baud.*@serialport\/bindings-cpp/);
  });
});

test("the package is not loaded for a file", () => {
  const command = singleFile();
  const folder = join(dirname(command), "node_modules/@serialport/bindings-cpp");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.js"), "process.exit(9)");
  const args = [command, "info", "test-vectors/leap-second.txt", "--baud", "9600"];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect([status, stderr]).toEqual([0, expect.stringContaining("--baud has no effect without a serial port")]);
});

test("the lock file names no download address", () => {
  expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"');
});

test.each(["0", "fast", "9600.5", "1e5", "99999999999"])("--baud %s is refused", (baud) => {
  const { status, stderr } = cnav(["info", "-", "--baud", baud]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("such as 115200")]);
});

test.each([
  ["info", "/dev/ttyUSB987"],
  ["info", "COM987"],
  ["replay", "test-vectors/leap-second.txt", "--raw", "-o", "/dev/ttyUSB987"],
])("a missing port gets a list of the ports: %s %s", (...args) => {
  const { status, stderr } = cnav(args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/987: no such port \((ports found: |no serial port)/)]);
});

test("the list has serial ports only, in numerical order", () => {
  const folder = dirname(tempPaths("dev")[0]);
  for (const name of ["ttyUSB10", "ttyUSB2", "cu.usbmodem1101", "tty.usbmodem1101", "tty1", "null"])
    writeFileSync(join(folder, name), "");
  const expected = ["cu.usbmodem1101", "ttyUSB2", "ttyUSB10"].map((name) => join(folder, name)).join(", ");
  expect(new PortNotFoundError(listDevicePorts(folder)).message).toBe(`no such port (ports found: ${expected})`);
});

test("a COM port is recognised however it is written, and only on Windows", () => {
  const names = ["COM3", "com3:", "\\\\.\\COM12", "//./com12", "COM3.ubx", "logs\\COM"];
  expect(names.map((name) => comPortOf(name, "win32"))).toEqual(["COM3", "COM3", "COM12", "COM12", null, null]);
  expect(comPortOf("COM3", "linux")).toBeNull();
});

test("the speed is found in the output of Windows' mode command, in any language", () => {
  const text = "\r\nStatus von Gerät COM3:\r\n----------------------\r\n    Baudrate:  38400\r\n    Datenbits: 8\r\n";
  expect([parseModeSpeed(text), parseModeSpeed("Illegal device name - COM3\r\n")]).toEqual([38400, undefined]);
});
