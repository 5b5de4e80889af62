/** The header's title and the line above the form. Both give way once they may no longer be true. */

import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { nameOf } from "../gallery/subjects.ts";
import type { Value, Values } from "../protocol.ts";
import { byId, setText, titleOf } from "../ui/dom.ts";
import type { World } from "../world/world.ts";

const MOST_CHANGES = 3;
const LONGEST_VALUE = 24;

function describeChange(name: string, value: Value | undefined): string {
  const words = name.replaceAll("_", " ");
  if (typeof value === "boolean") return `${words} ${value ? "on" : "off"}`;
  const text = typeof value === "number" ? formatNumber(value) : `${value ?? ""}`;
  return text && text.length <= LONGEST_VALUE ? `${words} ${text}` : words;
}

/** Such as "map city, zombies 5", or empty. Another seed or length is the same scenario. */
function changesFrom(described: Values, values: Values): string {
  const changes = Object.keys(described)
    .filter((name) => name !== "seed" && name !== "ticks" && values[name] !== described[name])
    .map((name) => describeChange(name, values[name]));
  const more = changes.splice(MOST_CHANGES).length;
  return `${changes.join(", ")}${more ? ` and ${more} more` : ""}`;
}

/** A preset's title often names its place, so on another map the model and the map are named. */
function titleFor({ preset, model, values }: World, described: Values): string {
  const isElsewhere = "map" in described && values.map !== described.map;
  // A file's scenario is not the preset that has its model's name.
  if (!isElsewhere) return preset ? nameOf(preset) : titleOf(model.model);
  return `${titleOf(model.model)} · ${`${values.map}`.replace(/^.*\//, "")}`;
}

export function mountSummary(app: App): void {
  const { store } = app;
  /** The values that the description was written for: a preset's, or those that a file came with. */
  let described: Values = {};
  let scenario = "";

  const show = () => {
    const { description, summary } = store.world?.model ?? {};
    const changes = changesFrom(described, store.values);
    const origin = store.world?.preset ? "preset" : "scenario";
    const text = changes ? `Changed from the ${origin}: ${changes}.` : (description ?? summary);
    setText(byId("summary"), text ?? "");
    if (!store.world) return;
    const title = titleFor(store.world, described);
    setText(byId("scenario-name"), title);
    document.title = `${title} · Tileswarm`;
  };
  store.on("world", async () => {
    if (!store.world) return;
    const { preset, model, values } = store.world;
    const defaults = model.parameters.map((parameter) => parameter.default);
    const key = JSON.stringify([preset, model.model, model.description, defaults]);
    if (key === scenario) return;
    scenario = key;
    described = model.description ? values : {};
    if (!preset) return;
    const reply = await app.send({ type: "describe", preset });
    if (key !== scenario || reply.type === "error" || !reply.model) return;
    described = Object.fromEntries(reply.model.parameters.map(({ name, value }) => [name, value]));
    show();
  });
  store.on(["world", "run"], show);
}
