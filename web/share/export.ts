/** The part of Share that writes one HTML file: the player, and then what the engine adds to it. */

import { sort } from "d3";
import type { App } from "../app.ts";
import { applies } from "../conditions.ts";
import { button, type Child, download, element, fill, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { ENGINE_GROUPS } from "../views/form.ts";
import { canBeSlider, mainSliders } from "../views/main-settings.ts";

declare module "../protocol.ts" {
  interface Commands {
    export: { sliders: string[] };
  }
}

/** The player, or why there is none. */
async function fetchPlayer(): Promise<Blob | string> {
  try {
    const response = await fetch("player.html");
    if (response.ok) return await response.blob();
    return response.status === 501
      ? `Nothing was written: ${await response.text()}.`
      : `The file player.html is missing from this host (${response.status}).`;
  } catch {
    return "The engine for the file could not be fetched. Is the network down?";
  }
}

export function exportControls(app: App): [controls: Child[], refresh: () => void] {
  const { store } = app;
  const summary = element("summary");
  const choices = element("div", { class: "columns" });
  const problem = element("p", { class: "error", role: "alert" });
  const chosen = () =>
    [...choices.querySelectorAll<HTMLInputElement>(":checked")].map(({ value }) => value);
  const count = () => setText(summary, `Sliders (${chosen().length})`);
  choices.addEventListener("change", count);

  let isWriting = false;
  const write = async (): Promise<string> => {
    const player = await fetchPlayer();
    if (typeof player === "string") return player;
    const reply = await app.send({ type: "export", sliders: chosen() });
    if (reply.type === "error") return reply.message;
    if (reply.file?.text) download(reply.file.name, new Blob([player, reply.file.text]));
    return "";
  };
  const save = async () => {
    if (isWriting) return;
    isWriting = true;
    saver.ariaBusy = "true";
    setText(problem, "");
    setText(problem, await write());
    isWriting = false;
    saver.ariaBusy = null;
  };
  const saver = button({}, save, icon("download"), "Export as HTML");

  let listed: string | undefined;
  const refresh = () => {
    setText(problem, "");
    saver.disabled = !store.canControl;
    const model = store.world?.model;
    if (!model) return;
    const main = mainSliders(model);
    const ticked = listed === model.model ? chosen() : main;
    listed = model.model;
    const others = sort(model.parameters.filter(canBeSlider), ({ group }) =>
      ENGINE_GROUPS.includes(group ?? ""),
    ).map(({ name }) => name);
    const names = [...new Set([...main, ...others])].filter((name) =>
      applies(model, store.values, name),
    );
    const option = (value: string) => {
      const box = element("input", { type: "checkbox", value, checked: ticked.includes(value) });
      return element("label", { class: "option" }, box, titleOf(value));
    };
    fill(choices, ...names.map(option));
    count();
  };
  const sliders = element("details", {}, summary, choices);
  return [[element("div", { class: "entry" }, sliders, saver), problem], refresh];
}
