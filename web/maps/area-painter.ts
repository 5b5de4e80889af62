/** Draws areas as tinted outlines with their names. */

import { extent } from "d3";
import { legible } from "../ui/theme.ts";
import { Labels, LINE_HEIGHT } from "../world/labels.ts";
import { type Area, isLine, ROLE_COLOURS } from "./areas.ts";
import type { Point } from "./frame.ts";

/** The pixels that an area must span to be named. */
const SMALLEST_NAMED = 28;

export function paintAreas(
  context: CanvasRenderingContext2D,
  areas: Area[],
  toScreen: (point: Point) => Point,
  labels = new Labels(context),
): void {
  context.save();
  context.lineWidth = 1.5;
  for (const { properties, rings } of areas) {
    const colour = ROLE_COLOURS[properties.role];
    const outlines = rings.map(({ points }) => points.map(toScreen));
    context.beginPath();
    for (const points of outlines)
      for (const [i, [x, y]] of points.entries()) context[i ? "lineTo" : "moveTo"](x, y);
    context.strokeStyle = context.fillStyle = legible(colour);
    context.setLineDash(isLine(properties.role) ? [] : [5, 4]);
    context.stroke();
    context.globalAlpha = 0.1;
    if (!isLine(properties.role)) context.fill("evenodd");
    context.globalAlpha = 1;
    const [left = 0, right = 0] = extent(outlines.flat(), ([x]) => x);
    const [top = 0, bottom = 0] = extent(outlines.flat(), ([, y]) => y);
    const isTall = bottom - top > 2 * SMALLEST_NAMED && !isLine(properties.role);
    if (Math.max(right - left, bottom - top) < SMALLEST_NAMED) continue;
    const heights = isTall
      ? [top + 12, top + 12 + LINE_HEIGHT, bottom - 12]
      : [top - 9, bottom + 9];
    labels.write(properties.name, colour, ...heights.map((y): Point => [(left + right) / 2, y]));
  }
  context.restore();
}
