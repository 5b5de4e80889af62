/** Scenarios, checkpoints, recordings and maps: from files. */

import type { App } from "../app.ts";
import { readUpload } from "../files.ts";
import { type Importer, isJsonMap } from "../import/importer.ts";
import type { Setup } from "../protocol.ts";
import { chooseFile, onClick } from "../ui/dom.ts";
import { closeOnSuccess } from "./dialogs.ts";
import type { SetupForm } from "./form.ts";
import { isTable, startFromTable } from "./input-field.ts";
import { onCommandKey } from "./shortcuts.ts";
import { addTool } from "./toolbar.ts";

/** The start of a file tells what it is; its name does if the start is damaged. */
async function sortOf(file: File): Promise<"scenario" | "checkpoint" | "recording" | "map"> {
  const start = (await file.slice(0, 256).text()).replace(/[\s\0\ufffd]/g, "");
  if (start.startsWith("TSCKPT") || /\.checkpoint$/i.test(file.name)) return "checkpoint";
  if (start.startsWith("TSRECD") || /\.rec$/i.test(file.name)) return "recording";
  const isJson = start.startsWith("{") || /\.json$/i.test(file.name);
  return isJson && !(await isJsonMap(file)) ? "scenario" : "map";
}

function acceptDrops(app: App, load: (...files: [File, ...File[]]) => void): void {
  const highlight = (on: boolean) => document.body.classList.toggle("receiving", on);
  const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    highlight(app.store.canControl);
  });
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", (event) => {
    const [file, ...others] = event.dataTransfer?.files ?? [];
    highlight(false);
    if (!file) return;
    event.preventDefault();
    load(file, ...others);
  });
}

export function mountLoading(app: App, form: SetupForm, importer: Importer): void {
  const replaceWorld = (setup: Setup) => closeOnSuccess(form.replace(setup));
  const load = async (file: File, ...others: File[]) => {
    if (isTable(file)) return startFromTable(file, (set) => closeOnSuccess(form.restart({ set })));
    const sort = await sortOf(file);
    if (sort === "map") return importer.open([file, ...others]);
    const sent = await readUpload(file);
    if (sent) await replaceWorld({ [sort === "scenario" ? "file" : sort]: sent });
  };

  acceptDrops(app, load);
  for (const id of ["upload-map", "editor-upload"]) onClick(id, () => chooseFile(load));
  const help = "Load a scenario, checkpoint, recording, map or CSV file of agents (Ctrl+O)";
  const tool = addTool(
    { id: "open-file", name: "Load…", icon: "folder", help, controls: true },
    () => chooseFile(load),
  );
  onCommandKey("o", () => tool.click(), true);
}
