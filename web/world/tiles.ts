/** The concurrency made visible: tile borders, the load on each tile, and one viewer's reach. */

import { range, rgb } from "d3";
import { formatNumber } from "../chart/format.ts";
import type { Grid } from "../protocol.ts";
import { token } from "../ui/theme.ts";
import { heatValues } from "./heat.ts";
import { drawLabel, type Scene, worldBox } from "./scene.ts";
import { wrapped } from "./space.ts";
import type { World } from "./world.ts";

export function paintBorders(scene: Scene): void {
  const { context, lens, world } = scene;
  const side = world.layout.tile * lens.scale;
  if (side < 6) return;
  const [left, top, width, height] = worldBox(scene);
  context.fillStyle = `${rgb(token("--grid")).copy({ opacity: Math.min(0.17, side / 200) })}`;
  for (let line = 1; line < world.layout.arity; line++) {
    context.fillRect(Math.round(left + line * side), top, 1, height);
    context.fillRect(left, Math.round(top + line * side), width, 1);
  }
}

/** Writes each tile's number in it, if there is room. */
export function paintLoads({ context, lens, frame, layers: { heat } }: Scene): void {
  const grid = frame?.layers?.tiles;
  if (!grid || heat?.layer !== "tiles" || grid.cell * lens.scale < 40) return;
  heatValues(frame, heat)?.forEach((value, i) => {
    const x = grid.x + ((i % grid.columns) + 0.5) * grid.cell;
    const y = grid.y + (Math.floor(i / grid.columns) + 0.5) * grid.cell;
    const { screenX, screenY } = lens.project(x, y, 0);
    drawLabel(context, formatNumber(value), screenX, screenY, token("--text"));
  });
}

/** The columns, or the rows, that the viewer of the tile at `index` gathers from. */
function gathered(index: number, { layout, model }: World, grid: Grid | undefined): number[] {
  const reach = Math.min(grid?.reach ?? layout.reach, layout.arity);
  const near = range(index - reach, index + reach + 1);
  if (model.periodic) return [...new Set(near.map((other) => wrapped(other, layout.arity)))];
  return near.filter((other) => other >= 0 && other < layout.arity);
}

export function paintViewer(
  { context, lens, world, frame }: Scene,
  [column, row]: [number, number],
): void {
  const side = world.layout.tile * lens.scale;
  const box = (x: number, y: number) => [lens.x + x * side, lens.y + y * side, side, side] as const;
  const columns = gathered(column, world, frame?.layers?.tiles);
  const rows = gathered(row, world, frame?.layers?.tiles);
  context.save();
  context.strokeStyle = token("--accent");
  context.fillStyle = token("--night");
  context.beginPath();
  for (const x of columns) for (const y of rows) context.rect(...box(x, y));
  context.globalAlpha = 0.45;
  context.stroke();
  // All else falls into shade.
  context.rect(0, 0, lens.width, lens.height);
  context.globalAlpha = 0.6;
  context.fill("evenodd");
  context.globalAlpha = 1;
  context.lineWidth = 2;
  context.strokeRect(...box(column, row));
  context.restore();
}

/** The chosen tile's last tick in words, if the grid has a square for that tile alone. */
export function describeViewer(
  world: World,
  grid: Grid | undefined,
  [column, row]: [number, number],
): string {
  const tiles = gathered(column, world, grid).length * gathered(row, world, grid).length;
  const name = `Tile ${column}, ${row}`;
  const x = column - Math.round((grid?.x ?? 0) / world.layout.tile);
  const y = row - Math.round((grid?.y ?? 0) / world.layout.tile);
  const covered =
    grid &&
    grid.cell < 1.5 * world.layout.tile &&
    x >= 0 &&
    y >= 0 &&
    x < grid.columns &&
    y < grid.rows;
  if (!covered) return `${name}: its viewer gathers from ${tiles} tiles`;
  const read = (key: string) => formatNumber(grid.values[key]?.[y * grid.columns + x]);
  return `${name} holds ${read("agents")} · its viewer gathered ${read("gathered")} from ${tiles} tiles · ${read("messages")} messages sent`;
}
