// Loaded before the command, this gives a test the command's clock: each message moves it on by so many seconds.
// The answer is the delays, in seconds, of the timeouts that are then set.
const { now } = Date;
const real = { setTimeout, setInterval, clearTimeout };
const timers = new Map();
let ahead = Number(process.env.CLOCK ?? now()) - now();

Date.now = () => now() + ahead;
globalThis.setTimeout = (act, delay = 0, ...rest) => {
  const fire = () => {
    clearTimeout(timer);
    act(...rest);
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
  ahead += 1000 * seconds;
  for (const [timer, { fire, due }] of [...timers]) if (timers.has(timer) && due <= Date.now()) fire();
  process.send([...timers.values()].flatMap((timer) => timer.seconds ?? []));
});
process.channel?.unref();
