// Preloading this lets a test control the command's clock. Each IPC message is a number of seconds to advance it by.
// The reply lists the delays, in seconds, of the timeouts that are still pending.
const { now } = Date;
const real = { setTimeout, setInterval, clearTimeout };
const timers = new Map();
let offsetMs = Number(process.env.CLOCK ?? now()) - now();

Date.now = () => now() + offsetMs;
globalThis.setTimeout = (callback, delay = 0, ...rest) => {
  const fire = () => {
    clearTimeout(timer);
    callback(...rest);
  };
  const timer = real.setTimeout(fire, delay);
  timers.set(timer, { fire, due: Date.now() + delay, seconds: delay / 1000 });
  return timer;
};
globalThis.setInterval = (fire, delay) => {
  const timer = real.setInterval(fire, delay);
  timers.set(timer, { fire, due: 0 });
  return timer;
};
globalThis.clearTimeout = globalThis.clearInterval = (timer) => {
  timers.delete(timer);
  real.clearTimeout(timer);
};
process.on("message", (seconds) => {
  offsetMs += 1000 * seconds;
  for (const [timer, { fire, due }] of [...timers]) if (timers.has(timer) && due <= Date.now()) fire();
  process.send([...timers.values()].flatMap((timer) => timer.seconds ?? []));
});
process.channel?.unref();
