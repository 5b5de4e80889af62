/** A map of cells as a file: plain text, or JSON if it has a scale or areas to keep. */

import type { SentFile } from "../protocol.ts";
import type { World } from "../world/world.ts";
import { movedArea, storedArea } from "./areas.ts";
import { type CellMap, mapText } from "./cell-map.ts";
import { PLAIN_FRAME, type Point } from "./frame.ts";

/** All that a `setup` needs to use a map. */
export interface MapChoice {
  map: SentFile;
  set: { map_width?: number; map_cell?: number };
}

/** The scale of one map must not pass to the next. */
export function ownScale(world: World | undefined): MapChoice["set"] {
  const { map_width, map_cell } = world?.values ?? {};
  return map_width || map_cell ? { map_width: 0, map_cell: 0 } : {};
}

/** A copy of the world's map, whose coordinates are in the world's unit. */
export function trueToScale({ map, layout }: World): CellMap | undefined {
  if (!map) return undefined;
  const copy = { ...map, cells: map.cells.slice() };
  if (!map.frame) return copy;
  const unit = layout.cell / map.frame.cell;
  const scale = ([x, y]: Point): Point => [x * unit, y * unit];
  const { corner, y_up } = map.frame;
  copy.frame = { ...PLAIN_FRAME, corner: scale(corner), cell: layout.cell, y_up, scaled: true };
  copy.areas = map.areas?.map((area) => movedArea(area, scale));
  return copy;
}

/** `stem` is the file's name without its ending. */
export function mapChoice(map: CellMap, stem: string, world: World | undefined): MapChoice {
  const text = mapText(map);
  if (!map.frame) return { map: { name: `${stem}.txt`, text }, set: ownScale(world) };
  const { corner, cell, y_up, scaled } = map.frame;
  const rows = text
    .replace(/(.)\1{2,}/g, (run, mark) => `${run.length}${mark}`)
    .trimEnd()
    .split("\n");
  const stored = {
    cell: scaled ? cell : undefined,
    corner,
    y_up,
    areas: map.areas?.map(storedArea),
  };
  return {
    map: { name: `${stem}.json`, text: JSON.stringify({ ...stored, rows }) },
    set: { map_width: 0, map_cell: scaled ? cell : 0 },
  };
}
