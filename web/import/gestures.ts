/** What dragging over the map does with each tool. */

import { type Area, ROLE_COLOURS, type Role } from "../maps/areas.ts";
import type { Point } from "../maps/frame.ts";
import type { Rect } from "../protocol.ts";
import { clamp } from "../ui/numbers.ts";
import { unusedName } from "./building.ts";
import type { Draft } from "./draft.ts";
import type { Stroke } from "./picture.ts";

export type Tool = "pick" | "measure" | "crop" | "erase" | "wall" | "stairs" | "align" | Role;

/** In pixels of the screen. */
export const ERASER = 22;
const WALL_WIDTH = 3;
/** In metres. */
const STAIR_WIDTH = 1.2;
const SHORTEST_DRAG = 4;
/** An exit whose box is this many times as long as it is wide was meant as a line. */
const SLENDER = 4;

/** The points are on the sheet, on which a pixel of the screen is `pixel` long. */
export interface Drag {
  tool: Tool;
  points: Point[];
  pixel: number;
}

export const isRole = (tool: Tool): tool is Role => tool in ROLE_COLOURS;
const drawsLine = (tool: Tool) =>
  ["measure", "wall", "line", "door", "stairs", "align"].includes(tool);

/** The first point and the last. A line that is all but level or upright is made so. */
export function endsOf({ tool, points }: Drag): [Point, Point] {
  const [x0, y0] = points[0] ?? [0, 0];
  const [x1, y1] = points.at(-1) ?? [0, 0];
  const snaps = (small: number, large: number) =>
    drawsLine(tool) && Math.abs(small) < 0.02 * Math.abs(large);
  return [
    [x0, y0],
    [snaps(x1 - x0, y1 - y0) ? x0 : x1, snaps(y1 - y0, x1 - x0) ? y0 : y1],
  ];
}

export function lengthOf(drag: Drag): number {
  const [[x0, y0], [x1, y1]] = endsOf(drag);
  return Math.hypot(x1 - x0, y1 - y0);
}

export const isClick = (drag: Drag) =>
  drag.tool !== "erase" && lengthOf(drag) < SHORTEST_DRAG * drag.pixel;

export function makesLine(tool: Tool, [[x0, y0], [x1, y1]]: [Point, Point]): boolean {
  const sides = [Math.abs(x1 - x0), Math.abs(y1 - y0)];
  return drawsLine(tool) || (tool === "exit" && Math.max(...sides) > SLENDER * Math.min(...sides));
}

function newArea(role: Role, [from, to]: [Point, Point], others: Area[]): Area {
  const name = unusedName(
    role,
    others.map(({ properties }) => properties.name),
  );
  const properties = { role, name, ...(role === "source" && { rate: 1 }) };
  const corners: Point[] = [from, [to[0], from[1]], to, [from[0], to[1]], from];
  return {
    properties,
    rings: [
      makesLine(role, [from, to])
        ? { form: "line", points: [from, to] }
        : { form: "outline", points: corners },
    ],
  };
}

function cropOf([[x0, y0], [x1, y1]]: [Point, Point], [, , width, height]: Rect): Rect | undefined {
  const within = (value: number, most: number) => Math.round(clamp(value, 0, most));
  const [left, right] = [within(Math.min(x0, x1), width), within(Math.max(x0, x1), width)];
  const [top, bottom] = [within(Math.min(y0, y1), height), within(Math.max(y0, y1), height)];
  return left < right && top < bottom ? [left, top, right, bottom] : undefined;
}

function strokeOf(drag: Drag, { settings }: Draft): Stroke {
  if (drag.tool === "erase")
    return { erases: true, width: ERASER * drag.pixel, points: drag.points };
  // Thick enough not to be taken for lettering, even on a slant.
  const width = Math.max(WALL_WIDTH * drag.pixel, 1.5 * settings.map_lines + 2);
  return { erases: false, width, points: endsOf(drag) };
}

/** Marks the draft with a finished drag. A measurement marks nothing. */
export function applyDrag(draft: Draft, drag: Drag, stairNames: string[]): void {
  const { picture } = draft.source;
  const { areas = [], strokes } = draft.markings;
  if (isRole(drag.tool)) {
    draft.mark({ areas: [...areas, newArea(drag.tool, endsOf(drag), areas)] });
  } else if (drag.tool === "stairs") {
    const [top, bottom] = endsOf(drag);
    const stair = { name: unusedName("stair", stairNames), top, bottom, width: STAIR_WIDTH };
    draft.mark({ stairs: [...draft.markings.stairs, stair] });
  } else if (drag.tool === "align") {
    const [from = [0, 0], to = [0, 0]] = [drag.points[0], drag.points.at(-1)];
    draft.mark({ shift: draft.toPlan([to[0] - from[0], to[1] - from[1]]) });
  } else if (picture && drag.tool === "crop") {
    draft.mark({ crop: cropOf(endsOf(drag), picture.whole) });
  } else if (picture && (drag.tool === "erase" || drag.tool === "wall")) {
    const stroke = strokeOf(drag, draft);
    picture.paint(stroke);
    draft.mark({ strokes: [...strokes, stroke] });
  }
}
