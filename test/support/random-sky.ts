// Random constellations with known true UT1 and pole, built without src. Times are in seconds since the GPS epoch.
import { DAY, HOUR, timeAt, WEEK } from "./uploads.js";
import { binary, bitsOf, crc24q, hexOf, line, random, rawx, sbf, sfrbx, type10, type32, type33 } from "./wire.js";

/**
 * Days since the GPS epoch: 2017-01-01, which follows a real leap second; 2031-07-01, which is beyond the built-in
 * leap-second list; and 2025-07-01, which follows no leap second.
 */
const [REAL_LEAP, INVENTED_LEAP, NO_LEAP] = [13510, 18804, 16613];

const CLOCK = [
  [39, 11],
  [50, 5],
  [55, 3],
  [58, 3],
  [61, 11],
  [72, 26],
  [98, 20],
  [118, 10],
];
const HEADER = [
  [9, 6],
  [21, 17],
  [38, 1],
];
/** The first bit and the width of every field. */
const FIELDS = {
  10: [...HEADER, [39, 13], [39, 13], [52, 3], [55, 11], [66, 5], [71, 11], [82, 26], [173, 33]],
  32: [...HEADER, ...CLOCK, [128, 16], [144, 21], [165, 15], [180, 21], [201, 15], [216, 31], [216, 31], [247, 19]],
  33: [
    ...HEADER,
    ...CLOCK,
    [128, 16],
    [144, 13],
    [157, 7],
    [164, 8],
    [172, 16],
    [188, 13],
    [201, 13],
    [214, 4],
    [218, 8],
  ],
};

function withFieldOffset(hex, [start, width], amount) {
  const bits = bitsOf(hex).slice(0, 276);
  const value = BigInt(`0b${bits.slice(start - 1, start - 1 + width)}`) + BigInt(amount);
  const changed = bits.slice(0, start - 1) + binary(value, width) + bits.slice(start - 1 + width);
  return hexOf(changed + crc24q(changed));
}

const isQzss = ({ sat }) => sat.startsWith("J");
const text = (lines) => Buffer.from(lines.join(""));
const asUbx = (each) => sfrbx(each.hex, { sv: each.prn, ...(isQzss(each) && { gnss: 5, sig: 8 }) });
const FORMATS = {
  columns: (sent) =>
    text(
      sent.map((each) =>
        line(each.hex, {
          week: each.week,
          second: each.tow,
          prn: each.prn + (isQzss(each) ? 192 : 0),
          signal: isQzss(each) ? 26 : 4,
        }),
      ),
    ),
  sbf: (sent) =>
    Buffer.concat(
      sent.map((each) =>
        sbf(each.hex, {
          week: each.week,
          ms: 1000 * each.tow,
          svid: each.prn + (isQzss(each) ? 180 : 0),
          block: isQzss(each) ? 4068 : 4019,
        }),
      ),
    ),
  "UBX with no time": (sent) => Buffer.concat(sent.map(asUbx)),
  "UBX with time": (sent) =>
    Buffer.concat(
      sent.flatMap((each, at) =>
        (each.tow === sent[at - 1]?.tow ? [] : [rawx(each.week, each.tow)]).concat(asUbx(each)),
      ),
    ),
};

