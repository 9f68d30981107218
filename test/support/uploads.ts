// Logs of types 32 and 33 whose right answers are known by construction. Times are in seconds since the GPS epoch.
import { line, type10, type32, type33 } from "./wire.js";

export const [HOUR, DAY, WEEK] = [3600, 86400, 604800];
/** A Wednesday noon, far from any leap second. */
export const NOON = 2400 * WEEK + 3.5 * DAY;
/** 2017-01-01T00:00:00 in GPS time, the end of a week and of a half-year. */
export const NEW_YEAR = 1930 * WEEK;
export const timeAt = (seconds) => ({ week: Math.floor(seconds / WEEK), tow: seconds % WEEK });

/** Log lines for types 10, 32 and 33 of one upload. `receivedAt` is the first one's reception time, and `uploadedAt` is t_op. */
export function upload({
  sat = "G01",
  receivedAt,
  uploadedAt = receivedAt - HOUR,
  epoch = uploadedAt + 2 * DAY,
  utcEpoch = epoch,
  weekOff = 0,
  ...fields
}) {
  const prn = Number(sat.slice(1));
  const floor = (seconds, unit) => (seconds - (seconds % unit)) % WEEK;
  const common = {
    prn,
    tOp: floor(uploadedAt, 300),
    tEop: floor(epoch, 16),
    tOt: floor(utcEpoch, 16),
    wnOt: Math.floor(utcEpoch / WEEK) + weekOff,
  };
  return [type10, type32, type33]
    .map((make, index) => {
      const { week, tow } = timeAt(receivedAt + 6 * index);
      const hex = make({ ...common, ...fields, tow, wn: week + weekOff });
      return line(hex, { week: week + weekOff, ...(sat.startsWith("J") && { prn: prn + 192, signal: 26 }) });
    })
    .join("");
}

/**
 * Three weeks of daily GPS uploads and of QZSS ones every 8 hours, around a leap second of `step` (±1) s.
 * Throughout, UT1-GPS = -17 - 0.375 × step seconds, with errors of under 1 ms.
 */
export function threeWeeks(step, sats, alter = () => ({})) {
  return sats
    .flatMap((sat, index) => {
      const every = sat.startsWith("J") ? 8 * HOUR : DAY;
      return Array.from({ length: (21 * DAY) / every }, (_, count) => {
        const receivedAt = NEW_YEAR - 10 * DAY + count * every + (index + 0.5) * 2 * HOUR + 1200;
        const uploadedAt = receivedAt - 900;
        const isNew = uploadedAt > NEW_YEAR;
        const ut1 = (isNew ? 0.625 : -0.375) * step + ((count + index) % 7) * 2 ** -13;
        const epochs = sat.startsWith("J")
          ? { epoch: uploadedAt + HOUR, utcEpoch: uploadedAt - (uploadedAt % DAY) + 3 * DAY }
          : {};
        const fields = { sat, receivedAt, uploadedAt, ...epochs, ut1, ls: isNew ? 17 + step : 17, lsf: 17 + step };
        return { receivedAt, text: upload({ ...fields, ...alter(fields) }) };
      });
    })
    .sort((a, b) => a.receivedAt - b.receivedAt)
    .map(({ text }) => text);
}

export const asFiles = (texts) => texts.map((data, index) => ({ name: `${index}.txt`, data }));
