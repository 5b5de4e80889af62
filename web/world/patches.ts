/** A model's patches: which layers of them are shown, and their picture on the ground. */

import { extent } from "d3";
import { applies } from "../conditions.ts";
import type { Frame, Grid, Model, Values } from "../protocol.ts";
import type { Layers } from "../state.ts";
import { legible } from "../ui/theme.ts";
import { GridCanvas } from "./grid-canvas.ts";
import { packColour } from "./pixels.ts";
import type { Scene } from "./scene.ts";

export interface Patch {
  name: string;
  unit: string | null;
  help: string | null;
  colour: string | null;
  /** The ends of its legend, or null if they follow the values. */
  range: [number, number] | null;
}

declare module "../protocol.ts" {
  interface Model {
    patches: Patch[];
  }
  interface Grid {
    /** Of patches: how many lie along one square, which holds their mean. */
    block?: number;
  }
  interface Detail {
    /** The values of the patch that the agent is on. */
    patches?: Record<string, number | null>;
  }
}

declare module "../state.ts" {
  interface Layers {
    /** The user's choices, by "model/patch". Any other is shown. */
    patches?: Record<string, boolean>;
  }
}

const SPARE_COLOURS = ["#f0a05a", "#5fbf77", "#b89cff", "#4de3ff"];
/** Dim enough for agents to stand out on it. */
export const MOST_OPAQUE = 0.62;

export const choiceKey = (model: Model, patch: Patch) => `${model.model}/${patch.name}`;
export const layerName = (patch: Patch) => `patch:${patch.name}`;
export const patchGrid = (frame: Frame | undefined, patch: Patch) =>
  frame?.layers?.[layerName(patch)];

export function patchColour({ patches }: Model, patch: Patch): string {
  return patch.colour ?? SPARE_COLOURS[patches.indexOf(patch) % SPARE_COLOURS.length] ?? "";
}

export function shownPatches(
  world: { model: Model; values: Values } | undefined,
  layers: Layers,
): Patch[] {
  if (!world || world.model.three_dimensional) return [];
  const { model, values } = world;
  return model.patches.filter(
    (patch) => layers.patches?.[choiceKey(model, patch)] ?? applies(model, values, patch.name),
  );
}

/** The values at the ends of the ramp. */
export function patchRange(patch: Patch, grid: Grid | undefined): [number, number] {
  if (patch.range) return patch.range;
  const [low = 0, high = 0] = extent(grid?.values.value ?? [], (value) => value ?? undefined);
  return [Math.min(0, low), Math.max(0, high)];
}

function patchPixels(patch: Patch, colour: string, grid: Grid): Uint32Array<ArrayBuffer> {
  const [low, high] = patchRange(patch, grid);
  const clear = packColour(colour, 0);
  return Uint32Array.from(grid.values.value ?? [], (value) => {
    const share = value === null || high === low ? 0 : (value - low) / (high - low);
    return clear | ((255 * MOST_OPAQUE * Math.max(0, Math.min(1, share))) << 24);
  });
}

/** Lays the shown layers over each other, each in its own colour and the first on top. */
export class PatchPainter {
  private readonly canvases = new Map<string, GridCanvas>();

  paint(scene: Scene): void {
    for (const patch of shownPatches(scene.world, scene.layers).reverse()) {
      const grid = patchGrid(scene.frame, patch);
      if (!grid) continue;
      const canvas = this.canvases.get(patch.name) ?? new GridCanvas();
      this.canvases.set(patch.name, canvas);
      const colour = legible(patchColour(scene.world.model, patch));
      canvas.paint(scene, grid, grid, () => patchPixels(patch, colour, grid), false);
    }
  }
}
