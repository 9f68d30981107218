import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { PageData } from "../analyse.js";
import { SATELLITE_HEADINGS } from "../satellites.js";
import { MAX_TEXTS } from "../texts.js";
import { type Linked, Messages } from "./messages.js";
import { Grid, Section, sentence } from "./parts.js";
import { PlotsView } from "./plots-view.js";
import { Ut1View } from "./ut1-view.js";
import { FileList, VerdictView } from "./verdict-view.js";

export function ReportView({
  data,
  warnings,
  children,
}: {
  data: PageData;
  warnings: readonly string[];
  children: ComponentChildren;
}): VNode {
  const [linked, setLinked] = useState<Linked>(null);
  const { verdict, files, satellites, satelliteNotes, texts, hasMoreTexts } = data;
  return (
    <>
      <VerdictView verdict={verdict} show={(finding) => setLinked({ finding })} />
      <FileList files={files} />
      {data.comparison && <p id="comparison">Against RINEX: {data.comparison}</p>}
      {warnings.map((warning) => (
        <p key={warning} class="caution">
          {sentence(warning)}
        </p>
      ))}
      {children}
      <Ut1View data={data} />
      <PlotsView data={data} />
      <Section title="Satellites" id="satellite-table">
        <p class="note">
          Each row is as of the satellite's last message. "Lost" counts gaps of up to ten minutes, and "UT1 off" is the
          satellite's UT1 minus the selected UT1.
        </p>
        <Grid headings={[...SATELLITE_HEADINGS, "findings"]} rows={satellites} />
        {satelliteNotes.map((note) => (
          <p class="note" key={note}>
            {note}
          </p>
        ))}
      </Section>
      {data.messages.rows.length > 0 && <Messages data={data} linked={linked} />}
      {texts.length > 0 && (
        <Section title="Broadcast text">
          {texts.map(({ satellites: senders, first, pages, text }) => (
            <figure key={text}>
              <blockquote>{text}</blockquote>
              <figcaption class="note">
                {senders.join(" ")} from {first}, page{pages.length > 1 && "s"} {pages.join(", ")}
              </figcaption>
            </figure>
          ))}
          {hasMoreTexts && <p class="note">Texts after the first {MAX_TEXTS} are left out.</p>}
        </Section>
      )}
    </>
  );
}
