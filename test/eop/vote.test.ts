import { describe, expect, test } from "vitest";
import { exportRinex, readEop, readLeapSeconds } from "../../src/index.js";
import { cnav, jsonLines } from "../support/product.js";
import { DAY, HOUR, NEW_YEAR, NOON, timeAt, upload } from "../support/uploads.js";

const at = async (seconds, ...uploads) => (await readEop(uploads.map(upload).join(""))).at(timeAt(seconds));
const noticesOf = ({ notices = [] }) => notices.map(({ kind, sat }) => `${kind} ${sat}`);
const agreeing = ["G01", "G02", "G03"].map((sat) => ({ sat, receivedAt: NOON - 5 * HOUR }));

describe("the vote on UT1 and the pole", () => {
  test("satellites that agree outvote a newer one", async () => {
    const result = await at(NOON, ...agreeing, { sat: "G09", receivedAt: NOON - HOUR, ut1: 0.75 });
    expect([result.ut1MinusUtc, result.agreeing, noticesOf(result)]).toEqual([0.25, 3, ["disagreement G09"]]);
    expect(result.warnings).toEqual([expect.stringContaining("500.0 ms")]);
  });

  test("when two satellites disagree, the newer upload is used, with a notice", async () => {
    const result = await at(NOON, agreeing[0], { sat: "G09", receivedAt: NOON - HOUR, x: 0.25 });
    expect([result.sat, result.agreeing, noticesOf(result)]).toEqual(["G09", 1, ["disagreement G01"]]);
  });

  test("an old GPS pair loses to a fresh QZSS pair, and to a GPS pair received some hours after the time", async () => {
    const old = { receivedAt: NOON - 200 * DAY, ut1: 0.5 };
    expect(await at(NOON, old, { sat: "J03", receivedAt: NOON - 600, epoch: NOON })).toMatchObject({
      sat: "J03",
      ut1MinusUtc: 0.25,
    });
    expect(noticesOf(await at(NOON, old, { sat: "G02", receivedAt: NOON + 9 * HOUR }))).toEqual([]);
    expect(noticesOf(await at(NOON, old))).toEqual(["stale G01"]);
  });

  test("a t_op from 6.5 days ago is not mistaken for one in the next day", async () => {
    const result = await at(
      NOON,
      { receivedAt: NOON - 60, uploadedAt: NOON - 6.5 * DAY, ut1: 0.5 },
      { sat: "G02", receivedAt: NOON - HOUR },
    );
    expect(result).toMatchObject({ sat: "G02", age: 2 * HOUR });
  });

  test("a lone satellite that contradicts itself gets a notice", async () => {
    expect(noticesOf(await at(NOON, agreeing[0], { receivedAt: NOON - HOUR, ut1: 0.75 }))).toEqual(["jump G01"]);
  });

  test("the bounds grow with the distance from the upload", async () => {
    expect(await at(NOON + 4 * DAY, { receivedAt: NOON + 600, uploadedAt: NOON })).toMatchObject({
      age: 4 * DAY,
      ut1Bound: expect.closeTo(0.0066, 9),
      poleBound: expect.closeTo(0.01324, 9),
    });
  });
});

