/** What a storey's sheet shows of the building: the walls below it, and the stairs that meet it. */

import type { ZoomTransform } from "d3";
import type { Point } from "../maps/frame.ts";
import { MapPainter } from "../maps/map-painter.ts";
import { type Building, endsOfStair } from "./building.ts";
import type { Draft, Reading } from "./draft.ts";

const BELOW = { edge: "#c2185b80", core: "#00000000" };
const STAIR = "#6a3fb5";
/** In metres. */
const TREAD = 0.28;

const painters = new WeakMap<Reading, MapPainter>();

function paintWallsOf(
  context: CanvasRenderingContext2D,
  { reading, toPlan }: Draft,
  toScreen: (inPlan: Point) => Point,
): void {
  if (!reading) return;
  const painter = painters.get(reading) ?? new MapPainter(reading.map, new Map(), BELOW);
  painters.set(reading, painter);
  const [x, y] = toScreen(toPlan([reading.box[0], reading.box[1]]));
  const [right] = toScreen(toPlan([reading.box[2], reading.box[3]]));
  const { clientWidth, clientHeight } = context.canvas;
  painter.paint(
    context,
    { x, y, cell: (right - x) / reading.map.width },
    clientWidth,
    clientHeight,
  );
}

/** Each flight as its treads, with a word at the end that lies on the storey that is shown. */
function paintStairsOf(
  context: CanvasRenderingContext2D,
  { markings, metres = 1, toPlan }: Draft,
  toScreen: (inPlan: Point) => Point,
  way: "down" | "up",
): void {
  for (const stair of markings.stairs) {
    const [head = [], foot = []] = endsOfStair(stair, metres).map((line) => line.map(toPlan));
    const run = Math.hypot(stair.top[0] - stair.bottom[0], stair.top[1] - stair.bottom[1]) * metres;
    const treads = Math.min(Math.ceil(run / TREAD), 100);
    const onSide = (side: number, share: number): Point => {
      const [[x0, y0], [x1, y1]] = [head[side] ?? [0, 0], foot[side] ?? [0, 0]];
      return toScreen([x0 + share * (x1 - x0), y0 + share * (y1 - y0)]);
    };
    context.beginPath();
    for (let i = 0; i <= treads; i++) {
      context.moveTo(...onSide(0, i / treads));
      context.lineTo(...onSide(1, i / treads));
    }
    for (const side of [0, 1]) {
      context.moveTo(...onSide(side, 0));
      context.lineTo(...onSide(side, 1));
    }
    Object.assign(context, { strokeStyle: STAIR, fillStyle: STAIR, lineWidth: 1.5 });
    context.stroke();
    const at = toScreen(toPlan(way === "down" ? stair.top : stair.bottom));
    Object.assign(context, { strokeStyle: "white", lineWidth: 4 });
    context.strokeText(way, ...at);
    context.fillText(way, ...at);
  }
}

export function paintBuilding(
  context: CanvasRenderingContext2D,
  building: Building,
  draft: Draft,
  view: ZoomTransform,
): void {
  if (!draft.metres) return;
  const toScreen = (inPlan: Point) => view.apply(draft.fromPlan(inPlan));
  const [below, above] = [building.neighbour(draft, -1), building.neighbour(draft, 1)];
  if (below?.metres) paintWallsOf(context, below, toScreen);
  context.save();
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  context.font = "600 11px system-ui, sans-serif";
  if (below) paintStairsOf(context, draft, toScreen, "down");
  if (above) paintStairsOf(context, above, toScreen, "up");
  context.restore();
}
