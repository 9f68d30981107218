// The page's script. scripts/generate.ts bundles it, with Preact and uPlot, into the page.

import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { VERSION } from "../../generated/version.js";
import type { PageData } from "../analyse.js";
import { pageTitle } from "../title.js";
import { Failure } from "./parts.js";
import { Pasted } from "./pasted.js";
import { ReportView } from "./report-view.js";
import { queryWorker, WorkerClient } from "./worker-client.js";

type View =
  | { readonly kind: "empty" }
  | { readonly kind: "reading"; readonly progress: number }
  | { readonly kind: "failed"; readonly reason: string }
  | { readonly kind: "filled"; readonly data: PageData };

function reportView(json: string, snapshot: string): View {
  const data: PageData = JSON.parse(json);
  void queryWorker.run("setSnapshot", snapshot);
  document.title = pageTitle(data.files);
  return { kind: "filled", data };
}

function firstView(): View {
  const [data, snapshot] = ["data", "snapshot"].map((id) => document.getElementById(id)?.textContent);
  return data && snapshot ? reportView(data, snapshot) : { kind: "empty" };
}

let reader: WorkerClient | null = null;

function stopReading(show: (view: View) => void): void {
  reader?.stop();
  document.title = pageTitle([]);
  show({ kind: "empty" });
}

function readFiles(files: File[], show: (view: View) => void): void {
  if (files.length === 0) return;
  stopReading(show);
  const worker = new WorkerClient((progress) => show({ kind: "reading", progress }));
  reader = worker;
  show({ kind: "reading", progress: 0 });
  worker
    .run("read", files)
    .then(({ data, snapshot }) => show(reportView(data, snapshot)))
    .catch(({ message }: Error) => show({ kind: "failed", reason: message }))
    .finally(() => worker.stop());
}

function App(): VNode {
  const [view, show] = useState(firstView);
  const [pasted, setPasted] = useState("");
  useEffect(() => {
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (hasFiles(event)) event.preventDefault();
      readFiles(Array.from(event.dataTransfer?.files ?? []), show);
    });
  }, []);
  const chooseFiles = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    readFiles(Array.from(input.files ?? []), show);
    // Clearing the input lets the user choose the same file again after it has grown.
    input.value = "";
  };
  const showsWelcome = view.kind !== "filled";
  return (
    <>
      {showsWelcome && (
        <div class="welcome">
          <h1>See inside GPS and QZSS CNAV</h1>
          <p>
            Drop receiver logs, symbols, RINEX or archives anywhere on this page, or paste a message. Everything is
            decoded here, and nothing is sent anywhere.
          </p>
        </div>
      )}
      <div class={showsWelcome ? "inputs tall" : "inputs"}>
        <label class="drop">
          <input type="file" multiple onChange={chooseFiles} />
          Choose or drop logs
        </label>
        <textarea
          aria-label="A message to explain"
          placeholder="Paste a message: hex, bytes, bits…"
          rows={1}
          spellcheck={false}
          onInput={({ currentTarget }) => setPasted(currentTarget.value)}
        />
      </div>
      <Pasted text={pasted} />
      {view.kind === "reading" && (
        <div class="filters">
          <progress value={view.progress} aria-label="Reading progress" /> {Math.floor(100 * view.progress)}%
          <button type="button" onClick={() => stopReading(show)}>
            Stop
          </button>
        </div>
      )}
      {view.kind === "failed" && <Failure text={view.reason} />}
      {view.kind === "filled" && <ReportView data={view.data} />}
      <footer>l5-cnav {VERSION}, with Preact and uPlot.</footer>
    </>
  );
}

render(<App />, document.getElementById("app") as HTMLElement);
