/** The lines under the world: what its colours mean, and what the pointer will do. */

import { sort } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { describePart } from "../network/outlook.ts";
import type { Store } from "../state.ts";
import { byId, element, fill, setText } from "../ui/dom.ts";
import { colourKey } from "../ui/icons.ts";
import { groupColours, groupField } from "../world/colours.ts";
import { HEAT_COLOURS, heatRange, heatValues, isScattered } from "../world/heat.ts";
import { clickMovesStart } from "../world/start-place.ts";
import { describeViewer } from "../world/tiles.ts";
import type { World } from "../world/world.ts";

type Key = [name: string, colour: string];

const MOST_GROUP_KEYS = 6;

function hint(store: Store, world: World, hasInspected: boolean): string {
  const { dropping, layers, frame, following, status } = store;
  const kind = world.model.kinds[dropping ?? -1];
  if (status === "stopped") return "";
  if (status !== "connected")
    return "The server is out of reach. This is the last that was seen of the world.";
  if (kind) return `Click or drag to drop: ${kind.name}. Esc stops.`;

  if (store.choosingStart) return "Click where the outbreak should start. Esc cancels.";
  if (clickMovesStart(store))
    return "Click any street to start the outbreak there, or zoom in to meet the people.";
  if (layers.viewer) return describeViewer(world, frame?.layers?.tiles, layers.viewer);
  if (layers.engine) return "";
  const part = describePart(store);
  if (part) return part;
  if (frame?.dots) return "Each dot is an agent, coloured by its kind. Zoom in to meet them.";
  if (frame?.agents === null)
    return "Too many to draw one by one, so this is their density. Zoom in to meet them.";
  if (store.canControl && store.tick < store.lastTick)
    return "In the past. Start replays it; a slider or a dropped agent branches off from here.";
  if (following !== null) return `Following agent ${following}`;
  if (world.model.three_dimensional)
    return "Drag to turn the view. Click an agent to see why it acts.";
  if (world.model.kinds.length === 0) return "Point at the ground to read its values.";
  if (hasInspected) return "";
  if (world.model.spaceless) return "Click an agent to follow its links and read its messages.";
  return `Click an agent to see why it acts${store.canControl ? ", or a kind in the legend to drop more" : ""}.`;
}

/** The colours in use that the legend does not explain. */
function colourKeys({ layers }: Store, { model, letters }: World, groupsSeen: Set<number>): Key[] {
  const landmarks = model.landmarks
    .filter(({ mark }) => letters.includes(mark))
    .map(({ name, colour }): Key => [name, colour]);
  const field = groupField(model);
  if (!field || layers.colouring !== "group") return landmarks;
  const colourOf = groupColours(model);
  const groups = sort(groupsSeen).filter((group) => group >= 0);
  const keyOf = (group: number): Key => [
    field.labels?.[group] ?? `${field.name} ${group}`,
    colourOf(group),
  ];
  const worthKeys = groups.length > 1 && groups.length <= MOST_GROUP_KEYS;
  return worthKeys ? [...groups.map(keyOf), ...landmarks] : landmarks;
}

/** `meaning` gets the help of a model's layer, which holds its unit. */
function mountHeatKey(store: Store, meaning: HTMLElement): HTMLElement {
  const [title, low, high, ramp] = [
    element("b"),
    element("span"),
    element("span"),
    element("i", { class: "ramp" }),
  ];
  const key = element("span", { class: "key", hidden: true }, title, low, ramp, high);
  ramp.style.background = `linear-gradient(to right, ${HEAT_COLOURS})`;
  store.on(["layers", "frame"], () => {
    const { heat } = store.layers;
    key.hidden = meaning.hidden = heat === null;
    if (!heat) return;
    const ends = isScattered(heat)
      ? ["few", "many"]
      : heatRange(heatValues(store.frame, heat) ?? [], heat).map((end) => formatNumber(end));
    const help = store.world?.model.layers.find(({ name }) => name === heat.layer)?.help;
    setText(meaning, help ?? "");
    setText(title, heat.title);
    setText(low, ends[0] ?? "");
    setText(high, ends[1] ?? "");
  });
  return key;
}

export function mountCaption({ store }: App): void {
  const colours = element("span", { class: "colour-keys" });
  const line = element("p", { id: "hint" });
  const meaning = element("span", { hidden: true });
  const keys = element("p", { id: "keys" }, mountHeatKey(store, meaning), meaning, colours);
  fill(byId("caption"), keys, line);

  const groupsSeen = new Set<number>();
  let hasInspected = false;
  let shownKeys = "";
  store.on("world", () => groupsSeen.clear());
  store.on(["frame", "run", "layers", "tool", "selection", "status"], () => {
    const { world, snapshot } = store;
    if (!world) return;
    hasInspected ||= store.selection.length > 0;
    setText(line, hint(store, world, hasInspected));

    for (const { group } of snapshot?.agents ?? []) {
      if (groupsSeen.size <= MOST_GROUP_KEYS + 1) groupsSeen.add(group);
    }
    const inUse = colourKeys(store, world, groupsSeen);
    if (`${inUse}` !== shownKeys) fill(colours, ...inUse.map((key) => colourKey(...key)));
    shownKeys = `${inUse}`;
  });
}