describe("the vote on UTC", () => {
  const [receivedAt, after] = [NEW_YEAR - 30 * HOUR, NEW_YEAR + HOUR];
  const announcing = { sat: "G09", receivedAt, ls: 17, lsf: 18, ut1: -0.375 };
  const omitting = (when) =>
    ["G01", "G02"].map((sat) => ({ sat, receivedAt: when, ls: 17, wnLsf: 1851, dn: 3, ut1: -0.375 }));

  test("a satellite that alone announces a leap second is outvoted, even with the newest upload", async () => {
    const result = await at(after, announcing, ...omitting(receivedAt - 5 * HOUR));
    expect([result.ut1MinusUtc, noticesOf(result)]).toEqual([-0.375, ["leap-disputed G09"]]);
  });

  test("two outvoted satellites make the result doubtful only if they vote for the same count", async () => {
    const majority = ["G04", "G05", "G06"].map((sat) => ({ ...announcing, sat }));
    const [first, second] = omitting(receivedAt);
    expect(await at(after, ...majority, first, second)).toMatchObject({ ut1MinusUtc: 0.625, status: "doubtful" });
    const unrelated = { ...announcing, sat: "G02", ls: 12, lsf: 12 };
    expect(await at(after, ...majority, first, unrelated)).toMatchObject({ ut1MinusUtc: 0.625, status: "confirmed" });
  });

  test("uploads from over 8 weeks before have no vote", async () => {
    const result = await at(after, announcing, ...omitting(receivedAt - 60 * DAY));
    expect([result.ut1MinusUtc, noticesOf(result)]).toEqual([0.625, []]);
  });

  test("the leap-second list breaks a tie, and the result is doubtful", async () => {
    const result = await at(after, announcing, omitting(receivedAt + HOUR)[0]);
    expect([result.ut1MinusUtc, result.status, noticesOf(result)]).toEqual([0.625, "doubtful", ["leap-disputed G01"]]);
  });

  test("a leap-second list from the user overrides every satellite", async () => {
    const leapSeconds = readLeapSeconds("#@ 4102444800\n3644697600 36\n3692217600 37\n");
    const result = (await readEop(omitting(receivedAt).map(upload).join(""), { leapSeconds })).at(timeAt(after));
    expect([result.ut1MinusUtc, noticesOf(result)]).toEqual([0.625, ["leap-disputed G01", "leap-disputed G02"]]);
    expect(result.status).toBe("doubtful");
  });

  test("decode, replay and ut1 convert a UTC time identically, although the last satellite received is wrong", () => {
    const log = ["G01", "G02", "G03"]
      .map((sat) => upload({ sat, receivedAt: NOON + 6, ls: sat === "G03" ? 12 : 18 }))
      .join("");
    const time = "2026-01-07T12:00:00Z";
    const tows = (...words) => [
      ...new Set(jsonLines(cnav([...words, "-", "--json"], log).stdout).map(({ tow }) => tow)),
    ];
    const window = ["--from", time, "--to", time];
    expect([tows("decode", ...window), tows("replay", ...window), tows("ut1", "--at", time)]).toEqual(
      Array(3).fill([302418]),
    );
  });

  test("a leap second that newer uploads omit is not applied", async () => {
    const result = await at(after, announcing, ...omitting(receivedAt + 5 * HOUR));
    expect([result.ut1MinusUtc, noticesOf(result)]).toEqual([-0.375, ["leap-disputed G09"]]);
  });

  test("the old ΔUT1 with the new Δt_LS gets a notice in a log that starts after the leap second", async () => {
    expect(noticesOf(await at(after + 600, { receivedAt: after, ut1: -0.375 }))).toEqual(["leap-side G01"]);
  });

  test("data from after a leap second gives UTC before it, because the leap-second list has its sign", async () => {
    const result = await at(NEW_YEAR - HOUR, { receivedAt: after + HOUR, ut1: 0.625 });
    expect([result.ut1MinusUtc, noticesOf(result)]).toEqual([-0.375, []]);
  });

  test("for QZSS, Δt_LS is inferred from the sign of ΔUT1, whatever the type 33 says", async () => {
    const qzss = { sat: "J03", receivedAt: after, epoch: after, utcEpoch: NEW_YEAR + DAY, ls: 17, lsf: 18 };
    for (const ut1 of [0.625, -0.375]) expect((await at(after + 60, { ...qzss, ut1 })).ut1MinusGps).toBe(-17.375);
  });
});

describe("the status and the protection level", () => {
  const fresh = { receivedAt: NOON - 60, uploadedAt: NOON };

  test("one satellite is unconfirmed, and has no protection level", async () => {
    expect(await at(NOON, fresh)).toMatchObject({ status: "unconfirmed", ut1Protection: null, poleProtection: null });
  });

  test("an old estimate confirms a fresh one, but the protection level is the old one's bound", async () => {
    expect(await at(NOON, fresh, { sat: "G02", receivedAt: NOON - 6 * DAY, uploadedAt: NOON - 6 * DAY })).toMatchObject(
      {
        status: "confirmed",
        ut1Protection: expect.closeTo(0.0096, 9),
        poleProtection: expect.closeTo(0.01754, 9),
      },
    );
  });

  test("an error of 4 ms is outvoted, and a large error is still outvoted 5 days after the last message", async () => {
    const withFault = (ut1) => [...agreeing, { sat: "G09", receivedAt: NOON - HOUR, ut1 }];
    for (const result of [await at(NOON, ...withFault(0.25 + 2 ** -8)), await at(NOON + 5 * DAY, ...withFault(0.5))])
      expect([result.ut1MinusUtc, result.status, noticesOf(result)]).toEqual([0.25, "confirmed", ["disagreement G09"]]);
  });
});

