/** Too many agents to list, as a dot for each. They are drawn straight into pixels. */

import { sort } from "d3";
import { decodeBase64 } from "../base64.ts";
import type { Dots, Kind } from "../protocol.ts";
import { context2d, element } from "../ui/dom.ts";
import { clamp } from "../ui/numbers.ts";
import { legible } from "../ui/theme.ts";
import { packColour } from "./pixels.ts";
import type { Scene } from "./scene.ts";

/** With more in view, dots would fill the screen, and a density says more. */
export const MOST_DOTS = 250_000;

/** In a kind's gaps, the byte that has no dot after it. */
const LONGEST_GAP = 255;
/** The share of the ground that one kind's dots may cover before they fade. */
const MOST_COVER = 0.12;

/** The column and the row of each dot, in turn. */
export function decodeDots(gaps: string, columns: number): Uint16Array {
  const bytes = decodeBase64(gaps);
  const places = new Uint16Array(2 * bytes.length);
  let [size, column, row] = [0, 0, 0];
  for (let i = 0; i < bytes.length; i++) {
    const gap = bytes[i] ?? 0;
    for (column += gap; column >= columns; column -= columns) row++;
    if (gap === LONGEST_GAP) continue;
    places[size++] = column++;
    places[size++] = row;
  }
  return places.subarray(0, size);
}

export class DotPainter {
  private readonly canvas = element("canvas");
  private image = new ImageData(1, 1);
  private source: Dots | undefined;
  /** The commonest first, so that a few zombies lie on top of many humans. */
  private kinds: { kind: Kind; places: Uint16Array }[] = [];

  paint({ context, lens, ratio, world }: Scene, dots: Dots): void {
    if (dots !== this.source) {
      this.source = dots;
      const kinds = world.model.kinds.map((kind) => ({
        kind,
        places: decodeDots(dots.values[kind.name] ?? "", dots.columns),
      }));
      this.kinds = sort(kinds, ({ places }) => -places.length);
    }
    // Only the part of the screen that the grid covers is worked on, in the canvas's own pixels.
    const corner = lens.project(dots.x, dots.y, 0);
    const [x, y] = [ratio * corner.screenX, ratio * corner.screenY];
    const step = ratio * dots.cell * lens.scale;
    const [left, top] = [Math.max(0, Math.floor(x)), Math.max(0, Math.floor(y))];
    const width = Math.min(context.canvas.width, Math.ceil(x + step * dots.columns)) - left;
    const height = Math.min(context.canvas.height, Math.ceil(y + step * dots.rows)) - top;
    if (width < 1 || height < 1) return;

    this.clear(width, height);
    const area = step * step * dots.columns * dots.rows;
    for (const { kind, places } of this.kinds) {
      // Rare kinds get larger dots, and a multitude fainter ones, so that it reads as a ground.
      const room = (MOST_COVER * area) / (places.length / 2);
      const side = clamp(Math.floor(Math.sqrt(room)), 1, Math.round(2 * ratio));
      const colour = packColour(legible(kind.colour), 255 * clamp(room, 0.45, 1));
      const shift = (step - side + 1) / 2;
      this.scatter(places, x - left + shift, y - top + shift, step, side, colour);
    }
    context2d(this.canvas).putImageData(this.image, 0, 0);
    context.drawImage(this.canvas, left / ratio, top / ratio, width / ratio, height / ratio);
  }

  private clear(width: number, height: number): void {
    if (this.image.width === width && this.image.height === height) this.image.data.fill(0);
    else {
      this.image = new ImageData(width, height);
      Object.assign(this.canvas, { width, height });
    }
  }

  private scatter(
    places: Uint16Array,
    left: number,
    top: number,
    step: number,
    side: number,
    colour: number,
  ): void {
    const { width, height, data } = this.image;
    const pixels = new Uint32Array(data.buffer);
    // A pass for each pixel of a dot keeps the inner loop short for the many dots of one pixel.
    for (let pixel = 0; pixel < side * side; pixel++) {
      const [fromX, fromY] = [left + (pixel % side), top + Math.floor(pixel / side)];
      for (let i = 0; i < places.length; i += 2) {
        const x = fromX + step * (places[i] ?? 0);
        const y = fromY + step * (places[i + 1] ?? 0);
        if (x >= 0 && x < width && y >= 0 && y < height) pixels[(y | 0) * width + (x | 0)] = colour;
      }
    }
  }
}
