/** The choice of what is drawn: colours, marks on agents, a heat map and the engine's tiles. */

import { rollup } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import type { Colouring, Heat, Layers, Store } from "../state.ts";
import { byId, type Child, element, fill, setText, titleOf } from "../ui/dom.ts";
import { colourKey } from "../ui/icons.ts";
import { actionColour, groupField } from "../world/colours.ts";
import type { World } from "../world/world.ts";

const LOADS = [
  ["agents", "Agents on each tile"],
  ["gathered", "Gathered by each viewer"],
  ["messages", "Messages from each tile"],
] as const;

function option(
  radioGroup: string | null,
  title: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
  help?: string | null,
): HTMLElement {
  const input = element("input", {
    type: radioGroup ? "radio" : "checkbox",
    name: radioGroup ?? undefined,
    checked,
  });
  input.addEventListener("change", () => onChange(input.checked));
  return element("label", { class: "option", title: help ?? undefined }, input, title);
}

function section(title: string, ...children: Child[]): HTMLElement {
  return element("fieldset", {}, element("legend", {}, title), ...children);
}

function toggle(
  store: Store,
  key: keyof Layers & ("trails" | "ties" | "borders"),
  title: string,
): HTMLElement {
  return option(null, title, store.layers[key], (checked) => store.setLayers({ [key]: checked }));
}

function agentSections(store: Store, { model }: World, actionKey: HTMLElement): HTMLElement[] {
  const group = groupField(model)?.name;
  const colouring = (value: Colouring, title: string) =>
    option("colouring", title, store.layers.colouring === value, () =>
      store.setLayers({ colouring: value }),
    );
  const colourings = element(
    "div",
    { class: "columns" },
    colouring("kind", "Kind"),
    group && colouring("group", titleOf(group)),
    model.actions.length > 0 && colouring("action", "Action"),
    colouring("heading", "Heading"),
  );
  const marks = element(
    "div",
    { class: "columns" },
    toggle(store, "trails", "Trails"),
    group && toggle(store, "ties", `${titleOf(group)} ties`),
  );
  return [section("Colour by", colourings, actionKey), section("Show", marks)];
}

function groundSections(store: Store, { model, layout }: World): HTMLElement[] {
  const heat = (value: Heat | null, help?: string | null) =>
    option(
      "heat",
      value?.title ?? "None",
      store.layers.heat?.title === value?.title,
      () => store.setLayers({ heat: value }),
      help,
    );
  const middle = Math.floor(layout.arity / 2);
  const showViewer = (shown: boolean) =>
    store.setLayers({ viewer: shown ? [middle, middle] : null });
  return [
    section(
      "Heat map",
      element(
        "div",
        { class: "columns" },
        heat(null),
        ...model.layers.map(({ name, help }) =>
          heat({ layer: name, column: "value", title: titleOf(name) }, help),
        ),
        heat({ layer: "deaths", column: "deaths", title: "Deaths" }),
        ...model.kinds.map(({ name }) =>
          heat({ layer: "density", column: name, title: `${titleOf(name)} density` }),
        ),
      ),
    ),
    section(
      "The engine",
      element(
        "p",
        { class: "note" },
        "Each tile moves its own agents. Its viewer gathers what the tiles around it publish.",
      ),
      toggle(store, "borders", "Tile borders"),
      option(null, "A tile's viewer (click a tile)", store.layers.viewer !== null, showViewer),
      ...LOADS.map(([column, title]) => heat({ layer: "tiles", column, title })),
    ),
  ];
}

/** The colour of each action that has turned up, and how many agents in view are at it. */
function mountActionKey(store: Store): HTMLElement {
  const list = element("ul", { id: "action-key" });
  let rows: { row: HTMLElement; count: HTMLElement }[] = [];
  store.on("world", () => {
    rows = (store.world?.model.actions ?? []).map((name, action) => {
      const count = element("b");
      return {
        count,
        row: element("li", { hidden: true }, colourKey(name, actionColour(action)), count),
      };
    });
    fill(list, ...rows.map(({ row }) => row));
  });
  store.on(["layers", "frame"], () => {
    list.hidden = store.layers.colouring !== "action";
    if (list.hidden) return;
    const counts = rollup(
      store.snapshot?.agents ?? [],
      ({ length }) => length,
      ({ action }) => action,
    );
    rows.forEach(({ row, count }, action) => {
      if (counts.has(action)) row.hidden = false;
      setText(count, formatNumber(counts.get(action) ?? 0));
    });
  });
  return list;
}

export function mountLayers({ store }: App): void {
  const actionKey = mountActionKey(store);
  store.on("world", () => {
    const { world } = store;
    if (!world) return;
    const ground = world.model.three_dimensional ? [] : groundSections(store, world);
    fill(byId("layer-choices"), ...agentSections(store, world, actionKey), ...ground);
  });
}
