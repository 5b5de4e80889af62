/** The Engine panel, which teaches how the tiles share a world. The view is on while it is open. */

import "./engine.css";
import { sum } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import type { Store } from "../state.ts";
import { button, byId, element, fill, onClick, setText, titleOf } from "../ui/dom.ts";
import type { Camera } from "../world/camera.ts";
import type { World } from "../world/world.ts";
import { busiestTile, loadOf } from "./loads.ts";
import { momentOf } from "./moment.ts";
import { isRefusedMove, PHASES, type Totals, type TracedRequest } from "./protocol.ts";
import { LONGEST_SEARCH, Walk } from "./walk.ts";
import { counted, describeTotals, LESSONS, tellStory, tileName } from "./words.ts";

const LOADS = {
  agents: "Agents that it owns",
  gathered: "Gathered by its viewer",
  messages: "Messages sent",
  requests: "Requests ruled on",
  refused: "Moves refused",
  left: "Agents handed over",
  arrived: "Agents taken in",
};

const OBSTACLES = {
  ready: "",
  awaited: "Press Start or Step to see what the tiles do.",
  "too large": "This world is too large to trace. Only the tiles' loads are shown.",
  "on ranks": "A world on several ranks is not traced. Only the tiles' loads are shown.",
};

const canShow = ({ model }: World) =>
  !model.spaceless && !model.three_dimensional && model.kinds.length > 0;

function introduce(world: World): string {
  const { model, layout } = world;
  if (!canShow(world)) {
    const lack = model.spaceless
      ? "has no space, so its agents are dealt to the tiles by id"
      : model.three_dimensional
        ? "has three dimensions"
        : "has no agents";
    return `This view shows agents on the tiles of a flat world, and this model ${lack}. Try an outbreak from the Gallery.`;
  }
  const across = (side: number) => Math.ceil(side / layout.tile - 1e-9);
  const tiles = across(layout.width) * across(layout.height);
  if (tiles === 1)
    return "This world is small enough to be one tile. Raise Grid arity under Setup to cut it into several.";
  return `The world is cut into ${counted(tiles, "tile")} that work at the same time. Each alone owns the agents on it, and talks only to its neighbours.`;
}

function showOverview({ frame, layers, world }: Store, cells: Map<string, HTMLElement>): void {
  const trace = frame?.trace?.state === "ready" ? frame.trace : undefined;
  const total = (name: keyof Totals) =>
    formatNumber(trace && sum(trace.stages, (stage) => stage[name]));
  setText(byId("engine-crossed"), total("crossed"));
  setText(byId("engine-refused"), total("refused"));
  if (!world) return;
  const tile = layers.engine?.tile ?? busiestTile(frame, world.layout);
  const load = tile === undefined ? undefined : loadOf(frame, world.layout, tile);
  const name = tile === undefined ? "Zoom in to read one tile" : titleOf(tileName(tile, world));
  setText(byId("engine-tile"), name);
  setText(
    byId("engine-tile-note"),
    layers.engine?.tile === null ? "the busiest; click another" : "",
  );
  for (const [key, cell] of cells) setText(cell, formatNumber(load?.[key]));
}

function showPhase({ frame, layers, world, selection }: Store): void {
  const moment = momentOf(frame, layers);
  if (!moment || !world || !frame) return;
  const { stage, phase, trace } = moment;
  const id = selection[0]?.id;
  const kind = world.model.kinds[moment.agents.find((agent) => agent.id === id)?.kind ?? -1];
  const stages = trace.stages.length > 1 ? `, stage ${stage + 1} of ${trace.stages.length}` : "";
  setText(byId("engine-phase"), titleOf(phase));
  setText(byId("engine-when"), `tick ${formatNumber(frame.tick)}${stages}`);
  setText(byId("engine-lesson"), LESSONS[phase]);
  setText(byId("engine-totals"), describeTotals(moment));
  setText(byId("engine-agent"), id === undefined ? "" : `${titleOf(kind?.name ?? "agent")} ${id}`);
  setText(
    byId("engine-story"),
    id === undefined
      ? "Click an agent to follow its request and the answer."
      : tellStory(moment, id, world),
  );
  byId("engine-walk").dataset.phase = phase;
}

