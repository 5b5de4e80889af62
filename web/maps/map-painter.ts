/** Draws the walls and marks of a map at any zoom, at a cost bounded by the screen's size. */

import type { Rect } from "../protocol.ts";
import { isLight, token } from "../ui/theme.ts";
import { type CellMap, FREE, isWall, WALL } from "./cell-map.ts";
import { type MarkColours, mapImage, type WallColours } from "./map-image.ts";

/** Where the map's corner is on the screen, and the side of a cell there. */
export interface Placement {
  x: number;
  y: number;
  cell: number;
}

/** How cells look that are too small to outline. Without a GPU, smoothing them is slow. */
interface Look {
  opacity: number;
  smooth: boolean;
}

/** With smaller cells there are too many to outline. */
const SMALLEST_OUTLINED = 5;

function visibleCells(
  map: CellMap,
  { x, y, cell }: Placement,
  width: number,
  height: number,
): Rect {
  return [
    Math.max(0, Math.floor(-x / cell)),
    Math.max(0, Math.floor(-y / cell)),
    Math.min(map.width, Math.ceil((width - x) / cell)),
    Math.min(map.height, Math.ceil((height - y) / cell)),
  ];
}

/** Calls `found` for each unbroken stretch of [from, to) on which `test` holds. */
function forRuns(
  from: number,
  to: number,
  test: (at: number) => boolean,
  found: (start: number, end: number) => void,
): void {
  for (let start = from; start < to; start++) {
    if (!test(start)) continue;
    let end = start + 1;
    while (end < to && test(end)) end++;
    found(start, end);
    start = end;
  }
}

export class MapPainter {
  private cached: { key: string; image: HTMLCanvasElement } | undefined;

  constructor(
    private readonly map: CellMap,
    private readonly marks: MarkColours,
    /** In place of the theme's. */
    private readonly colours?: WallColours,
  ) {}

  paint(
    context: CanvasRenderingContext2D,
    placement: Placement,
    width: number,
    height: number,
    look: Look = { opacity: 1, smooth: true },
  ): void {
    const cells = visibleCells(this.map, placement, width, height);
    if (cells[0] >= cells[2] || cells[1] >= cells[3]) return;
    // A plan's walls are lines at any zoom, and not blocks.
    if (placement.cell < SMALLEST_OUTLINED || this.map.frame || this.colours) {
      this.paintBitmap(context, placement, cells, look);
    } else {
      this.paintMarks(context, placement, cells);
      this.paintWalls(context, placement, cells);
    }
  }

  private paintBitmap(
    context: CanvasRenderingContext2D,
    { x, y, cell }: Placement,
    visible: Rect,
    { opacity, smooth }: Look,
  ): void {
    const stride = Math.ceil(1 / cell);
    // Whole blocks keep the bitmap valid while the view moves a little.
    const block = 64 * stride;
    const down = (value: number) => Math.floor(value / block) * block;
    const up = (value: number, limit: number) => Math.min(limit, Math.ceil(value / block) * block);
    const cells: Rect = [
      down(visible[0]),
      down(visible[1]),
      up(visible[2], this.map.width),
      up(visible[3], this.map.height),
    ];
    // An edge is a whole cell thick, and would glare if it were both broad and bright.
    const edge = cell >= 2 && !this.map.frame ? "--wall-edge" : "--muted";
    const key = `${cells} ${stride} ${edge} ${opacity}`;
    if (this.cached?.key !== key) {
      const colours = this.colours ?? { edge: token(edge), core: token("--wall-top") };
      this.cached = { key, image: mapImage(this.map, cells, stride, this.marks, colours, opacity) };
    }
    context.imageSmoothingEnabled = smooth && cell < 2;
    context.drawImage(
      this.cached.image,
      x + cells[0] * cell,
      y + cells[1] * cell,
      this.cached.image.width * stride * cell,
      this.cached.image.height * stride * cell,
    );
    context.imageSmoothingEnabled = true;
  }

  private paintMarks(
    context: CanvasRenderingContext2D,
    { x, y, cell }: Placement,
    [left, top, right, bottom]: Rect,
  ): void {
    context.globalAlpha = 0.6;
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const code = this.map.cells[row * this.map.width + column] ?? FREE;
        const colour = code === FREE || code === WALL ? undefined : this.marks.get(code);
        if (!colour) continue;
        context.fillStyle = colour;
        context.fillRect(x + column * cell + 0.5, y + row * cell + 0.5, cell - 1, cell - 1);
      }
    }
    context.globalAlpha = 1;
  }

  /** Blocks lit from above: a shadow beneath, and a bright rim where they face open ground. */
  private paintWalls(
    context: CanvasRenderingContext2D,
    { x, y, cell }: Placement,
    [left, top, right, bottom]: Rect,
  ): void {
    const wall = (column: number, row: number) => isWall(this.map, column, row);
    const across = (column: number) => Math.round(x + column * cell);
    const down = (row: number) => Math.round(y + row * cell);
    const strips = (
      colour: string,
      test: (column: number, row: number) => boolean,
      height?: number,
    ) => {
      context.fillStyle = colour;
      for (let row = top; row < bottom; row++) {
        forRuns(
          left,
          right,
          (column) => test(column, row),
          (start, end) =>
            context.fillRect(
              across(start),
              down(row),
              across(end) - across(start),
              height ?? down(row + 1) - down(row),
            ),
        );
      }
    };
    strips(
      `rgb(0 0 0 / ${isLight() ? 0.12 : 0.38})`,
      (column, row) => row > 0 && !wall(column, row) && wall(column, row - 1),
      Math.min(7, Math.round(cell / 3)),
    );
    strips(token("--wall-top"), wall);
    strips(token("--wall-edge"), (column, row) => wall(column, row) && !wall(column, row - 1), 1);

    context.fillStyle = token("--wall-edge");
    for (let column = left; column < right; column++) {
      for (const side of [-1, 1]) {
        const edge = side < 0 ? across(column) : across(column + 1) - 1;
        forRuns(
          top,
          bottom,
          (row) => wall(column, row) && !wall(column + side, row),
          (start, end) => context.fillRect(edge, down(start) + 1, 1, down(end) - down(start) - 1),
        );
      }
    }
  }
}
