/** The world's geometry, in its own units: edges that may meet, and walls. */

import { isClear, isWall } from "../maps/cell-map.ts";
import type { World } from "./world.ts";

/** The shortest way to cover `distance` round a loop. A period of 0 means that there is no loop. */
export function shortest(distance: number, period: number): number {
  return period ? distance - period * Math.round(distance / period) : distance;
}

export function wrapped(value: number, period: number): number {
  return period ? value - period * Math.floor(value / period) : value;
}

export function periods({ model, layout }: World): [number, number] {
  return model.periodic ? [layout.width, layout.height] : [0, 0];
}

export function inWall({ map, layout }: World, x: number, y: number): boolean {
  return map !== null && isWall(map, Math.floor(x / layout.cell), Math.floor(y / layout.cell));
}

export function lineClear(
  { map, layout: { cell } }: World,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
): boolean {
  return map === null || isClear(map, x0 / cell, y0 / cell, x1 / cell, y1 / cell);
}
