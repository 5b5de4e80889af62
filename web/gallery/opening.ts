/** How a preset opens: looking like its picture, and moving. */

import type { App } from "../app.ts";
import { holdsScenario } from "../share/link.ts";
import { home } from "../site/home.ts";
import type { Layers } from "../state.ts";
import type { Camera } from "../world/camera.ts";

interface Opening {
  layers?: Partial<Layers>;
  /** Where all of the world at once would look like noise. */
  zoom?: number;
  /** The ticks that run flat out first, where its point would take over ten seconds to show. */
  skip?: number;
}

const TRAILS = { trails: true };
const HEADINGS = { colouring: "heading" } as const;
const SMELL = { heat: { layer: "smell", column: "value", title: "Smell" } };

export const OPENINGS = new Map<string, Opening>([
  ["hordes", { skip: 400 }],
  ["scent", { layers: { ...SMELL, ...TRAILS } }],
  ["scent-large", { layers: { heat: null, ...TRAILS } }],
  ["scent-tuned", { layers: { heat: null, ...TRAILS } }],
  ["pursuit", { layers: TRAILS }],
  ["pursuit-one", { layers: TRAILS }],
  ["pursuit-two", { layers: TRAILS }],
  ["flock", { skip: 600 }],
  ["flock-hawks", { skip: 250 }],
  ["couzin-torus", { skip: 750 }],
  ["couzin-dynamic", { skip: 750 }],
  ["herring", { skip: 750 }],
  ["herring-together", { skip: 250 }],
  ["herring-split", { skip: 900 }],
  ["vicsek", { layers: HEADINGS }],
  ["vicsek-order", { layers: HEADINGS }],
  ["vicsek-bands", { layers: { colouring: "kind" }, skip: 900 }],
  ["vicsek-topological", { layers: HEADINGS }],
  ["wolf-sheep", { zoom: 3 }],
  ["ants", { skip: 300 }],
  ["cells-sorting", { skip: 2000 }],
  ["granular", { skip: 30_000 }],
]);

/** Gets a world at tick 0 going, unless the visitor prefers reduced motion. */
export async function play(app: App): Promise<void> {
  const { store } = app;
  const { world } = store;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const ticks = OPENINGS.get(world?.preset ?? "")?.skip;
  const reached = ticks && (await app.send({ type: "step", ticks }));
  // Whoever has cut the skipping short has taken over.
  if (reached && (reached.type === "error" || reached.tick !== ticks)) return;
  if (store.world === world) await app.send({ type: "start" });
}

/** Must come before anything takes a link's scenario out of the address. */
export function mountOpening(app: App, camera: Camera): void {
  const { store } = app;
  let preset: string | null | undefined;
  store.on("world", () => {
    if (store.world?.preset === preset) return;
    preset = store.world?.preset;
    const { layers, zoom } = OPENINGS.get(preset ?? "") ?? {};
    store.setLayers({ trails: false, ...layers });
    if (zoom) camera.zoomBy(zoom);
  });

  let hasArrived = home === "file" || holdsScenario(location.hash);
  store.onMessage("state", () => {
    if (!hasArrived && store.hello?.autoplay && store.canControl && store.untouched) void play(app);
    hasArrived = true;
  });
}
