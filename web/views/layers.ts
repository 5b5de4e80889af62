/** The choice of what is drawn: colours, marks on agents, a heat map and the engine's tiles. */

import { rollup } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { applies } from "../conditions.ts";
import { setKey, setsOf } from "../network/protocol.ts";
import type { Colouring, Heat, Layers, Store } from "../state.ts";
import { button, byId, type Child, element, fill, setText, titleOf } from "../ui/dom.ts";
import { colourKey } from "../ui/icons.ts";
import { actionColour, groupField } from "../world/colours.ts";
import { choiceKey, shownPatches } from "../world/patches.ts";
import { hasTies } from "../world/ties.ts";
import type { World } from "../world/world.ts";

const LOADS = [
  ["agents", "Agents on each tile"],
  ["gathered", "Gathered by each viewer"],
  ["messages", "Messages from each tile"],
] as const;

declare module "../protocol.ts" {
  interface Frame {
    /** Present once anyone has died in this run. */
    any_deaths?: true;
  }
}

/** What has turned up in this run. A layer is offered only once it has something to show. */
class Seen {
  readonly kinds = new Set<number>();
  deaths = false;
  groups = false;
  headings = false;

  take({ world, frame, snapshot }: Store): void {
    for (const [kind, count] of frame?.counts.entries() ?? []) if (count > 0) this.kinds.add(kind);
    const agents = snapshot?.agents ?? [];
    const unlisted = frame?.agents === null && !world?.model.spaceless;
    this.deaths ||= frame?.any_deaths === true;
    this.groups ||= unlisted || agents.some(({ group }) => group >= 0);
    this.headings ||= unlisted || agents.some(({ heading }) => !Number.isNaN(heading));
  }
}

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

const columns = (...children: Child[]) => element("div", { class: "columns" }, ...children);

function setOptions(store: Store, model: World["model"]): HTMLElement[] {
  return setsOf(model, store.values).map(({ name, help }) => {
    const key = setKey(model, name);
    const choose = (shown: boolean) => {
      const others = store.layers.hiddenSets?.filter((other) => other !== key) ?? [];
      store.setLayers({ hiddenSets: shown ? others : [...others, key] });
    };
    return option(
      null,
      `${titleOf(name)} links`,
      !store.layers.hiddenSets?.includes(key),
      choose,
      help,
    );
  });
}

function agentSections(store: Store, { model }: World, seen: Seen, actionKey: Child): Child[] {
  const group = seen.groups ? groupField(model)?.name : undefined;
  const chosen = store.layers.colouring === "group" && !group ? "kind" : store.layers.colouring;
  const colouring = (value: Colouring, title: string) =>
    option("colouring", title, chosen === value, () => store.setLayers({ colouring: value }));
  const colourings = columns(
    colouring("kind", "Kind"),
    group && colouring("group", titleOf(group)),
    model.actions.length > 0 && colouring("action", "Action"),
    (seen.headings || chosen === "heading") && colouring("heading", "Heading"),
  );
  const marks = columns(
    !model.spaceless && toggle(store, "trails", "Trails"),
    hasTies(model) && group && toggle(store, "ties", `${titleOf(group)} ties`),
    ...setOptions(store, model),
  );
  return [
    section("Colour by", colourings, actionKey),
    marks.hasChildNodes() && section("Show", marks),
  ];
}

function patchSection(app: App, world: World): HTMLElement {
  const { store } = app;
  const shown = shownPatches(world, store.layers);
  const options = world.model.patches.map((patch) => {
    const choose = (checked: boolean) =>
      store.setLayers({
        patches: { ...store.layers.patches, [choiceKey(world.model, patch)]: checked },
      });
    return option(null, titleOf(patch.name), shown.includes(patch), choose, patch.help);
  });
  const save = () => app.download({ type: "save", what: "patches" });
  return section(
    "Patches",
    columns(...options),
    store.hello?.role === "control" && button({}, save, "Save as CSV"),
  );
}

function heatOption(store: Store, value: Heat | null, help?: string | null): HTMLElement {
  const checked = store.layers.heat?.title === value?.title;
  return option(
    "heat",
    value?.title ?? "None",
    checked,
    () => store.setLayers({ heat: value }),
    help,
  );
}

function heatSection(store: Store, { model }: World, seen: Seen): Child {
  const offer = (useful: boolean, heat: Heat, help?: string | null) =>
    (useful || store.layers.heat?.title === heat.title) && heatOption(store, heat, help);
  const options = [
    ...model.layers.map(({ name, help }) =>
      offer(
        applies(model, store.values, name),
        { layer: name, column: "value", title: titleOf(name) },
        help,
      ),
    ),
    offer(seen.deaths, { layer: "deaths", column: "deaths", title: "Deaths" }),
    ...model.kinds.map(({ name }, kind) =>
      offer(seen.kinds.has(kind), {
        layer: "density",
        column: name,
        title: `${titleOf(name)} density`,
      }),
    ),
  ];
  return section("Heat map", columns(heatOption(store, null), ...options));
}

function engineSection(store: Store, { layout }: World): HTMLElement {
  const middle = Math.floor(layout.arity / 2);
  const showViewer = (shown: boolean) =>
    store.setLayers({ viewer: shown ? [middle, middle] : null });
  return section(
    "The engine",
    element(
      "p",
      { class: "note" },
      "Each tile moves its own agents. Its viewer gathers what the tiles around it publish.",
    ),
    toggle(store, "borders", "Tile borders"),
    option(null, "A tile's viewer (click a tile)", store.layers.viewer !== null, showViewer),
    ...LOADS.map(([column, title]) => heatOption(store, { layer: "tiles", column, title })),
  );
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

export function mountLayers(app: App): void {
  const { store } = app;
  const actionKey = mountActionKey(store);
  let seen = new Seen();
  let offered = "";

  store.on("world", () => {
    seen = new Seen();
    offered = "";
  });
  store.on(["world", "run", "frame"], () => {
    const { world } = store;
    if (!world) return;
    seen.take(store);
    const { model } = world;
    const useful = model.layers.map(({ name }) => applies(model, store.values, name));
    const offer = JSON.stringify([seen, seen.kinds.size, useful]);
    if (offer === offered) return;
    offered = offer;

    const flat = !model.three_dimensional && !model.spaceless;
    const holder = byId("layer-choices");
    const focused = document.activeElement?.closest("#layer-choices label")?.textContent;
    fill(
      holder,
      flat && model.patches.length > 0 && patchSection(app, world),
      ...(model.kinds.length > 0 ? agentSections(store, world, seen, actionKey) : []),
      flat && heatSection(store, world, seen),
      flat && world.layout.arity > 1 && engineSection(store, world),
    );
    for (const label of holder.querySelectorAll("label"))
      if (label.textContent === focused) label.control?.focus();
  });
}