/** With `hasFault`, one satellite sends one wrong field under a valid CRC. The returned `fault` describes that fault. */
export function randomSky(seed, hasFault) {
  const next = random(seed);
  const between = (min, max) => min + (max - min) * next();
  const integer = (min, max) => Math.floor(between(min, max + 1));
  const oneOf = (items) => items[integer(0, items.length - 1)];
  const shuffled = (items) =>
    items
      .map((item) => [next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  for (let warmUp = 0; warmUp < 5; warmUp++) next();

  const [day, before, step] = oneOf([
    [REAL_LEAP, 17, 1],
    [INVENTED_LEAP, 18, 1],
    [INVENTED_LEAP, 18, -1],
    [INVENTED_LEAP, 18, 0],
    [NO_LEAP, 18, 0],
  ]);
  const leapEnd = day * DAY + before + step;
  const leapSecondsAt = (seconds) => (seconds >= leapEnd ? before + step : before);
  const atLeap = step === 0 ? between(-0.05, 0.4) : -step * between(0.3, 0.7);
  const [ut1Rate, xRate] = [between(-0.0015, 0.0015), between(-0.002, 0.002)];
  const truthAt = (seconds) => {
    const days = (seconds - leapEnd) / DAY;
    return {
      ut1MinusGps: atLeap - before + ut1Rate * days,
      xp: 0.1 + xRate * days,
      yp: 0,
      count: leapSecondsAt(seconds),
    };
  };

  const received = 6 * Math.round((leapEnd + oneOf([HOUR, 2 * DAY, 12 * DAY, 64 * DAY]) * between(-1, 1)) / 6);
  const names = shuffled("G01 G03 G06 G09 G10 G14 G18 G24 G25 G32 J02 J03 J04".split(" ")).slice(0, integer(3, 12));
  const satellites = names.map((sat) => {
    const qzss = sat.startsWith("J");
    const uploaded =
      300 * Math.floor((received - (qzss ? between(60, HOUR) : between(60, oneOf([DAY, DAY, DAY, 3 * DAY])))) / 300);
    const epoch = 16 * Math.floor((uploaded + (qzss ? HOUR : between(46, 69) * HOUR)) / 16);
    const utcEpoch = qzss ? 16 * Math.floor((uploaded + 2.5 * DAY) / 16) : epoch;
    const announcesLeap = step !== 0 && uploaded >= leapEnd - 8 * WEEK;
    const date = announcesLeap ? day : day === REAL_LEAP ? 12960 : REAL_LEAP;
    // Each satellite's error can be nearly as large as its bounds allow.
    const [ut1Drift, xDrift] = [between(-0.0014, 0.0014), between(-0.0019, 0.0019)];
    const daysToEpoch = (epoch - uploaded) / DAY;
    const rounded = (value, bits) => Math.round(value * 2 ** bits) / 2 ** bits;
    return {
      sat,
      prn: Number(sat.slice(1)),
      tOp: uploaded % WEEK,
      tEop: epoch % WEEK,
      tOt: utcEpoch % WEEK,
      wnOt: Math.floor(utcEpoch / WEEK),
      ls: leapSecondsAt(uploaded),
      lsf: announcesLeap ? before + step : before,
      wnLsf: Math.floor((date - 1) / 7),
      dn: ((date - 1) % 7) + 1,
      ut1: rounded(
        truthAt(epoch).ut1MinusGps + leapSecondsAt(uploaded) + between(-0.0005, 0.0005) + ut1Drift * daysToEpoch,
        24,
      ),
      rate: rounded(ut1Rate + ut1Drift, 25),
      x: rounded(truthAt(epoch).xp + between(-0.0015, 0.0015) + xDrift * daysToEpoch, 20),
      xRate: rounded(xRate + xDrift, 21),
    };
  });

  const fault = { sat: hasFault ? oneOf(names) : null, type: oneOf([10, 32, 32, 33, 33]) };
  fault.field = oneOf(FIELDS[fault.type]);
  fault.amount =
    oneOf([-1, 1]) * oneOf([1, 2 ** integer(0, fault.field[1] - 1), Math.ceil(2 ** between(0, fault.field[1] - 1))]);
  const sent = [10, 32, 33, 10, 33, 32].flatMap((type, index) => {
    const { week, tow } = timeAt(received + 6 * index);
    return shuffled(satellites).map((fields) => {
      const hex = { 10: type10, 32: type32, 33: type33 }[type]({ ...fields, tow, wn: tow === 0 ? week - 1 : week });
      const isFaulty = fields.sat === fault.sat && type === fault.type;
      return {
        sat: fields.sat,
        prn: fields.prn,
        week,
        tow,
        hex: isFaulty ? withFieldOffset(hex, fault.field, fault.amount) : hex,
      };
    });
  });
  const receivers = new Map(names.map((sat) => [sat, integer(0, 2)]));
  const files = shuffled([...new Set(receivers.values())]).map((receiver) => {
    const name = oneOf(Object.keys(FORMATS));
    return {
      name,
      data: FORMATS[name](sent.filter(({ sat }) => receivers.get(sat) === receiver)),
      asRinex: next() < 0.2,
    };
  });
  const later = [0, between(0, DAY), between(0, 3 * DAY), between(0, 10 * DAY), 10 * DAY].map(
    (seconds) => received + 30 + Math.round(seconds),
  );
  const aroundLeap = [-1.5, -0.5, 0.5]
    .map((seconds) => leapEnd + seconds)
    .filter((seconds) => seconds > received + 30 && seconds < received + 10 * DAY);
  const utcAt = (seconds) => {
    const isAdded = step > 0 && seconds >= leapEnd - 1 && seconds < leapEnd;
    const iso = new Date(1000 * (315964800 + seconds - leapSecondsAt(seconds) - Number(isAdded))).toISOString();
    return isAdded ? iso.replace(":59.", ":60.") : iso;
  };
  return { files, fault, times: [...later, ...aroundLeap], truthAt, utcAt };
}
