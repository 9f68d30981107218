// More of what programs did with the released types. It must keep compiling, so it is never edited.
import { type Finding, pointAt, readEop, toJunit, type Validation, validate } from "l5-cnav";

const place = { file: "log", unit: "line", at: 1, where: "log, line 1" } as const;
const own: Finding = { rule: "mine", severity: "error", sat: null, week: null, tow: null, count: 1, found: "a", expected: "b", message: "a; b", ...place };
const built: Validation = { ok: false, strict: false, messages: 0, findings: [own], checked: [], unchecked: [] };
export const xml: string = toJunit(built);

const onWarning = (text: string, file: string, kind: string): void => console.log(text, file, kind);
export const kinds: string[] = (await validate("", { onWarning })).findings.map(({ kind }) => kind);

const { week, tow, utc, ut1, ut1SecondOfDay, ut1MinusGps, ut1MinusUtc, xp, yp, era, gmst, sat, pairing, convention } = (await readEop("")).at("now");
const result = { week, tow, utc, ut1, ut1SecondOfDay, ut1MinusGps, ut1MinusUtc, xp, yp, era, gmst, sat, pairing, convention };
export const azimuth: number = pointAt({ ra: 0, dec: 0 }, "0,0,0")({ ...result, age: 0, ut1Bound: 0, poleBound: 0, agreeing: 1 }).azimuth;
