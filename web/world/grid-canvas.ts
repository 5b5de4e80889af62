/** A grid of the server's as a small picture, stretched over its part of the world. */

import type { Grid } from "../protocol.ts";
import { context2d } from "../ui/dom.ts";
import type { Scene } from "./scene.ts";

export class GridCanvas {
  private readonly canvas = document.createElement("canvas");
  private source: unknown;

  /** Asks for the pixels only if `source`, which they are made from, is new. */
  paint(
    { context, lens }: Scene,
    grid: Grid,
    source: unknown,
    pixels: () => Uint32Array<ArrayBuffer>,
    smooth: boolean,
  ): void {
    const { columns, rows } = grid;
    if (source !== this.source) {
      this.source = source;
      Object.assign(this.canvas, { width: columns, height: rows });
      const picture = new ImageData(new Uint8ClampedArray(pixels().buffer), columns, rows);
      context2d(this.canvas).putImageData(picture, 0, 0);
    }
    const { screenX, screenY } = lens.project(grid.x, grid.y, 0);
    const side = grid.cell * lens.scale;
    context.imageSmoothingEnabled = smooth;
    context.drawImage(this.canvas, screenX, screenY, columns * side, rows * side);
    context.imageSmoothingEnabled = true;
  }
}
