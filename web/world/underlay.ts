/**
 * What lies beneath the dots, as pixels for them to be drawn into. It is painted once for each
 * frame, and small, since a canvas without a GPU takes too long to blend layers at every drawing.
 */

import { hasBackdrop } from "../maps/backdrop.ts";
import type { Dots, Rect } from "../protocol.ts";
import { context2d, element } from "../ui/dom.ts";
import { Lens } from "./lens.ts";
import type { Scene } from "./scene.ts";

const SIDE = 512;

export class Underlay {
  private readonly context = context2d(element("canvas", { width: SIDE, height: SIDE }), {
    willReadFrequently: true,
  });
  private pixels = new Int32Array(0);
  private grid: Dots | undefined;
  private layers = "";

  constructor(private readonly paint: (scene: Scene) => void) {}

  /** Fills `target` with a `box` of the canvas, which must lie within the grid. */
  copy(scene: Scene, grid: Dots, [left, top, right, bottom]: Rect, target: Int32Array): void {
    const { lens, ratio } = scene;
    const scale = SIDE / (grid.cell * Math.max(grid.columns, grid.rows));
    this.refresh(scene, grid, scale);
    const own = (pixel: number, origin: number, corner: number) =>
      Math.min(SIDE - 1, scale * (((pixel + 0.5) / ratio - origin) / lens.scale - corner)) | 0;
    const { pixels } = this;
    const width = right - left;
    const columns = new Int32Array(width).map((_, i) => own(left + i, lens.x, grid.x));
    for (let y = top, at = 0, last = -1; y < bottom; y++, at += width) {
      const row = SIDE * own(y, lens.y, grid.y);
      if (row === last) target.copyWithin(at, at - width, at);
      else
        for (let i = 0; i < width; i++)
          target[at + i] = pixels[row + (columns[i] as number)] as number;
      last = row;
    }
  }

  private refresh(scene: Scene, grid: Dots, scale: number): void {
    const layers = JSON.stringify([scene.layers, hasBackdrop()]);
    if (grid === this.grid && layers === this.layers) return;
    [this.grid, this.layers] = [grid, layers];
    const { context } = this;
    const view = { x: -scale * grid.x, y: -scale * grid.y, scale, width: SIDE, height: SIDE };
    context.clearRect(0, 0, SIDE, SIDE);
    this.paint({ ...scene, context, ratio: 1, lens: Object.assign(new Lens(), view) });
    this.pixels = new Int32Array(context.getImageData(0, 0, SIDE, SIDE).data.buffer);
  }
}
