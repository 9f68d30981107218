// The page's script. scripts/generate.ts bundles it, with Preact and uPlot, into the page.

import { render, type VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { SAMPLE_BASE64 } from "../../generated/sample.js";
import { VERSION } from "../../generated/version.js";
import { Downloads } from "./downloads-view.js";
import { selectionOf } from "./loaded.js";
import { LoadedList } from "./loaded-view.js";
import { Loader } from "./loader.js";
import { Failure } from "./parts.js";
import { Pasted } from "./pasted.js";
import { ReportView } from "./report-view.js";

function sampleFile(): File {
  return new File([Uint8Array.from(atob(SAMPLE_BASE64), (byte) => byte.charCodeAt(0))], "constellation.ubx");
}

const loader = new Loader();

function App(): VNode {
  const [{ view, loaded }, setState] = useState(loader.state);
  loader.onChange = setState;
  const [pasted, setPasted] = useState("");
  useEffect(() => {
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (hasFiles(event)) event.preventDefault();
      loader.add(Array.from(event.dataTransfer?.files ?? []));
    });
  }, []);
  const chooseFiles = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    loader.add(Array.from(input.files ?? []));
    // Clearing the input lets the user choose the same file again after it has grown.
    input.value = "";
  };
  const selection = useMemo(() => selectionOf(loaded), [loaded]);
  const showsWelcome = view.kind !== "filled";
  return (
    <>
      <main>
        {showsWelcome && (
          <div class="welcome">
            <h1>See inside GPS and QZSS CNAV</h1>
            <p>
              Drop receiver logs, symbols, RINEX or archives anywhere on this page, or paste a message. Everything is
              decoded here, and nothing is sent anywhere. Add an IERS table or a RINEX file to compare a log with it.
            </p>
            {view.kind === "empty" && (
              <button type="button" onClick={() => loader.add([sampleFile()])}>
                Load a sample
              </button>
            )}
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
        <LoadedList loaded={loaded} remove={(item) => loader.remove(item)} />
        <Pasted text={pasted} />
        {view.kind === "reading" && (
          <div class="filters">
            <progress value={view.progress} aria-label="Reading progress" /> {Math.floor(100 * view.progress)}%
            <button type="button" onClick={() => loader.stop()}>
              Stop
            </button>
          </div>
        )}
        {view.kind === "failed" && <Failure text={view.reason} />}
        {view.kind === "filled" && (
          <ReportView data={view.data} warnings={view.warnings}>
            {selection && <Downloads logs={selection.logs} data={view.data} />}
          </ReportView>
        )}
      </main>
      <footer>l5-cnav {VERSION}, with Preact and uPlot.</footer>
    </>
  );
}

render(<App />, document.getElementById("app") as HTMLElement);
