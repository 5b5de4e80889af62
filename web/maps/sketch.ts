/** A map being drawn: strokes of cells, which can be undone and redone. */

import { type CellMap, FREE } from "./cell-map.ts";

export type Cell = [column: number, row: number];
export type Tool = "brush" | "line" | "rectangle" | "erase";

export interface Pen {
  tool: Tool;
  /** The character to write. */
  ink: number;
  thickness: number;
}

/** The old value of each cell that a stroke changed, or the whole map that was replaced. */
type Change = Map<number, number> | CellMap;

const MOST_UNDOS = 100;

export class Sketch {
  private readonly undos: Change[] = [];
  private readonly redos: Change[] = [];
  private stroke: { pen: Pen; start: Cell; last: Cell; old: Map<number, number> } | undefined;

  /** Counts the changes, undoing included. */
  revision = 0;

  constructor(public map: CellMap) {}

  get isDrawing(): boolean {
    return this.stroke !== undefined;
  }

  get canUndo(): boolean {
    return this.undos.length > 0;
  }

  get canRedo(): boolean {
    return this.redos.length > 0;
  }

  begin(pen: Pen, at: Cell): void {
    this.end();
    this.stroke = { pen, start: at, last: at, old: new Map() };
    this.extend(at);
  }

  extend(to: Cell): void {
    const { stroke } = this;
    if (!stroke) return;
    const { pen, start } = stroke;
    if (pen.tool === "line" || pen.tool === "rectangle") {
      this.swap(stroke.old);
      stroke.old.clear();
    }
    if (pen.tool === "rectangle") {
      for (const corner of [
        [start[0], to[1]],
        [to[0], start[1]],
      ] as Cell[]) {
        this.line(start, corner);
        this.line(corner, to);
      }
    } else {
      this.line(pen.tool === "line" ? start : stroke.last, to);
    }
    stroke.last = to;
  }

  end(): void {
    if (this.stroke?.old.size) this.record(this.stroke.old);
    this.stroke = undefined;
  }

  /** Takes back the stroke under way. */
  abandon(): void {
    if (this.stroke) this.swap(this.stroke.old);
    this.stroke = undefined;
  }

  replace(map: CellMap): void {
    this.end();
    this.record(this.swap(map));
  }

  undo(): void {
    this.end();
    const change = this.undos.pop();
    if (change) this.redos.push(this.swap(change));
    if (change) this.revision++;
  }

  redo(): void {
    this.end();
    const change = this.redos.pop();
    if (change) this.undos.push(this.swap(change));
    if (change) this.revision++;
  }

  private record(change: Change): void {
    this.revision++;
    this.undos.push(change);
    if (this.undos.length > MOST_UNDOS) this.undos.shift();
    this.redos.length = 0;
  }

  /** Applies a change, and returns the one that reverses it. */
  private swap(change: Change): Change {
    const { map } = this;
    if (!(change instanceof Map)) {
      this.map = change;
      return map;
    }
    const reverse = new Map<number, number>();
    for (const [index, value] of change) {
      reverse.set(index, map.cells[index] ?? FREE);
      map.cells[index] = value;
    }
    return reverse;
  }

  private line([x0, y0]: Cell, [x1, y1]: Cell): void {
    const steps = Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1);
    for (let step = 0; step <= steps; step++) {
      this.dab(
        Math.round(x0 + ((x1 - x0) * step) / steps),
        Math.round(y0 + ((y1 - y0) * step) / steps),
      );
    }
  }

  private dab(column: number, row: number): void {
    if (!this.stroke) return;
    const { pen, old } = this.stroke;
    const { width, height, cells } = this.map;
    const ink = pen.tool === "erase" ? FREE : pen.ink;
    const [left, top] = nibCorner([column, row], pen.thickness);
    for (let y = Math.max(0, top); y < Math.min(height, top + pen.thickness); y++) {
      for (let x = Math.max(0, left); x < Math.min(width, left + pen.thickness); x++) {
        const index = y * width + x;
        if (cells[index] === ink) continue;
        old.set(index, cells[index] ?? FREE);
        cells[index] = ink;
      }
    }
  }
}

/** The first cell of the square that the pen covers. */
export function nibCorner([column, row]: Cell, thickness: number): Cell {
  const back = (thickness - 1) >> 1;
  return [column - back, row - back];
}
