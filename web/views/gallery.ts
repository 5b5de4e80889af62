/** The presets, by model, with a line on each. */

import { group, sort } from "d3";
import type { App } from "../app.ts";
import type { Preset } from "../protocol.ts";
import { button, byId, element, fill, onClick, setPressed, setText, titleOf } from "../ui/dom.ts";
import { glyphIcon } from "../world/glyphs.ts";
import { closeDialogs, openDialog } from "./dialogs.ts";
import type { SetupForm } from "./form.ts";

const nameOf = (preset: string) => titleOf(preset.replaceAll("-", " "));

export function mountGallery(app: App, form: SetupForm): void {
  const { store } = app;
  const opener = byId<HTMLButtonElement>("open-gallery");
  let cards = new Map<string, HTMLElement>();

  const createCard = ({ name, description }: Preset) => {
    // Left open until the reply, the dialog would swallow what is typed next.
    const choose = () => {
      closeDialogs();
      void form.replace({ preset: name });
    };
    const card = button(
      { class: "card" },
      choose,
      element("b", {}, nameOf(name)),
      " ",
      element("span", {}, description),
    );
    cards.set(name, card);
    return card;
  };

  const createSection = ([model, presets]: [string, Preset[]]) => {
    const glyphs = element("div", { class: "cast" });
    const summary = element("p", { class: "note" });
    void app.connection.send({ type: "describe", preset: presets[0]?.name ?? "" }).then((reply) => {
      const table = reply.type === "ok" ? reply.model : undefined;
      setText(summary, table?.summary ?? "");
      fill(
        glyphs,
        ...(table?.kinds.slice(0, 4).map(({ glyph, colour }) => glyphIcon(glyph, colour)) ?? []),
      );
    });
    const heading = element("header", {}, glyphs, element("h3", {}, titleOf(model)), summary);
    const namesakeFirst = sort(presets, ({ name }) => name !== model);
    return element(
      "section",
      {},
      heading,
      element("div", { class: "cards" }, ...namesakeFirst.map(createCard)),
    );
  };

  store.on("hello", () => {
    cards = new Map();
    const models = group(store.hello?.presets ?? [], ({ model }) => model);
    fill(byId("presets"), ...sort(models, ([model]) => model !== "outbreak").map(createSection));
  });
  store.on("status", () => {
    opener.disabled = !store.canControl;
  });
  store.on("world", () => {
    const title = nameOf(store.world?.preset ?? store.world?.model.model ?? "");
    setText(byId("scenario-name"), title);
    opener.setAttribute("aria-label", `Scenario: ${title}`);
    document.title = `${title} · Tileswarm`;
    for (const [name, card] of cards) setPressed(card, name === store.world?.preset);
  });
  onClick("open-gallery", () => openDialog("gallery"));
}
