import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type EopResult, type Status, uncertaintyOf } from "../../eop/evaluate.js";
import { formatGps } from "../../time/gps-time.js";
import { mergeReasons } from "../../util/collections.js";
import type { PageData } from "../analyse.js";
import { Failure, Section, sentence } from "./parts.js";
import { useJob } from "./worker-client.js";

const LEVELS: Readonly<Record<Status, string>> = { confirmed: "ok", unconfirmed: "warning", doubtful: "error" };

function Tile({ name, value, detail, level }: { name: string; value: string; detail: string; level?: string }): VNode {
  return (
    <div class={level}>
      <dt>{name}</dt>
      <dd>{value}</dd>
      <dd class="note">{detail}</dd>
    </div>
  );
}

function ResultView({ result }: { result: EopResult }): VNode {
  const { ut1MinusUtc, xp, yp, status, sat, age, agreeing, ut1Protection } = result;
  const milli = (value: number): string => (1000 * value).toFixed(1);
  const bound = uncertaintyOf(result);
  const basis = ut1Protection === null ? "from one satellite alone" : "if at most one satellite is wrong";
  const others = agreeing > 1 ? `${agreeing} satellites agree` : "no other satellite confirms it";
  const upload = `uploaded ${(Math.abs(age) / 3600).toFixed(1)} h ${age < 0 ? "later" : "before"}`;
  return (
    <>
      <dl>
        <Tile name="UT1−UTC" value={`${ut1MinusUtc.toFixed(6)} s`} detail={`bound ${milli(bound.ut1)} ms, ${basis}`} />
        <Tile name="Status" value={status} detail={`from ${sat}, ${upload}; ${others}`} level={LEVELS[status]} />
        <Tile name="Pole" value={`x ${xp.toFixed(5)}″, y ${yp.toFixed(5)}″`} detail={`± ${milli(bound.pole)} mas`} />
      </dl>
      <p class="note">
        At {result.utc}, which is {formatGps(result)} in GPS time, UT1 reads {result.ut1.replace("T", " ")}.
      </p>
      {mergeReasons(result.notices ?? []).map(({ kind, message }) => (
        <p key={kind} class="caution">
          {sentence(message)}
        </p>
      ))}
    </>
  );
}

/** UT1 at the end of the input, or at the time that the user types. */
export function Ut1View({ data: { latest, leapSeconds, refusals, curves } }: { data: PageData }): VNode {
  const [time, setTime] = useState("");
  const answer = useJob("resultAt", time);
  const shown = time.trim() === "" ? latest : answer instanceof Error ? answer.message : answer;
  return (
    <Section title="UT1 and the pole" id="ut1">
      {(curves || typeof latest !== "string") && (
        <label class="filters">
          At
          <input
            class="time"
            value={time}
            placeholder="the end of the input"
            onInput={({ currentTarget }) => setTime(currentTarget.value)}
          />
          <span class="note">Type week:seconds, 2025-08-21T07:30:00Z or now.</span>
        </label>
      )}
      <div class={curves ? "answer" : undefined} aria-live="polite">
        {typeof shown === "string" ? <Failure text={shown} /> : shown && <ResultView result={shown} />}
      </div>
      {leapSeconds.map((leap) => (
        <p key={leap}>
          <b>Leap second:</b> {leap}.
        </p>
      ))}
      {refusals.map((refusal) => (
        <p key={refusal} class="note">
          {refusal}.
        </p>
      ))}
    </Section>
  );
}