describe("the age limit of a confirmed result", () => {
  const log = ["G01", "G02"].map((sat) => upload({ sat, receivedAt: NOON + 600, uploadedAt: NOON })).join("");

  test("it is 30 days after the upload, and a refusal says so", async () => {
    const tracker = await readEop(log, { confirmed: true });
    expect(tracker.at(timeAt(NOON + 30 * DAY)).status).toBe("confirmed");
    for (const seconds of [NOON + 30 * DAY + 1, NOON - 31 * DAY])
      expect(() => tracker.at(timeAt(seconds))).toThrow("is unconfirmed: it is over 30 days from its upload");
  });
});

describe("a RINEX record with no satellite number", () => {
  const recent = { receivedAt: NOON - HOUR };
  const old = { receivedAt: NOON - 5 * DAY };
  const read = async (unnumbered, ...uploads) => {
    const rinex = (await exportRinex(upload(unnumbered))).replaceAll(/^(> \w+ G)01/gm, "$1  ");
    return readEop([rinex, ...uploads.map(upload)].map((data, index) => ({ name: `${index}`, data })));
  };

  test("it has no vote beside a fresh satellite of its system, but can still be asked for", async () => {
    const tracker = await read({ ...recent, ut1: 0.5 }, recent);
    const result = tracker.at(timeAt(NOON));
    expect([result.sat, result.status, noticesOf(result)]).toEqual(["G01", "unconfirmed", []]);
    expect(tracker.at(timeAt(NOON), "G00")).toMatchObject({ sat: "G00", ut1MinusUtc: 0.5, status: "doubtful" });
  });

  test("it and an old pair of its system don't confirm or protect each other", async () => {
    const tracker = await read(recent, old);
    for (const sat of ["G00", "G01"])
      expect(tracker.at(timeAt(NOON), sat)).toMatchObject({ sat, status: "unconfirmed", ut1Protection: null });
  });

  test("the other system confirms it", async () => {
    const tracker = await read(recent, { sat: "J03", ...recent, epoch: NOON });
    expect(tracker.at(timeAt(NOON))).toMatchObject({ sat: "G00", status: "confirmed" });
  });

  test("the protection level holds when it repeats a wrong satellite", async () => {
    const tracker = await read({ ...recent, ut1: 0.5 }, { ...old, ut1: 0.5 }, { sat: "J03", ...recent, epoch: NOON });
    const { ut1MinusUtc, ut1Protection, status } = tracker.at(timeAt(NOON));
    expect(Math.abs(ut1MinusUtc - 0.25)).toBeLessThanOrEqual(ut1Protection);
    expect(status).not.toBe("confirmed");
  });
});

describe("the command", () => {
  const log = upload({ receivedAt: NOON + 600, uploadedAt: NOON });

  test("--max-age gives no row for a time past it, and exits 1", () => {
    const { status, stdout, stderr } = cnav(
      ["ut1", "-", "--json", "--max-age", "3600", "--at", "2400:306000", "--at", "2400:306001"],
      log,
    );
    expect([status, jsonLines(stdout).map(({ age }) => age)]).toEqual([1, [3600]]);
    expect(stderr).toContain("3,601 s from the upload of G01");
  });

  test.each([
    ["ut1", "--at", "2400:306000"],
    ["export", "--to", "finals"],
    ["report", "-o", "-"],
    ["point", "--at", "2400:306000", "--site", "0,0,0", "--ra", "0", "--dec", "0"],
  ])(
    "%s --confirmed passes when a wrong satellite is outvoted, and fails when nothing confirms the result",
    (...words) => {
      const others =
        upload({ sat: "G02", receivedAt: NOON + 600 }) + upload({ sat: "G03", receivedAt: NOON + 600, ut1: 0.5 });
      const statuses = [log + others, log].map((input) => cnav([...words, "-", "--confirmed"], input).status);
      expect(statuses).toEqual([0, 1]);
    },
  );

  test.each([["ut1"], ["replay"], ["export", "--to", "finals"], ["report", "-o", "-"]])(
    "%s --strict exits 1 after a notice",
    (...words) => {
      const disputed = log + upload({ sat: "G02", receivedAt: NOON + 900, ut1: 0.5 });
      const statuses = [[log, "--strict"], [disputed], [disputed, "--strict"]].map(
        ([input, ...more]) => cnav([...words, "-", ...more], input).status,
      );
      expect(statuses).toEqual([0, 0, 1]);
    },
  );
});
