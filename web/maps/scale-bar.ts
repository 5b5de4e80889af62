/** A bar of a round length, which tells how large things are. */

import { token } from "../ui/theme.ts";
import { drawLabel } from "../world/scene.ts";

const LONGEST = 120;

/** From (x, y) to the right. */
export function paintScaleBar(
  context: CanvasRenderingContext2D,
  [x, y]: [number, number],
  pixelsPerUnit: number,
  unit: string,
): void {
  const most = LONGEST / pixelsPerUnit;
  if (!(most > 0 && most < Infinity)) return;
  const decade = 10 ** Math.floor(Math.log10(most));
  const length = Number(
    (([5, 2].find((step) => step * decade <= most) ?? 1) * decade).toPrecision(1),
  );
  const end = x + length * pixelsPerUnit;
  context.save();
  context.beginPath();
  for (const [across, down] of [
    [x, y - 5],
    [x, y],
    [end, y],
    [end, y - 5],
  ] as const)
    context.lineTo(across, down);
  for (const [colour, width] of [
    [token("--floor"), 5],
    [token("--text"), 1.5],
  ] as const) {
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.stroke();
  }
  context.restore();
  const text = unit === "m" && length >= 1000 ? `${length / 1000} km` : `${length} ${unit}`;
  drawLabel(context, text, (x + end) / 2, y - 11, token("--text"));
}
