import { CRC_START, FRAME_BYTES } from "../../bits/crc24q.js";
import { readBinary } from "../../bits/digits.js";
import { equalUnderMask, maskOf } from "../../bits/mask.js";
import { BODY_START, definitionOf } from "../../messages/catalogue.js";
import { isNoAccuracyIndex } from "../../messages/data-sets.js";
import type { Frame } from "../../messages/frame.js";
import { readNumber } from "../../messages/layout.js";
import { LAST_QZSS_NUMBER, type Satellite } from "../../messages/satellite.js";
import { clock, DEFAULT_BODY, ephemeris1 } from "../../messages/tables.js";
import { wrapWeek } from "../../time/gps-time.js";
import { reportsUnreadInput } from "../../util/warning-kinds.js";
import { fileSubject } from "../majority.js";
import type { Reporter, Rule } from "./rule.js";

export const crc: Rule = {
  name: "crc",
  severity: "error",
  needs: "message bits",
  open: (report) => ({
    frame(): void {
      report.checked = true;
    },
    rejection({ fault, cause, count }, subject): void {
      if (fault === "message")
        report.fault("crc", subject, () => [cause, "preamble 0x8B and a valid CRC-24Q"], { count });
    },
  }),
};

export const coding: Rule = {
  name: "coding",
  severity: "error",
  needs: "symbols, or input that doesn't decode",
  open: (report) => ({
    file({ file, coding = [], symbols, messages }): void {
      report.checked ||= symbols !== undefined || messages === 0;
      for (const { kind, found, expected } of coding) report.fault(kind, fileSubject(file), () => [found, expected]);
    },
  }),
};

export const damage: Rule = {
  name: "damage",
  severity: "warning",
  needs: "any input",
  open(report) {
    report.checked = true;
    return {
      rejection({ fault, cause, count }, subject): void {
        if (fault === "container") report.fault("damage", subject, () => [cause, "a valid line or record"], { count });
      },
      warning({ kind, message, location }): void {
        // A recording of bare bits or symbols may stop anywhere. A long tail is reported as "unread" as well.
        const isEndOfStream = kind === "cut-short" && (location.unit === "bit" || location.unit === "symbol");
        if (!reportsUnreadInput(kind) || isEndOfStream) return;
        const subject = { ...fileSubject(), location };
        report.fault(kind === "unread" ? "damage" : kind, subject, () => [message, "input that can be read in full"]);
      },
    };
  },
};

export const prn: Rule = {
  name: "prn",
  severity: "error",
  needs: "a container that names the satellite",
  open(report) {
    // Without a container, a wrong PRN shows as one message of a new satellite between two of the same satellite.
    let run: { satellite: Satellite; tow: number } | null = null;
    let suspect: Frame | null = null;
    const seen = new Set<Satellite>();
    return {
      frame(frame, { period }): void {
        const { satellite, prnField, tow } = frame;
        if (prnField === 0) report.fault("zero", frame, () => ["PRN field 0", "1 to 63"]);
        if (satellite.system === "qzss" && prnField > LAST_QZSS_NUMBER)
          report.warn("qzss", frame, () => [`PRN field ${prnField} on QZSS`, "1 to 10, for PRNs 193 to 202"]);
        if (frame.logSatellite) {
          report.checked = true;
          if (prnField !== satellite.number)
            report.fault("container", frame, () => [
              `PRN field ${prnField}`,
              `${satellite.number}, from the container`,
            ]);
          return;
        }
        if (
          suspect &&
          satellite === run?.satellite &&
          wrapWeek(tow - run.tow) === 2 * period &&
          wrapWeek(tow - suspect.tow) === period
        ) {
          const { prnField: found, week, location } = suspect;
          report.fault("run", { satellite, week, tow: suspect.tow, location }, () => [
            `PRN field ${found}`,
            `${satellite.number}, as in the messages on either side`,
          ]);
        }
        suspect = run && !seen.has(satellite) ? frame.copy() : null;
        seen.add(satellite);
        if (!suspect) run = { satellite, tow };
      },
    };
  },
};

const BODY_MASK = maskOf([{ start: BODY_START, width: CRC_START - BODY_START }]);
const ZEROS = new Uint8Array(FRAME_BYTES);

/** IS-GPS-200N 6.4.6.2.2 and 6.4.6.3: conditions besides the alert flag that mark a satellite as unusable. */
function checkAlarms(frame: Frame, report: Reporter): void {
  const { type, bytes } = frame;
  if (type !== 10 && type !== 11 && !(type >= 30 && type <= 37)) return;
  const isUniform =
    (bytes[6] === 0 || bytes[6] === 255) && equalUnderMask(BODY_MASK, bytes, bytes[6] ? BODY_MASK : ZEROS);
  if (isUniform)
    report.fault("alarm", frame, () => [
      `only ${bytes[6] ? "ones" : "zeros"} in bits 39-276 of type ${type}, which is an alarm`,
      "data, since receivers drop a satellite that sends an alarm",
    ]);
  const index = type === 11 ? 0 : readNumber(bytes, type === 10 ? ephemeris1.uraEd : clock.uraNed0);
  if (isNoAccuracyIndex(index))
    report.fault("accuracy", frame, () => [
      `${type === 10 ? "URA_ED" : "URA_NED0"} ${index}, which means "use at your own risk"`,
      "-15 to 14",
    ]);
}

export const alert: Rule = {
  name: "alert",
  severity: "warning",
  needs: "message bits",
  open: (report) => ({
    frame(frame): void {
      report.checked = true;
      checkAlarms(frame, report);
      // QZSS sets the alert flag in every default message.
      if (frame.alert && !(frame.type === 0 && frame.satellite.system === "qzss"))
        report.fault("alert", frame, () => ["the alert flag set", "a clear flag, or receivers will not use the data"]);
    },
  }),
};

export const unknownType: Rule = {
  name: "unknown-type",
  severity: "warning",
  needs: "message bits",
  open: (report) => ({
    frame(frame): void {
      report.checked = true;
      if (definitionOf(frame.type, frame.satellite.system).known) return;
      report.fault(`type ${frame.type}`, frame, () => [`type ${frame.type}`, "a type that the specifications define"]);
    },
  }),
};

export const defaultMessage: Rule = {
  name: "default-message",
  severity: "warning",
  needs: "a type 0",
  open: (report) => ({
    types: [0],
    frame(frame): void {
      report.checked = true;
      const body = readBinary(frame.bytes, BODY_START, DEFAULT_BODY.length);
      if (/00|11/.test(body))
        report.fault("body", frame, () => [
          `a type 0 whose body starts ${body.slice(0, 16)}`,
          "alternating ones and zeros in bits 39-276",
        ]);
      if (frame.satellite.system === "qzss" && !frame.alert)
        report.fault("alert", frame, () => ["a type 0 without the alert flag", "the flag set, as QZSS does"]);
    },
  }),
};
