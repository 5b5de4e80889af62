/** Part of a map as a bitmap: for previews, and for walls too small to draw one by one. */

import { rgb } from "d3";
import type { Rect } from "../protocol.ts";
import { context2d, element } from "../ui/dom.ts";
import { packColour } from "../world/pixels.ts";
import { type CellMap, WALL } from "./cell-map.ts";

/** The colour of each mark, by its character code. */
export type MarkColours = Map<number, string>;

/** A wall that borders on floor stands out, so that a thin one is as plain as a thick one. */
export interface WallColours {
  edge: string;
  core: string;
}

/** A preview outlasts a change of theme, and this shows on either. */
const PREVIEW: WallColours = { edge: "#7d92a8", core: "#7d92a8" };

/** For each block of `stride` cells a side: a mark in it, or else a wall in it, or else 0. */
function blocksOf(
  map: CellMap,
  [left, top, right, bottom]: Rect,
  stride: number,
  marks: MarkColours,
) {
  const width = Math.max(1, Math.ceil((right - left) / stride));
  const height = Math.max(1, Math.ceil((bottom - top) / stride));
  const blocks = new Uint8Array(width * height);
  const isMark = new Uint8Array(256);
  for (const code of marks.keys()) isMark[code] = 1;
  for (let row = top; row < bottom; row++) {
    const first = Math.floor((row - top) / stride) * width;
    for (let column = left; column < right; column++) {
      const cell = map.cells[row * map.width + column] ?? 0;
      if (cell !== WALL && !isMark[cell]) continue;
      const block = first + Math.floor((column - left) / stride);
      if (cell !== WALL || !blocks[block]) blocks[block] = cell;
    }
  }
  return { blocks, width, height };
}

/** A pixel for every `stride` cells of `cells`, transparent where they are all free. */
export function mapImage(
  map: CellMap,
  cells: Rect,
  stride: number,
  marks: MarkColours,
  walls: WallColours,
  opacity = 1,
): HTMLCanvasElement {
  const packed = (colour: string) =>
    packColour(colour, Math.round(255 * opacity * rgb(colour).opacity));
  const colours = new Uint32Array(256);
  for (const [code, colour] of marks) colours[code] = packColour(colour, 200 * opacity);
  const [edge, core] = [packed(walls.edge), packed(walls.core)];
  const { blocks, width, height } = blocksOf(map, cells, stride, marks);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const isOpen = (index: number) => (blocks[index] ?? WALL) !== WALL;
  for (let i = 0; i < blocks.length; i++) {
    if (blocks[i] !== WALL) {
      pixels[i] = colours[blocks[i] ?? 0] ?? 0;
      continue;
    }
    const x = i % width;
    const borders =
      (x > 0 && isOpen(i - 1)) ||
      (x < width - 1 && isOpen(i + 1)) ||
      isOpen(i - width) ||
      isOpen(i + width);
    pixels[i] = borders ? edge : core;
  }
  const canvas = element("canvas", { width, height });
  context2d(canvas).putImageData(image, 0, 0);
  return canvas;
}

export function mapPreview(map: CellMap, marks: MarkColours = new Map()): HTMLCanvasElement {
  const stride = Math.ceil(Math.max(map.width, map.height) / 192);
  const canvas = mapImage(map, [0, 0, map.width, map.height], stride, marks, PREVIEW);
  canvas.className = "map-preview";
  canvas.setAttribute("aria-hidden", "true");
  return canvas;
}
