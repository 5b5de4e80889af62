/** Where a map's cells lie in the coordinates of its file. */

export type Point = [x: number, y: number];

export interface MapFrame {
  /** The top left one. */
  corner: Point;
  cell: number;
  y_up: boolean;
  /** Whether the coordinates are metres, and not the file's cells. */
  scaled: boolean;
  town: boolean;
  /** The longitude and latitude of (0, 0), and the metres in a degree of each. */
  anchor?: Point;
  degree?: Point;
}

export const PLAIN_FRAME: MapFrame = {
  corner: [0, 0],
  cell: 1,
  y_up: false,
  scaled: false,
  town: false,
};

export function toCells({ corner, cell, y_up }: MapFrame, [x, y]: Point): Point {
  return [(x - corner[0]) / cell, (y_up ? corner[1] - y : y - corner[1]) / cell];
}

export function fromCells({ corner, cell, y_up }: MapFrame, [column, row]: Point): Point {
  return [corner[0] + column * cell, corner[1] + (y_up ? -row : row) * cell];
}

interface Mapped {
  map: { width: number; frame?: MapFrame } | null;
  layout: { cell: number };
}

/** A place in the world as its map's file would give it, if that has coordinates of its own. */
export function positionInFile({ map, layout }: Mapped, x: number, y: number): string | undefined {
  if (!map?.frame?.scaled) return undefined;
  const { anchor, degree } = map.frame;
  const [east, north] = fromCells(map.frame, [x / layout.cell, y / layout.cell]);
  if (!anchor || !degree) return `${east.toFixed(2)}, ${north.toFixed(2)}`;
  const say = (degrees: number, plus: string, minus: string) =>
    `${Math.abs(degrees).toFixed(5)}° ${degrees < 0 ? minus : plus}`;
  return `${say(anchor[1] + north / degree[1], "N", "S")}, ${say(anchor[0] + east / degree[0], "E", "W")}`;
}
