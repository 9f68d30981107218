import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { PageData } from "../analyse.js";
import type { DownloadKind } from "../downloads.js";
import { whyIncomplete } from "../stored-gaps.js";
import type { Selection } from "./loaded.js";
import { Failure, sentence } from "./parts.js";
import { WorkerClient } from "./worker-client.js";

const OFFERS = [
  { kind: "messages", label: "Decoded CSV", ending: "-messages.csv" },
  { kind: "ephemerides", label: "Ephemerides CSV", ending: "-ephemerides.csv" },
  { kind: "rinex", label: "RINEX", ending: "-cnav.rnx" },
] as const satisfies readonly { kind: DownloadKind; label: string; ending: string }[];

/** The browser needs the blob's address only until the download has started. */
const URL_LIFETIME_MS = 60_000;

function save(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFETIME_MS);
}

export function Downloads({ logs, data }: { logs: Selection["logs"]; data: PageData }): VNode {
  const [running, setRunning] = useState<(typeof OFFERS)[number] | null>(null);
  const [progress, setProgress] = useState(0);
  const [outcome, setOutcome] = useState<string[] | Error>([]);
  useEffect(() => {
    if (!running) return;
    setProgress(0);
    setOutcome([]);
    const stem = data.files.length === 1 ? data.files[0].name.replace(/(?<=.)\.\w+(\.gz)?$/, "") : "logs";
    const worker = new WorkerClient(setProgress);
    worker
      .run("download", { kind: running.kind, logs })
      .then(({ blob, warnings }) => {
        save(blob, stem + running.ending);
        setOutcome(warnings);
      })
      .catch(setOutcome)
      .finally(() => setRunning(null));
    return () => worker.stop();
  }, [running]);
  const obstacle = Array.isArray(logs) ? null : whyIncomplete(data);
  return (
    <div id="downloads">
      <div class="filters">
        Download
        {OFFERS.map((offer) => (
          <button type="button" key={offer.kind} disabled={obstacle !== null} onClick={() => setRunning(offer)}>
            {offer.label}
          </button>
        ))}
        {running && <progress value={progress} aria-label="Download progress" />}
      </div>
      {obstacle && (
        <p class="note">
          {sentence(obstacle)} To download, drop the original files here, or use cnav decode and cnav export.
        </p>
      )}
      {outcome instanceof Error ? (
        <Failure text={outcome.message} />
      ) : (
        outcome.map((warning) => (
          <p key={warning} class="caution" role="status">
            {sentence(warning)}
          </p>
        ))
      )}
    </div>
  );
}