function obstacleOf({ frame }: Store): string {
  if (!frame?.trace) return "";
  return (
    OBSTACLES[frame.trace.state] || (frame.trace.whole ? "" : "Zoom in to see single requests.")
  );
}

function mountSearch(
  walk: Walk,
  id: string,
  what: string,
  wanted: (request: TracedRequest) => boolean,
): void {
  onClick(id, async () => {
    setText(byId("engine-search"), "");
    if (await walk.find(wanted)) byId("engine-next").focus();
    else
      setText(
        byId("engine-search"),
        `No ${what} turned up in view. The search runs ${LONGEST_SEARCH} ticks at most.`,
      );
  });
}

/** Keeps the view on for just as long as the panel is open. */
function followPanel(store: Store): void {
  const panel = byId("engine");
  const update = (afresh: boolean) => {
    const on = !panel.hidden && store.world !== undefined && canShow(store.world);
    if (on !== (store.layers.engine !== undefined) || (on && afresh))
      store.setLayers({ engine: on ? { step: null, tile: null } : undefined });
  };
  new MutationObserver(() => update(false)).observe(panel, { attributeFilter: ["hidden"] });
  store.on("world", () => update(true));
}

export function mountEngine(app: App, camera: Camera): void {
  const { store } = app;
  const walk = new Walk(app, camera);
  const cells = new Map(Object.keys(LOADS).map((key) => [key, element("dd")]));
  fill(
    byId("engine-load"),
    ...Object.entries(LOADS).map(([key, title]) =>
      element("div", {}, element("dt", {}, title), cells.get(key)),
    ),
  );
  const phases = PHASES.map((phase, index) => {
    const choose = () =>
      void walk.goTo(PHASES.length * Math.floor((walk.step ?? 0) / PHASES.length) + index);
    return button({ title: LESSONS[phase] }, choose, titleOf(phase));
  });
  fill(byId("engine-phases"), ...phases);

  onClick("engine-begin", () => void walk.goTo(0).then(() => byId("engine-next").focus()));
  onClick("engine-next", () => void walk.goTo((walk.step ?? -1) + 1));
  onClick("engine-back", () => void walk.goTo(Math.max(0, (walk.step ?? 0) - 1)));
  onClick("engine-leave", () => {
    walk.leave();
    byId("engine-begin").focus();
  });
  mountSearch(
    walk,
    "engine-find-crossing",
    "crossing",
    ({ wish, crossed }) => wish === "move" && crossed === true,
  );
  mountSearch(walk, "engine-find-refusal", "refused move", isRefusedMove);
  followPanel(store);

  store.on("world", () => {
    setText(byId("engine-intro"), store.world ? introduce(store.world) : "");
    setText(byId("engine-search"), "");
    byId("engine-spots").hidden = !store.world?.model.kinds.some(({ solid }) => solid);
  });
  store.on(["frame", "layers", "selection", "run", "status"], () => {
    const { engine } = store.layers;
    const { step } = walk;
    const state = store.frame?.trace?.state;
    byId("engine-intro").hidden = step !== null;
    byId("engine-overview").hidden = !engine || step !== null;
    byId("engine-walk").hidden = step === null;
    setText(byId("engine-obstacle"), engine ? obstacleOf(store) : "");
    if (!engine) return;
    // A watcher can walk through a tick only while the world is paused on it.
    const canWalk = store.canControl
      ? state === "ready" || state === "awaited"
      : state === "ready" && !store.running;
    byId<HTMLFieldSetElement>("engine-ways").disabled = !canWalk;
    const isLast = (step ?? 0) + 1 === PHASES.length * (store.frame?.trace?.stages.length ?? 0);
    setText(byId("engine-next"), isLast ? "Next tick" : "Next phase");
    byId<HTMLButtonElement>("engine-next").disabled = isLast && !store.canControl;
    for (const [index, each] of phases.entries())
      each.ariaCurrent = index === (step ?? -1) % PHASES.length ? "step" : null;
    if (step === null) showOverview(store, cells);
    else showPhase(store);
  });
}
