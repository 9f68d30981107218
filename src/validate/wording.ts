import { counted, grouped } from "../text.js";
import { formatGps } from "../time/gps-time.js";
import type { Finding } from "./findings.js";
import type { Validation } from "./validator.js";

/** "G03 at 1930:18, log.txt, line 12, 3 times". */
export function circumstances({ sat, week, tow, where, count }: Finding): string {
  const who = [sat, tow === null ? null : `at ${formatGps({ week, tow })}`].filter(Boolean).join(" ");
  return [who, where, count > 1 ? `${grouped(count)} times` : ""].filter(Boolean).join(", ");
}

/** "FAIL: 1 error, 2 warnings". */
export function verdictOf({ ok, findings }: Validation): string {
  const errors = findings.filter(({ severity }) => severity === "error").length;
  return `${ok ? "PASS" : "FAIL"}: ${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}`;
}
