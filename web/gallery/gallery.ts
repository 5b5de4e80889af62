/** The presets by subject, each with a picture and a line. */

import { sort } from "d3";
import type { App } from "../app.ts";
import type { Preset } from "../protocol.ts";
import { button, byId, element, fill, onClick, setPressed } from "../ui/dom.ts";
import { closeDialogs, openDialog } from "../views/dialogs.ts";
import type { SetupForm } from "../views/form.ts";
import { glyphIcon } from "../world/glyphs.ts";
import "./gallery.css";
import { play } from "./opening.ts";
import { nameOf, OTHERS, SUBJECTS, type Subject, TITLES } from "./subjects.ts";

/** A preset without a picture, such as a plugin's, shows its kinds of agent. */
function createPicture(app: App, name: string): HTMLElement {
  if (Object.hasOwn(TITLES, name))
    return element("img", { class: "picture", src: `${name}.webp`, alt: "", loading: "lazy" });
  const cast = element("div", { class: "picture" });
  void app.send({ type: "describe", preset: name }).then((reply) => {
    const kinds = (reply.type === "ok" && reply.model?.kinds) || [];
    fill(cast, ...kinds.slice(0, 3).map(({ glyph, colour }) => glyphIcon(glyph, colour)));
  });
  return cast;
}

/** In the order of the subject's models, and each model's namesake first. */
function presetsOf(subject: Subject, presets: Preset[]): Preset[] {
  const subjectOf = (model: string) =>
    SUBJECTS.find(({ models }) => models.includes(model)) ?? OTHERS;
  return sort(
    presets.filter(({ model }) => subjectOf(model) === subject),
    ({ model }) => subject.models.indexOf(model),
    ({ model }) => model,
    ({ name, model }) => name !== model,
  );
}

export function mountGallery(app: App, form: SetupForm): void {
  const { store } = app;
  const opener = byId<HTMLButtonElement>("open-gallery");
  const holder = byId("presets");

  const createCard = ({ name, description }: Preset) => {
    // Left open until the reply, the dialog would swallow what is typed next.
    const choose = async () => {
      closeDialogs();
      if (await form.replace({ preset: name })) await play(app);
    };
    return button(
      { class: "card", "data-preset": name },
      choose,
      createPicture(app, name),
      element("b", {}, nameOf(name)),
      " ",
      element("span", {}, description),
      " ",
      element("code", {}, name),
    );
  };

  const build = () => {
    const sections = [...SUBJECTS, OTHERS].flatMap((subject) => {
      const presets = presetsOf(subject, store.hello?.presets ?? []);
      if (presets.length === 0) return [];
      const section = element(
        "section",
        {},
        element("h3", {}, subject.title, " ", element("small", {}, subject.question)),
        element("div", { class: "cards" }, ...presets.map(createCard)),
      );
      return { section, jump: button({}, () => section.scrollIntoView(), subject.title) };
    });
    fill(holder, ...sections.map(({ section }) => section));
    fill(byId("subjects"), ...sections.map(({ jump }) => jump));
  };

  store.on("hello", () => (byId<HTMLDialogElement>("gallery").open ? build() : fill(holder)));
  store.on("status", () => {
    opener.disabled = !store.canControl;
  });
  onClick("open-gallery", () => {
    if (!holder.firstChild) build();
    for (const card of holder.querySelectorAll<HTMLElement>(".card"))
      setPressed(card, card.dataset.preset === store.world?.preset);
    openDialog("gallery");
  });
}
