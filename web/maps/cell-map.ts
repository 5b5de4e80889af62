/** An obstacle map, a byte a cell: the character that the text format gives it. */

import { decodeBase64 } from "../base64.ts";
import type { PackedMap } from "../protocol.ts";
import type { Area } from "./areas.ts";
import type { MapFrame, Point } from "./frame.ts";

/** A storey or a flight of stairs. The map holds them all side by side. */
export interface Sheet {
  name: string;
  box: [column: number, row: number, width: number, height: number];
  /** Takes a point of the building's file to the map's frame. */
  shift?: Point;
}

interface Building {
  storeys?: (Sheet & { elevation: number })[];
  stairs?: (Sheet & { lower: string; upper: string; foot: Point[]; head: Point[] })[];
}

declare module "../protocol.ts" {
  interface PackedMap extends Building {
    frame?: MapFrame;
    areas?: Area[];
  }
}

export const WALL = "#".charCodeAt(0);
export const FREE = ".".charCodeAt(0);

export interface CellMap extends Building {
  width: number;
  height: number;
  cells: Uint8Array;
  /** Of a map with a scale or areas. */
  frame?: MapFrame;
  areas?: Area[];
}

export function emptyMap(width: number, height: number): CellMap {
  return { width, height, cells: new Uint8Array(width * height).fill(FREE) };
}

export function unpackMap({ width, height, walls, marks, ...rest }: PackedMap): CellMap {
  const map = { ...emptyMap(width, height), ...rest };
  const bits = decodeBase64(walls);
  for (let i = 0; i < map.cells.length; i++) {
    if (((bits[i >> 3] ?? 0) >> (i & 7)) & 1) map.cells[i] = WALL;
  }
  for (const [letter, cells] of Object.entries(marks)) {
    for (const cell of cells) map.cells[cell] = letter.charCodeAt(0);
  }
  return map;
}

/** A copy that is cut or padded at the right and the bottom. */
export function resizedMap(map: CellMap, width: number, height: number): CellMap {
  const resized = { ...map, ...emptyMap(width, height) };
  for (let row = 0; row < Math.min(height, map.height); row++) {
    const start = row * map.width;
    resized.cells.set(map.cells.subarray(start, start + Math.min(width, map.width)), row * width);
  }
  return resized;
}

export function mapText({ width, height, cells }: CellMap): string {
  const decoder = new TextDecoder();
  const row = (index: number) => decoder.decode(cells.subarray(index * width, (index + 1) * width));
  return Array.from({ length: height }, (_, index) => `${row(index)}\n`).join("");
}

/** All outside the map is wall. */
export function isWall(map: CellMap, column: number, row: number): boolean {
  if (column < 0 || row < 0 || column >= map.width || row >= map.height) return true;
  return map.cells[row * map.width + column] === WALL;
}

/** Whether a segment, measured in cells, enters no wall. */
export function isClear(map: CellMap, x0: number, y0: number, x1: number, y1: number): boolean {
  let column = Math.floor(x0);
  let row = Math.floor(y0);
  let across = Math.abs(Math.floor(x1) - column);
  let down = Math.abs(Math.floor(y1) - row);
  const width = Math.abs(x1 - x0);
  const height = Math.abs(y1 - y0);
  // The shares of the segment at which it meets the next upright and level grid lines.
  let nextX = (x1 > x0 ? column + 1 - x0 : x0 - column) / width;
  let nextY = (y1 > y0 ? row + 1 - y0 : y0 - row) / height;
  while (!isWall(map, column, row)) {
    if (across + down === 0) return true;
    if (down === 0 || (across > 0 && nextX < nextY)) {
      column += Math.sign(x1 - x0);
      nextX += 1 / width;
      across--;
    } else {
      row += Math.sign(y1 - y0);
      nextY += 1 / height;
      down--;
    }
  }
  return false;
}
