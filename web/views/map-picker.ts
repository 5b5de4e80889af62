/** Chooses among the user's own maps and the built-in ones, by their pictures. */

import type { App } from "../app.ts";
import { saveFile } from "../files.ts";
import type { Importer } from "../import/importer.ts";
import { unpackMap } from "../maps/cell-map.ts";
import type { MapEditor } from "../maps/editor.ts";
import { type MapChoice, mapChoice, ownScale, trueToScale } from "../maps/map-file.ts";
import { mapPreview } from "../maps/map-image.ts";
import type { KeptMap, Shelf } from "../maps/shelf.ts";
import { button, byId, element, fill, onClick, setPressed } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { closeDialogs } from "./dialogs.ts";
import type { Change, SetupForm } from "./form.ts";
import { showOffer } from "./toast.ts";

interface MapTools {
  editor: MapEditor;
  importer: Importer;
  shelf: Shelf;
}

const stemOf = (name: unknown) => `${name}`.replace(/^.*\//, "").replace(/\.\w+$/, "");

function card(name: string, description: string | null, picture: Element, choose: () => void) {
  const words = [element("b", {}, name), " ", element("span", {}, description)];
  return button({ class: "card", "data-map": name }, choose, picture, ...words);
}

function keptCard(kept: KeptMap, shelf: Shelf, choose: (change: Change) => void): HTMLElement {
  const { map, set, made, preview } = kept;
  const when = new Date(made).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const remove = () => {
    shelf.remove(made);
    showOffer(`${map.name} was deleted.`, "Undo", () => shelf.put(kept));
  };
  const picture = element("img", { class: "map-preview", src: preview, alt: "" });
  return element(
    "div",
    { class: "kept-map" },
    card(map.name, when, picture, () =>
      choose({ map, set: { map_width: 0, map_cell: 0, ...set } }),
    ),
    button({ "aria-label": `Delete ${map.name}` }, remove, icon("close"), "Delete"),
  );
}

/** The world's map as a file. Its cells would not do for storeys, since they lie side by side. */
async function currentMap(app: App): Promise<MapChoice | undefined> {
  const { world } = app.store;
  const cells = world && trueToScale(world);
  if (!cells?.storeys) return cells && mapChoice(cells, stemOf(world?.values.map), world);
  const reply = await app.send({ type: "import_map", set: {} });
  const { text } = reply as { text?: string };
  return text ? { map: { name: `${stemOf(world?.values.map)}.json`, text }, set: {} } : undefined;
}

/** A map that came with a scenario, or from another visitor, may exist nowhere else. */
async function keepCurrent(app: App, shelf: Shelf): Promise<void> {
  const { world, hello } = app.store;
  const cells = world && trueToScale(world);
  const name = world?.values.map;
  if (!cells || hello?.maps.some((map) => map.name === name) || shelf.find(name, cells)) return;
  const choice = await currentMap(app);
  if (choice) shelf.keep(Date.now(), choice, cells);
}

export function mountMapPicker(app: App, form: SetupForm, tools: MapTools): void {
  const { store } = app;
  const { editor, importer, shelf } = tools;
  const dialog = byId<HTMLDialogElement>("map-picker");
  // Left open until the reply, the dialog would swallow what is typed next.
  const choose = (change: Change) => {
    closeDialogs();
    void keepCurrent(app, shelf);
    void form.stageMap(change);
  };
  const builtIn = () =>
    (store.hello?.maps ?? []).map(({ name, description, map }) =>
      card(name, description, mapPreview(unpackMap(map)), () =>
        choose({ set: { map: name, ...ownScale(store.world) } }),
      ),
    );
  const markChosen = () => {
    const cards = [...dialog.querySelectorAll<HTMLElement>(".card")];
    const chosen = cards.find(({ dataset }) => dataset.map === form.value("map"));
    for (const each of cards) setPressed(each, each === chosen);
  };

  store.on("hello", () => fill(byId("maps"), ...builtIn()));
  shelf.onChange(() => {
    fill(byId("kept-maps"), ...shelf.maps.map((kept) => keptCard(kept, shelf, choose)));
    markChosen();
  });
  store.on("world", markChosen);
  new MutationObserver(markChosen).observe(dialog, { attributeFilter: ["open"] });

  onClick("edit-map", () => editor.open());
  onClick("adjust-map", () => importer.adjust());
  onClick("save-map", async () => {
    const choice = await currentMap(app);
    if (choice) saveFile(choice.map);
  });
}
