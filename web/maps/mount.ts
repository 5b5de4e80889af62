/** The map tools: the picker, the editor, the import step, and what they keep. */

import type { App } from "../app.ts";
import importMarkup from "../import/import.html";
import { Importer } from "../import/importer.ts";
import { addMarkup } from "../ui/dom.ts";
import type { SetupForm } from "../views/form.ts";
import { mountMapPicker } from "../views/map-picker.ts";
import type { Camera } from "../world/camera.ts";
import { followBackdrop } from "./backdrop.ts";
import markup from "./dialogs.html";
import { MapEditor } from "./editor.ts";
import { Shelf } from "./shelf.ts";
import { mountStoreys } from "./storeys.ts";
import { mountWarnings } from "./warnings.ts";
import "./maps.css";
import "../import/import.css";

export function addMapDialogs(): void {
  addMarkup(markup);
  addMarkup(importMarkup);
}

/** Returns what opens files that are maps. */
export function mountMaps(app: App, form: SetupForm, camera: Camera): Importer {
  const shelf = new Shelf();
  const editor = new MapEditor(app, form, shelf);
  const importer = new Importer(app, form, editor, shelf);
  mountMapPicker(app, form, { editor, importer, shelf });
  mountWarnings(app.store);
  mountStoreys(app.store, camera);
  followBackdrop(app.store, shelf);
  return importer;
}
