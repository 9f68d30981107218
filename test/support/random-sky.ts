// Random skies whose truth is known, with nothing from src. Instants are in seconds since the GPS epoch.
import { DAY, HOUR, timeAt, WEEK } from "./uploads.js";
import { binary, bitsOf, crc24q, hexOf, line, random, rawx, sbf, sfrbx, type10, type32, type33 } from "./wire.js";

/** The first UTC days of 2017 and of July 2031, past the built-in list; and of a half-year that began with no leap second. */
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

function withFieldMoved(hex, [start, width], amount) {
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

export function randomSky(seed, hasLiar) {
  const next = random(seed);
  const between = (least, most) => least + (most - least) * next();
  const whole = (least, most) => Math.floor(between(least, most + 1));
  const oneOf = (items) => items[whole(0, items.length - 1)];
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
  const countAt = (seconds) => (seconds >= leapEnd ? before + step : before);
  const atLeap = step === 0 ? between(-0.05, 0.4) : -step * between(0.3, 0.7);
  const [ut1Rate, xRate] = [between(-0.0015, 0.0015), between(-0.002, 0.002)];
  const truthAt = (seconds) => {
    const days = (seconds - leapEnd) / DAY;
    return { ut1MinusGps: atLeap - before + ut1Rate * days, xp: 0.1 + xRate * days, yp: 0, count: countAt(seconds) };
  };

  const heard = 6 * Math.round((leapEnd + oneOf([HOUR, 2 * DAY, 12 * DAY, 64 * DAY]) * between(-1, 1)) / 6);
  const names = shuffled("G01 G03 G06 G09 G10 G14 G18 G24 G25 G32 J02 J03 J04".split(" ")).slice(0, whole(3, 12));
  const satellites = names.map((sat) => {
    const qzss = sat.startsWith("J");
    const made =
      300 * Math.floor((heard - (qzss ? between(60, HOUR) : between(60, oneOf([DAY, DAY, DAY, 3 * DAY])))) / 300);
    const epoch = 16 * Math.floor((made + (qzss ? HOUR : between(46, 69) * HOUR)) / 16);
    const utcEpoch = qzss ? 16 * Math.floor((made + 2.5 * DAY) / 16) : epoch;
    const knows = step !== 0 && made >= leapEnd - 8 * WEEK;
    const date = knows ? day : day === REAL_LEAP ? 12960 : REAL_LEAP;
    // Each errs by nearly all that its bounds allow.
    const [ut1Drift, xDrift] = [between(-0.0014, 0.0014), between(-0.0019, 0.0019)];
    const lead = (epoch - made) / DAY;
    const rounded = (value, bits) => Math.round(value * 2 ** bits) / 2 ** bits;
    return {
      sat,
      prn: Number(sat.slice(1)),
      tOp: made % WEEK,
      tEop: epoch % WEEK,
      tOt: utcEpoch % WEEK,
      wnOt: Math.floor(utcEpoch / WEEK),
      ls: countAt(made),
      lsf: knows ? before + step : before,
      wnLsf: Math.floor((date - 1) / 7),
      dn: ((date - 1) % 7) + 1,
      ut1: rounded(truthAt(epoch).ut1MinusGps + countAt(made) + between(-0.0005, 0.0005) + ut1Drift * lead, 24),
      rate: rounded(ut1Rate + ut1Drift, 25),
      x: rounded(truthAt(epoch).xp + between(-0.0015, 0.0015) + xDrift * lead, 20),
      xRate: rounded(xRate + xDrift, 21),
    };
  });

  const lie = { sat: hasLiar ? oneOf(names) : null, type: oneOf([10, 32, 32, 33, 33]) };
  lie.field = oneOf(FIELDS[lie.type]);
  lie.amount =
    oneOf([-1, 1]) * oneOf([1, 2 ** whole(0, lie.field[1] - 1), Math.ceil(2 ** between(0, lie.field[1] - 1))]);
  const sent = [10, 32, 33, 10, 33, 32].flatMap((type, turn) => {
    const { week, tow } = timeAt(heard + 6 * turn);
    return shuffled(satellites).map((fields) => {
      const hex = { 10: type10, 32: type32, 33: type33 }[type]({ ...fields, tow, wn: tow === 0 ? week - 1 : week });
      const lies = fields.sat === lie.sat && type === lie.type;
      return {
        sat: fields.sat,
        prn: fields.prn,
        week,
        tow,
        hex: lies ? withFieldMoved(hex, lie.field, lie.amount) : hex,
      };
    });
  });
  const receivers = new Map(names.map((sat) => [sat, whole(0, 2)]));
  const files = shuffled([...new Set(receivers.values())]).map((receiver) => {
    const name = oneOf(Object.keys(FORMATS));
    return {
      name,
      data: FORMATS[name](sent.filter(({ sat }) => receivers.get(sat) === receiver)),
      asRinex: next() < 0.2,
    };
  });
  const later = [0, between(0, DAY), between(0, 3 * DAY), between(0, 10 * DAY), 10 * DAY].map(
    (seconds) => heard + 30 + Math.round(seconds),
  );
  const aroundLeap = [-1.5, -0.5, 0.5]
    .map((seconds) => leapEnd + seconds)
    .filter((seconds) => seconds > heard + 30 && seconds < heard + 10 * DAY);
  const utcAt = (seconds) => {
    const isAdded = step > 0 && seconds >= leapEnd - 1 && seconds < leapEnd;
    const iso = new Date(1000 * (315964800 + seconds - countAt(seconds) - Number(isAdded))).toISOString();
    return isAdded ? iso.replace(":59.", ":60.") : iso;
  };
  return { files, lie, times: [...later, ...aroundLeap], truthAt, utcAt };
}
