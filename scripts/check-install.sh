#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from a git URL (the last commit),
# and tries the command, the WebAssembly kernel and the typed import in each.
# Each reads a port through the optional serial port package, and the tarball also does so installed without it.
# The tarball, built by this Node, also runs under an older Node 20 and the newest.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)

# This version's V8 accepts cached bytecode from the latest Node 20 and then crashes, so it detects any such cache.
older=20.12.2
nodes=()
for version in $older latest; do
  prefix="$work/node-$version"
  if command -v micromamba >/dev/null; then
    spec=$([ "$version" = latest ] && echo nodejs || echo "nodejs=$version")
    micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$spec"
    nodes+=("$prefix/bin/node")
  else
    echo "no micromamba: taking Node $version from npm's node package, a third party's copy" >&2
    mkdir "$prefix"
    (cd "$prefix" && echo '{ "private": true, "allowScripts": { "node": true } }' >package.json &&
      npm install --silent --no-audit --no-fund "node@$version")
    nodes+=("$prefix/node_modules/node/bin/node")
  fi
done

# Decodes a log from a pseudo-terminal that was left altering bytes, at the speed $1.
read_port() {
  node node_modules/l5-cnav/dist/cnav.cjs encode node_modules/l5-cnav/test-vectors/leap-second.txt -o log.ubx
  timeout 60 python3 - "$1" <<'PY'
import os, pty, subprocess, sys, termios, time
master, slave = pty.openpty()
settings = termios.tcgetattr(slave)
settings[0] |= termios.INLCR | termios.PARMRK
termios.tcsetattr(slave, termios.TCSANOW, settings)
decode = ["node", "node_modules/l5-cnav/dist/cnav.cjs", "decode", "--fields", "hex", "--json"]
expected = subprocess.check_output(decode + ["log.ubx"]).splitlines(True)[:20]
child = subprocess.Popen(decode + [os.ttyname(slave), "--baud", sys.argv[1]], stdout=subprocess.PIPE)
try:
    while termios.tcgetattr(slave)[4] == settings[4] and child.poll() is None: time.sleep(0.05)
    os.write(master, open("log.ubx", "rb").read(4000))
    assert len(expected) == 20 and [child.stdout.readline() for _ in expected] == expected
finally:
    child.kill()
PY
}

cd "$(mktemp -d -p "$work")"
echo '{ "private": true }' >package.json
npm install --silent --no-audit --no-fund --omit=optional "$work"/l5-cnav-*.tgz
[ ! -e node_modules/@serialport/bindings-cpp ]
read_port 115200
echo "installed and working without the optional package"

for source in "$work"/l5-cnav-*.tgz "git+file://$root"; do
  cd "$(mktemp -d -p "$work")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund "$source"
  vectors=node_modules/l5-cnav/test-vectors
  npx --no cnav ut1 $vectors/leap-second.txt --at 2016-12-31T23:59:60.5Z | grep '23:59:60.500' >/dev/null
  npx --no cnav info $vectors/weak-signal.i8 | grep 'Eb/N0' >/dev/null
  cat >use.ts <<'TS'
import { type Message, pointAt, readEop, readMessages, simulate } from "l5-cnav";

let compiled = false;
WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct(target, [code]) {
    const module = new target(code);
    compiled = true;
    return module;
  },
});

const scenario = { start: "2400:0", duration: 96, leapSeconds: 18, eop: { ut1MinusUtc: 0.1, xp: 0.25 } };
const messages: Message[] = [];
for await (const message of readMessages(simulate(scenario, { to: "i8" }))) messages.push(message);
const poles: number[] = messages.flatMap((message) => (message.type === 32 ? [message.pmX] : []));
// @ts-expect-error Only type 32 has a pole.
messages[0].pmX;
if (poles.join() !== "0.25,0.25" || !compiled) throw new Error(`poles ${poles}, kernel compiled: ${compiled}`);
const result = (await readEop(simulate(scenario))).at("2400:0");
const { elevation } = pointAt({ ra: 0, dec: 90 }, "45,0,0")(result);
if (!(Math.abs(elevation - 45) < 0.2)) throw new Error(`the pole of J2000 is ${elevation} degrees up`);
TS
  "$root/node_modules/.bin/tsc" --strict --target es2022 --module nodenext use.ts
  node use.js
  node -e 'require("@serialport/bindings-cpp")'
  read_port 250000
  echo "installed and working: ${source##*/}"
  [[ $source == *.tgz ]] || continue
  for node in "${nodes[@]}"; do
    command=node_modules/l5-cnav/dist/cnav.cjs
    "$node" $command --version >/dev/null
    "$node" $command ut1 $vectors/leap-second.txt --at 2016-12-31T23:59:60.5Z | grep '23:59:60.500' >/dev/null
    "$node" $command info $vectors/weak-signal.i8 | grep 'Eb/N0' >/dev/null
    "$node" use.js
    echo "and under Node $("$node" --version)"
  done
done
