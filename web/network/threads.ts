/**
 * Draws thousands of faint lines straight into pixels, and keeps the picture while none moves.
 * A canvas would take several frames to stroke them.
 */

import { context2d, element } from "../ui/dom.ts";
import { clamp } from "../ui/numbers.ts";
import { packColour } from "../world/pixels.ts";
import type { Scene } from "../world/scene.ts";

export interface End {
  screenX: number;
  screenY: number;
}

export type Line = [from: End, to: End];

/** While lines move, an even sample of about this many stands for all. */
const MOST_MOVING = 5000;
const REST_MS = 200;
const MOST_OPAQUE = 150;

/** The shares of a line between which one coordinate lies within [1, size - 2]. */
function within(from: number, way: number, size: number): [number, number] {
  const [first, second] = [(1 - from) / way, (size - 2 - from) / way];
  return first < second ? [first, second] : [second, first];
}

/** Each step along the longer axis is shared between the two pixels across it. */
function drawLine({ data, width, height }: ImageData, [from, to]: Line, weight: number): void {
  const [across, down] = [to.screenX - from.screenX, to.screenY - from.screenY];
  const [inX, outX] = within(from.screenX, across || 1e-6, width);
  const [inY, outY] = within(from.screenY, down || 1e-6, height);
  const [first, last] = [Math.max(0, inX, inY), Math.min(1, outX, outY)];
  const steep = Math.abs(down) > Math.abs(across);
  const [long, short] = steep ? [down, across] : [across, down];
  const [along, aside] = steep ? [4 * width, 4] : [4, 4 * width];
  const [x, y] = [from.screenX + first * across, from.screenY + first * down];
  const slope = short / Math.abs(long);
  const stride = Math.sign(long) * along;
  let row = Math.floor(steep ? y : x) * along + 3;
  let side = (steep ? x : y) - 0.5;
  for (let left = (last - first) * Math.abs(long); left > 0; left--, row += stride, side += slope) {
    const near = row + (side | 0) * aside;
    const far = weight * (side - (side | 0));
    const a = data[near] ?? 0;
    const b = data[near + aside] ?? 0;
    data[near] = a + (MOST_OPAQUE - a) * (weight - far);
    data[near + aside] = b + (MOST_OPAQUE - b) * far;
  }
}

export class ThreadPainter {
  private readonly canvas = element("canvas");
  private image = new ImageData(1, 1);
  private shown = "";
  private movedMs = 0;
  private complete = false;

  /** True if it drew only a sample, and should be asked again. */
  paint({ context, lens, world }: Scene, lines: Line[], colour: string): boolean {
    let [mark, length] = [0, 0];
    for (const [from, to] of lines) {
      mark += from.screenX + 3 * to.screenY;
      length += Math.abs(to.screenX - from.screenX) + Math.abs(to.screenY - from.screenY);
    }
    const [width, height] = [Math.ceil(lens.width), Math.ceil(lens.height)];
    const state = `${[mark, length, width, height, colour]}`;
    const nowMs = performance.now();
    const moved = state !== this.shown;
    if (moved) this.movedMs = nowMs;
    if (moved || (!this.complete && nowMs > this.movedMs + REST_MS)) {
      const stride = moved ? Math.ceil(lines.length / MOST_MOVING) : 1;
      // The more thread there is for the room that it has, the fainter each.
      const room = (lens.scale * world.layout.width) ** 2;
      const weight = clamp((0.4 * room * stride) / length, 0.04, 0.55);
      this.clear(width, height, colour);
      for (let i = 0; i < lines.length; i += stride) drawLine(this.image, lines[i] as Line, weight);
      context2d(this.canvas).putImageData(this.image, 0, 0);
      [this.shown, this.complete] = [state, stride === 1];
    }
    context.drawImage(this.canvas, 0, 0);
    return !this.complete;
  }

  private clear(width: number, height: number, colour: string): void {
    if (this.image.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      Object.assign(this.canvas, { width, height });
    }
    new Uint32Array(this.image.data.buffer).fill(packColour(colour, 0));
  }
}
