// Holds what is loaded in the page, and reads it again in a worker whenever that changes.

import { counted } from "../../util/text.js";
import type { PageData } from "../analyse.js";
import type { PageJson } from "../stored-log.js";
import { pageTitle } from "../title.js";
import { type Loaded, selectionOf, withAdded } from "./loaded.js";
import { queryWorker, WorkerClient } from "./worker-client.js";

type View =
  | { readonly kind: "empty" }
  | { readonly kind: "reading"; readonly progress: number }
  | { readonly kind: "failed"; readonly reason: string }
  | { readonly kind: "filled"; readonly data: PageData; readonly warnings: readonly string[] };

interface State {
  readonly view: View;
  readonly loaded: readonly Loaded[];
}

function filledView({ data, snapshot }: PageJson, warnings: readonly string[] = []): View & { kind: "filled" } {
  void queryWorker.run("setSnapshot", snapshot);
  return { kind: "filled", data: JSON.parse(data), warnings };
}

function firstState(): State {
  const [data, snapshot] = ["data", "snapshot"].map((id) => document.getElementById(id)?.textContent);
  if (!data || !snapshot) return { view: { kind: "empty" }, loaded: [] };
  const stored = { data, snapshot };
  const view = filledView(stored);
  const { files } = view.data;
  return {
    view,
    loaded: [{ role: "log", name: files.length === 1 ? files[0].name : counted(files.length, "file"), stored }],
  };
}

export class Loader {
  state = firstState();
  onChange?: (state: State) => void;
  private worker: WorkerClient | null = null;
  /** Files whose roles are not known yet. They are kept if more files arrive in the meantime. */
  private pending: File[] = [];

  add(files: readonly File[]): void {
    if (files.length === 0) return;
    this.pending = [...this.pending, ...files];
    void this.refresh(this.state.loaded);
  }

  remove(item: Loaded): void {
    void this.refresh(this.state.loaded.filter((each) => each !== item));
  }

  /** Stops reading, and empties the page. */
  stop(): void {
    this.worker?.stop();
    this.pending = [];
    this.show({ kind: "empty" }, []);
  }

  private show(view: View, loaded = this.state.loaded): void {
    this.state = { view, loaded };
    document.title = pageTitle(view.kind === "filled" ? view.data.files : []);
    this.onChange?.(this.state);
  }

  /** A stopped worker's jobs never settle, so an earlier call goes no further once a later one has begun. */
  private async refresh(loaded: readonly Loaded[]): Promise<void> {
    this.worker?.stop();
    const worker = new WorkerClient((progress) => this.show({ kind: "reading", progress }));
    this.worker = worker;
    this.show({ kind: "reading", progress: 0 }, loaded);
    try {
      const files = this.pending;
      const roles = await worker.run("rolesOf", files).finally(() => {
        this.pending = [];
      });
      const added = files.map((file, at) => ({ role: roles[at], name: file.name, file }));
      this.show(this.state.view, withAdded(loaded, added));
      this.show(await this.read(worker));
    } catch (error) {
      this.show({ kind: "failed", reason: (error as Error).message });
    } finally {
      worker.stop();
    }
  }

  private async read(worker: WorkerClient): Promise<View> {
    const selection = selectionOf(this.state.loaded);
    if (!selection) return { kind: "empty" };
    const { logs, against, table } = selection;
    if (!Array.isArray(logs) && against.length === 0 && !table) return filledView(logs);
    try {
      const { warnings, ...json } = await worker.run("read", selection);
      return filledView(json, warnings);
    } catch (error) {
      if (Array.isArray(logs)) throw error;
      return filledView(logs, [`nothing is compared: ${(error as Error).message}`]);
    }
  }
}
