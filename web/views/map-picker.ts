/** Chooses among the built-in maps, by their pictures. */

import type { App } from "../app.ts";
import { mapText, unpackMap } from "../maps/cell-map.ts";
import type { MapEditor } from "../maps/editor.ts";
import { mapPreview } from "../maps/map-image.ts";
import { button, byId, download, element, fill, onClick, setPressed } from "../ui/dom.ts";
import { closeDialogs } from "./dialogs.ts";
import type { SetupForm } from "./form.ts";

export function mountMapPicker({ store }: App, form: SetupForm, editor: MapEditor): void {
  const cards = new Map<string, HTMLElement>();
  // Left open until the reply, the dialog would swallow what is typed next.
  const choose = (map: string) => {
    closeDialogs();
    void form.restart({ set: { map } });
  };

  store.on("hello", () => {
    cards.clear();
    for (const { name, description, map } of store.hello?.maps ?? []) {
      const words = [element("b", {}, name), " ", element("span", {}, description)];
      cards.set(
        name,
        button({ class: "card" }, () => choose(name), mapPreview(unpackMap(map)), ...words),
      );
    }
    fill(byId("maps"), ...cards.values());
  });
  store.on("world", () => {
    for (const [name, card] of cards) setPressed(card, name === store.world?.values.map);
  });

  onClick("edit-map", () => editor.open());
  onClick("save-map", () => {
    const { map, values } = store.world ?? {};
    if (map) download(`${`${values?.map}`.replace(/\.\w+$/, "")}.txt`, mapText(map));
  });
}
