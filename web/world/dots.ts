/** Too many agents to list, as a dot for each. They are drawn straight into pixels. */

import { interpolateRgb, sort } from "d3";
import { decodeBase64 } from "../base64.ts";
import type { Dots, Kind, Rect } from "../protocol.ts";
import { clamp } from "../ui/numbers.ts";
import { legible, token } from "../ui/theme.ts";
import { packColour } from "./pixels.ts";
import type { Scene } from "./scene.ts";
import type { Underlay } from "./underlay.ts";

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

/** For each of `count` squares, `unit` times the first pixel of its dot, or -1 if that is cut off. */
function pixelsOf(
  count: number,
  first: number,
  step: number,
  last: number,
  unit: number,
): Int32Array {
  const pixels = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const pixel = Math.floor(first + i * step);
    pixels[i] = pixel < -1 || pixel > last + 1 || last < 0 ? -1 : unit * clamp(pixel, 0, last);
  }
  return pixels;
}

/** Colours one pixel of each dot, `offset` from its first. */
function scatter(
  pixels: Int32Array,
  places: Uint16Array,
  columns: Int32Array,
  rows: Int32Array,
  offset: number,
  colour: number,
): void {
  for (let i = 0; i < places.length; i += 2) {
    const column = columns[places[i] as number] as number;
    const row = rows[places[i + 1] as number] as number;
    if ((column | row) >= 0) pixels[row + column + offset] = colour;
  }
}

/** The canvas's own pixels that both the grid and the world cover. There may be none. */
export function dotsBox(scene: Scene, dots: Dots): Rect {
  const { context, lens, ratio, world } = scene;
  const { width, height } = context.canvas;
  const near = lens.project(dots.x, dots.y, 0);
  const far = lens.project(
    Math.min(world.layout.width, dots.x + dots.cell * dots.columns),
    Math.min(world.layout.height, dots.y + dots.cell * dots.rows),
    0,
  );
  const left = clamp(Math.ceil(ratio * near.screenX), 0, width);
  const top = clamp(Math.ceil(ratio * near.screenY), 0, height);
  return [
    left,
    top,
    clamp(Math.floor(ratio * far.screenX), left, width),
    clamp(Math.floor(ratio * far.screenY), top, height),
  ];
}

export class DotPainter {
  private buffer = new Int32Array(0);
  private source: Dots | undefined;
  /** The commonest first, so that a few zombies lie on top of many humans. */
  private kinds: { kind: Kind; places: Uint16Array }[] = [];

  /** Replaces the pixels of its box. With no `underlay`, the dots lie on the plain floor. */
  paint(scene: Scene, dots: Dots, underlay: Underlay | undefined): void {
    const { context, lens, ratio, world } = scene;
    if (dots !== this.source) {
      this.source = dots;
      const kinds = world.model.kinds.map((kind) => ({
        kind,
        places: decodeDots(dots.values[kind.name] ?? "", dots.columns),
      }));
      this.kinds = sort(kinds, ({ places }) => -places.length);
    }
    const corner = lens.project(dots.x, dots.y, 0);
    const [x, y] = [ratio * corner.screenX, ratio * corner.screenY];
    const step = ratio * dots.cell * lens.scale;
    const [left, top, right, bottom] = dotsBox(scene, dots);
    const [width, height] = [right - left, bottom - top];
    if (width < 1 || height < 1) return;

    if (this.buffer.length < width * height)
      this.buffer = new Int32Array(context.canvas.width * context.canvas.height);
    const [pixels, floor] = [this.buffer, token("--floor")];
    if (underlay) underlay.copy(scene, dots, [left, top, right, bottom], pixels);
    else pixels.fill(packColour(floor, 255), 0, width * height);
    const area = step * step * dots.columns * dots.rows;
    for (const { kind, places } of this.kinds) {
      if (places.length === 0) continue;
      // Rare kinds get larger dots, and a multitude fainter ones, so that it reads as a ground.
      const room = (MOST_COVER * area) / (places.length / 2);
      const side = clamp(Math.floor(Math.sqrt(room)), 1, Math.round(2 * ratio));
      const faded = interpolateRgb(floor, legible(kind.colour))(clamp(room, 0.45, 1));
      const colour = packColour(faded, 255) | 0;
      const shift = (step - side + 1) / 2;
      const columns = pixelsOf(dots.columns, x - left + shift, step, width - side, 1);
      const rows = pixelsOf(dots.rows, y - top + shift, step, height - side, width);
      for (let i = 0; i < side * side; i++)
        scatter(pixels, places, columns, rows, Math.floor(i / side) * width + (i % side), colour);
    }
    const image = new ImageData(new Uint8ClampedArray(pixels.buffer, 0, 4 * width * height), width);
    context.putImageData(image, left, top);
  }
}
