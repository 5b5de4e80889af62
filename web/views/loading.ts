/** Scenarios, checkpoints, recordings and maps: in from files and links, and out to files. */

import { takeScenario } from "../address.ts";
import type { App } from "../app.ts";
import { readUpload, saveFile } from "../files.ts";
import type { MapEditor } from "../maps/editor.ts";
import type { SentFile, Setup } from "../protocol.ts";
import { chooseFile, onClick } from "../ui/dom.ts";
import { closeOnSuccess } from "./dialogs.ts";
import type { SetupForm } from "./form.ts";
import { showError, showOffer } from "./toast.ts";

/** The start of a file tells what it is; its name does if the start is damaged. */
async function sortOf(file: File): Promise<"scenario" | "checkpoint" | "recording" | "map"> {
  const start = (await file.slice(0, 256).text()).replace(/[\s\0\ufffd]/g, "");
  if (start.startsWith("TSCKPT") || /\.checkpoint$/i.test(file.name)) return "checkpoint";
  if (start.startsWith("TSRECD") || /\.rec$/i.test(file.name)) return "recording";
  return start.startsWith("{") || /\.json$/i.test(file.name) ? "scenario" : "map";
}

function acceptDrops(app: App, load: (file: File) => void): void {
  const highlight = (on: boolean) => document.body.classList.toggle("receiving", on);
  const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    highlight(app.store.canControl);
  });
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    highlight(false);
    if (!file) return;
    event.preventDefault();
    load(file);
  });
}

/** A link from anywhere could carry a scenario, so it does not end a run unasked. */
function acceptLinks({ store }: App, open: (file: SentFile) => void): void {
  let text = takeScenario();
  const offer = () => {
    if (text === null || !store.run) return;
    const file = { name: "the link's scenario", text };
    text = null;
    if (store.untouched) open(file);
    else
      showOffer("This link holds a scenario. Opening it ends the current run.", "Open", () =>
        open(file),
      );
  };
  store.on("run", offer);
  addEventListener("hashchange", () => {
    text = takeScenario();
    offer();
  });
}

export function mountLoading(app: App, form: SetupForm, editor: MapEditor): void {
  const replaceWorld = (setup: Setup) => closeOnSuccess(form.replace(setup));
  const load = async (file: File) => {
    const sent = await readUpload(file);
    if (!sent) return;
    const sort = await sortOf(file);
    if (sort === "scenario") await replaceWorld({ file: sent });
    else if (sort !== "map") await replaceWorld({ [sort]: sent });
    else if (editor.isOpen) await editor.load(sent);
    else if (!app.store.world?.map)
      showError(
        `${file.name} is no scenario, checkpoint or recording, and this model uses no map.`,
      );
    else await closeOnSuccess(form.stageMap({ map: sent }));
  };

  acceptDrops(app, load);
  acceptLinks(app, (file) => replaceWorld({ file }));
  for (const id of ["open-file", "upload-map", "editor-upload"])
    onClick(id, () => chooseFile(load));
  for (const what of ["scenario", "checkpoint", "recording"] as const) {
    onClick(`save-${what}`, async () => {
      const reply = await app.ask({ type: "save", what });
      if (reply?.file) saveFile(reply.file);
    });
  }
}
