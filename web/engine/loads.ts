/** The tiles as the Engine view shows them, beneath the agents: their borders and their loads. */

import { max, maxIndex, range, rgb } from "d3";
import { formatNumber } from "../chart/format.ts";
import type { Frame, Grid, Layout } from "../protocol.ts";
import { clamp } from "../ui/numbers.ts";
import { token } from "../ui/theme.ts";
import { drawLabel, labelWidth, type Scene, worldBox } from "../world/scene.ts";
import { paintViewer } from "../world/tiles.ts";
import { momentOf } from "./moment.ts";
import { type EngineView, tileAt } from "./protocol.ts";

/** Past 128 tiles across, a square of the grid adds up several. */
const isByTile = (grid: Grid, layout: Layout) => grid.cell < 1.5 * layout.tile;

/** A tile's figures for the last tick, by name, if the frame has a square for it alone. */
export function loadOf(
  frame: Frame | undefined,
  layout: Layout,
  tile: number,
): Record<string, number | null | undefined> | undefined {
  const grid = frame?.layers?.tiles;
  if (!grid || !isByTile(grid, layout)) return undefined;
  const [column, row] = tileAt(tile, layout);
  const [x, y] = [column - Math.round(grid.x / grid.cell), row - Math.round(grid.y / grid.cell)];
  if (x < 0 || y < 0 || x >= grid.columns || y >= grid.rows) return undefined;
  return Object.fromEntries(
    Object.entries(grid.values).map(([name, values]) => [name, values[y * grid.columns + x]]),
  );
}

export function busiestTile(frame: Frame | undefined, layout: Layout): number | undefined {
  const grid = frame?.layers?.tiles;
  if (!grid || !isByTile(grid, layout)) return undefined;
  const index = maxIndex(grid.values.agents ?? []);
  const row = Math.round(grid.y / grid.cell) + Math.floor(index / grid.columns);
  return row * layout.arity + Math.round(grid.x / grid.cell) + (index % grid.columns);
}

function paintShades({ context, lens }: Scene, grid: Grid): void {
  const loads = grid.values.agents ?? [];
  const most = max(loads, (load) => load ?? 0) || 1;
  const side = grid.cell * lens.scale;
  const corners = loads.map((_, i) =>
    lens.project(
      grid.x + (i % grid.columns) * grid.cell,
      grid.y + Math.floor(i / grid.columns) * grid.cell,
      0,
    ),
  );
  context.fillStyle = token("--load");
  for (const [i, { screenX, screenY }] of corners.entries()) {
    context.globalAlpha = (0.38 * (loads[i] ?? 0)) / most;
    context.fillRect(screenX, screenY, side, side);
  }
  context.globalAlpha = 1;
  if (side < 44) return;
  for (const [i, { screenX, screenY }] of corners.entries()) {
    const text = formatNumber(loads[i]);
    drawLabel(
      context,
      text,
      screenX + 7 + labelWidth(context, text) / 2,
      screenY + 13,
      token("--text"),
    );
  }
}

function paintEdges(scene: Scene): void {
  const { context, lens, world } = scene;
  const side = world.layout.tile * lens.scale;
  const [left, top, width, height] = worldBox(scene);
  const thickness = side < 30 ? 1 : 2;
  context.fillStyle = `${rgb(token("--load")).copy({ opacity: Math.min(0.8, side / 50) })}`;
  for (let line = 1; side >= 4 && line < world.layout.arity; line++) {
    context.fillRect(Math.round(left + line * side) - 1, top, thickness, height);
    context.fillRect(left, Math.round(top + line * side) - 1, width, thickness);
  }
}

/** Each tile's name is in its corner, or close up as near the middle of the screen as it can be. */
function paintNames({ context, lens, world: { layout } }: Scene): void {
  const side = layout.tile * lens.scale;
  if (side < 90) return;
  const spots = (corner: number, size: number, margin: number) =>
    range(
      Math.max(0, Math.floor(-corner / side)),
      Math.min(layout.arity, (size - corner) / side),
    ).map((index) => {
      const start = corner + index * side;
      const wanted =
        side > size / 2 ? size / 2 - 0.2 * Math.min(lens.width, lens.height) - 60 : start;
      return [index, clamp(wanted, start + margin, start + side - margin)] as const;
    });
  for (const [row, y] of spots(lens.y, lens.height, 13))
    for (const [column, x] of spots(lens.x, lens.width, 36))
      drawLabel(context, `tile (${column}, ${row})`, x, y, token("--muted"));
}

/** `chosen` is the id of the agent whose story is told. */
export function paintTiles(
  scene: Scene,
  { step, tile }: EngineView,
  chosen: number | undefined,
): void {
  const { context, lens, world, frame, layers } = scene;
  const moment = momentOf(frame, layers);
  const grid = frame?.layers?.tiles;
  const crossing =
    moment?.phase === "adopt"
      ? moment.requests.find(({ id, wish, crossed }) => id === chosen && wish === "move" && crossed)
      : undefined;
  const home =
    crossing?.judge ??
    moment?.agents.find(({ id }) => id === chosen)?.tile ??
    (step === null ? tile : null);
  context.save();
  if (step === null && grid) paintShades(scene, grid);
  paintEdges(scene);
  if (step !== null) paintNames(scene);
  if (home !== null && moment?.phase === "publish") {
    paintViewer(scene, tileAt(home, world.layout));
  } else if (home !== null) {
    const side = world.layout.tile * lens.scale;
    const [column, row] = tileAt(home, world.layout);
    context.strokeStyle = token("--accent");
    context.lineWidth = 2;
    context.strokeRect(lens.x + column * side, lens.y + row * side, side, side);
  }
  context.restore();
}
