/** The import step's canvas: the reading laid over the original, and the drags made on it. */

import * as d3 from "d3";
import { paintAreas } from "../maps/area-painter.ts";
import type { Point } from "../maps/frame.ts";
import { MapPainter } from "../maps/map-painter.ts";
import { paintScaleBar } from "../maps/scale-bar.ts";
import { ZoomCanvas } from "../maps/zoom-canvas.ts";
import type { Rect } from "../protocol.ts";
import { byId } from "../ui/dom.ts";
import type { Building } from "./building.ts";
import type { Draft, Reading } from "./draft.ts";
import { type Drag, ERASER, endsOf, makesLine, type Tool } from "./gestures.ts";
import { ASKED, CHOSEN, paintOpenings } from "./openings.ts";
import { paintBuilding } from "./storey-painter.ts";

const MARGIN = 16;

/** The original is shown as on paper in either theme, so these do not follow it. */
const PAPER = {
  floor: "#ffffff",
  wall: "#1c5fb8",
  sealed: "#ff5c4d",
  cramped: "#ffc400",
  drag: "#d9480f",
};

export class LightTable {
  tool: Tool = "measure";
  /** The last length that was dragged along. */
  measured: Drag | undefined;
  building: Building | undefined;
  private draft: Draft | undefined;
  private painters: { of: Reading; layers: (MapPainter | undefined)[] } | undefined;
  private drag: Drag | undefined;
  private readonly canvas = byId<HTMLCanvasElement>("import-canvas");
  private readonly view = new ZoomCanvas(
    this.canvas,
    (context) => this.draft && this.draw(context, this.draft),
    () => this.fit(),
  );

  constructor(private readonly onDrag: (drag: Drag) => void) {
    d3.select(this.canvas)
      .on("pointerdown", (event) => this.press(event))
      .on("pointermove", (event) => this.move(event))
      .on("pointerup", () => this.lift(true))
      .on("pointercancel", () => this.lift(false));
  }

  show(draft: Draft): void {
    if (draft !== this.draft) this.measured = undefined;
    this.draft = draft;
    this.fit();
  }

  redraw(): void {
    this.view.redraw();
  }

  private fit(): void {
    const box = this.draft?.crop ?? this.draft?.reading?.box;
    if (box)
      this.view.fit(box, MARGIN, (scale) => this.view.zoom.scaleExtent([scale / 8, 60 * scale]));
  }

  private pointOf(event: PointerEvent): Point {
    return d3.zoomTransform(this.canvas).invert(d3.pointer(event));
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    const pixel = 1 / d3.zoomTransform(this.canvas).k;
    // A second finger means a pinch.
    this.drag = event.isPrimary
      ? { tool: this.tool, points: [this.pointOf(event)], pixel }
      : undefined;
    this.canvas.setPointerCapture(event.pointerId);
    this.redraw();
  }

  private move(event: PointerEvent): void {
    if (!this.drag || !event.isPrimary) return;
    this.drag.points.push(this.pointOf(event));
    this.redraw();
  }

  private lift(counts: boolean): void {
    const { drag } = this;
    this.drag = undefined;
    if (drag && counts) this.onDrag(drag);
    this.redraw();
  }

  private onScreen([left, top, right, bottom]: Rect): Rect {
    const { x, y, k } = d3.zoomTransform(this.canvas);
    return [x + left * k, y + top * k, (right - left) * k, (bottom - top) * k];
  }

  private draw(context: CanvasRenderingContext2D, draft: Draft): void {
    const { clientHeight: height } = this.canvas;
    const view = d3.zoomTransform(this.canvas);
    const { reading, source, markings } = draft;
    context.fillStyle = PAPER.floor;
    const kept = draft.crop ?? reading?.box;
    if (kept) context.fillRect(...this.onScreen(kept));
    if (source.picture) {
      context.globalAlpha = 0.4;
      context.imageSmoothingQuality = "high";
      context.imageSmoothingEnabled = view.k < 2;
      context.drawImage(source.picture.canvas, ...this.onScreen(source.picture.whole));
      context.globalAlpha = 1;
    }
    if (reading) this.drawReading(context, reading, draft);
    if (this.building) paintBuilding(context, this.building, draft, view);
    paintAreas(context, markings.areas ?? [], (point) => view.apply(point));
    paintOpenings(context, draft.reading?.openings ?? [], draft.exitNumbers, view);
    for (const drag of [this.measured, this.drag])
      if (drag && drag.tool !== "pick") this.drawDrag(context, drag);
    if (reading && (draft.unit || reading.map.frame?.scaled))
      paintScaleBar(context, [MARGIN, height - 10], view.k / reading.unit, "m");
  }

  private drawReading(context: CanvasRenderingContext2D, reading: Reading, draft: Draft): void {
    const { map, sealed, cramped, box } = reading;
    if (this.painters?.of !== reading) {
      const exits = new Map([["E".charCodeAt(0), draft.isGuessed ? ASKED : CHOSEN]]);
      const walls = new MapPainter(map, exits, { edge: PAPER.wall, core: `${PAPER.wall}38` });
      const tint = (floor: Reading["sealed"], colour: string) =>
        floor && new MapPainter(floor, new Map(), { edge: `${colour}55`, core: `${colour}55` });
      const layers = [tint(sealed, PAPER.sealed), tint(cramped, PAPER.cramped), walls];
      this.painters = { of: reading, layers };
    }
    const [x, y, width] = this.onScreen(box);
    const { clientWidth, clientHeight } = this.canvas;
    for (const painter of this.painters.layers)
      painter?.paint(context, { x, y, cell: width / map.width }, clientWidth, clientHeight);
  }

  private drawDrag(context: CanvasRenderingContext2D, drag: Drag): void {
    const view = d3.zoomTransform(this.canvas);
    const [from, to] = endsOf(drag);
    const erases = drag.tool === "erase";
    context.save();
    context.strokeStyle = context.fillStyle = PAPER.drag;
    Object.assign(context, { lineWidth: erases ? ERASER : 2, lineCap: "round", lineJoin: "round" });
    context.globalAlpha = erases ? 0.4 : 1;
    context.beginPath();
    if (erases || makesLine(drag.tool, [from, to]))
      for (const point of erases ? [from, ...drag.points] : [from, to])
        context.lineTo(...view.apply(point));
    else context.rect(...this.onScreen([...from, ...to]));
    context.stroke();
    if (drag.tool === "measure")
      for (const [x, y] of [view.apply(from), view.apply(to)]) context.fillRect(x - 3, y - 3, 6, 6);
    context.restore();
  }
}
