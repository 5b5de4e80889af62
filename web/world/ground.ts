/** All that lies beneath the agents. It has its own canvas, redrawn only when it changes. */

import { tickStep } from "d3";
import { paintTiles } from "../engine/loads.ts";
import { paintAreas } from "../maps/area-painter.ts";
import { hasBackdrop, paintBackdrop } from "../maps/backdrop.ts";
import { PLAIN_FRAME, type Point, toCells } from "../maps/frame.ts";
import { MapPainter } from "../maps/map-painter.ts";
import { paintScaleBar } from "../maps/scale-bar.ts";
import { paintStoreys } from "../maps/storeys.ts";
import type { Dots, Figure, Rect } from "../protocol.ts";
import { byId } from "../ui/dom.ts";
import { legible, token } from "../ui/theme.ts";
import { DotPainter, dotsBox } from "./dots.ts";
import { paintScenery } from "./figures.ts";
import { GridPainter } from "./heat.ts";
import { Labels } from "./labels.ts";
import { projected } from "./lens.ts";
import { PatchPainter, shownPatches } from "./patches.ts";
import { clipTo, clipToWorld, type Scene, worldBox } from "./scene.ts";
import { paintTankBottom, tankOf } from "./tank.ts";
import { paintBorders, paintLoads, paintViewer } from "./tiles.ts";
import { Underlay } from "./underlay.ts";
import type { World } from "./world.ts";

/** The pixels round a world of dots that its labels and its scale may take. */
const MARGIN = 60;

function paintFloor(scene: Scene): void {
  const { context, world } = scene;
  const [left, top, width, height] = worldBox(scene);
  context.save();
  context.fillStyle = token("--floor");
  context.fillRect(left, top, width, height);
  // A dashed edge is one that agents pass through.
  context.setLineDash(world.model.periodic ? [5, 5] : []);
  context.strokeStyle = token("--line-control");
  context.strokeRect(
    Math.round(left) - 0.5,
    Math.round(top) - 0.5,
    Math.round(width) + 1,
    Math.round(height) + 1,
  );
  context.restore();
}

/** A ring that all but fills a world without a map is its true edge. */
function arenaOf({ map, scenery, layout }: World): Figure | undefined {
  const isEdge = ({ shape, radius = 0 }: Figure) => shape === "ring" && radius > 0.4 * layout.width;
  return map ? undefined : scenery.find(isEdge);
}

function isFloorPlain({ world, layers }: Scene): boolean {
  return !(
    layers.heat ||
    shownPatches(world, layers).length > 0 ||
    hasBackdrop() ||
    arenaOf(world)
  );
}

function paintArena({ context, lens }: Scene, { x, y, radius = 0 }: Figure): void {
  const { screenX, screenY } = lens.project(x, y, 0);
  context.beginPath();
  context.arc(screenX, screenY, radius * lens.scale, 0, 2 * Math.PI);
  context.fillStyle = token("--floor");
  context.fill();
}

function paintBase(scene: Scene): void {
  const arena = arenaOf(scene.world);
  if (arena) paintArena(scene, arena);
  else paintFloor(scene);
}

/** In three dimensions, a round patch of fixed grid below the group shows its tilt and travel. */
function paintGridBelow({ context, lens }: Scene): void {
  const { focus, extent } = lens;
  const radius = 1.25 * extent;
  const step = tickStep(0, radius, 5);
  const end = projected();
  const to = (x: number, y: number) => {
    lens.projectOffset(x, y, -0.8 * extent, end);
    return [lens.x + end.screenX, lens.y + end.screenY] as const;
  };
  context.beginPath();
  for (let angle = 0; angle < 64; angle++) {
    context.lineTo(
      ...to(radius * Math.cos((angle * Math.PI) / 32), radius * Math.sin((angle * Math.PI) / 32)),
    );
  }
  context.closePath();
  context.fillStyle = token("--floor");
  context.fill();
  for (const [axis, origin] of [focus.x, focus.y].entries()) {
    for (let at = Math.ceil((origin - radius) / step) * step - origin; at < radius; at += step) {
      const half = Math.sqrt(Math.max(0, radius ** 2 - at ** 2));
      context.moveTo(...(axis ? to(-half, at) : to(at, -half)));
      context.lineTo(...(axis ? to(half, at) : to(at, half)));
    }
  }
  context.strokeStyle = token("--line");
  context.stroke();
}

function paintMapAreas({ context, lens, world: { map, layout } }: Scene, labels: Labels): void {
  const cell = layout.cell * lens.scale;
  const toScreen = (point: Point): Point => {
    const [column, row] = toCells(map?.frame ?? PLAIN_FRAME, point);
    return [lens.x + column * cell, lens.y + row * cell];
  };
  paintAreas(context, map?.areas ?? [], toScreen, labels);
}

/** Under the world's left corner, or as near to that as the panels and the window allow. */
function paintScale(scene: Scene): void {
  const { model, map } = scene.world;
  const unit = model.length_unit ?? (map?.frame ? "m" : undefined);
  if (!unit) return;
  const [left, top, , height] = worldBox(scene);
  const clearing = byId("clearing").getBoundingClientRect();
  const x = Math.min(Math.max(left, clearing.left) + 8, clearing.right - 130);
  const y = Math.max(Math.min(top + height + 26, clearing.bottom - 8), clearing.top + 20);
  paintScaleBar(scene.context, [x, y], scene.lens.scale, unit);
}

function union(a: Rect, b: Rect): Rect {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

function stripsBetween([left, top, right, bottom]: Rect, hole: Rect): Rect[] {
  return [
    [left, top, right, hole[1]],
    [left, hole[3], right, bottom],
    [left, hole[1], hole[0], hole[3]],
    [hole[2], hole[1], right, hole[3]],
  ];
}

export class GroundPainter {
  private readonly walls: MapPainter | undefined;
  private readonly patches = new PatchPainter();
  private readonly heat = new GridPainter();
  private readonly density = new GridPainter();
  private readonly dots = new DotPainter();
  private readonly underlay = new Underlay((scene) => this.paintBeneath(scene));
  /** The box that holds all of the last drawing, if that is known. */
  private painted: Rect | undefined;
  private view: string | undefined;

  constructor({ map, model }: World) {
    const landmarks = new Map(
      model.landmarks.map(({ mark, colour }) => [mark.charCodeAt(0), legible(colour)]),
    );
    this.walls = map ? new MapPainter(map, landmarks) : undefined;
  }

  paint(scene: Scene): void {
    const { context, lens, world, frame } = scene;
    if (frame?.dots && !world.model.three_dimensional && !world.model.spaceless) {
      this.paintWithDots(scene, frame.dots);
      return;
    }
    this.painted = undefined;
    context.clearRect(0, 0, lens.width, lens.height);
    if (world.model.spaceless) return;
    if (world.model.three_dimensional) {
      const tank = tankOf(world);
      if (tank) paintTankBottom(scene, tank);
      else paintGridBelow(scene);
    } else this.paintBeneath(scene);
    this.paintAbove(scene);
  }

  /**
   * Dots leave no time to spare without a GPU. So no pixel is painted that they will replace, and
   * none far from the world, which the browser would have to lay over the page again.
   */
  private paintWithDots(scene: Scene, dots: Dots): void {
    const { context, lens, ratio } = scene;
    const [x, y, width, height] = worldBox(scene);
    const own: Rect = [x - MARGIN, y - MARGIN, x + width + MARGIN, y + height + MARGIN];
    const last = this.painted ?? [0, 0, lens.width, lens.height];
    const hole = dotsBox(scene, dots).map((edge) => edge / ratio) as Rect;
    for (const strip of stripsBetween(union(own, last), hole)) {
      context.save();
      clipTo(scene, strip);
      context.clearRect(0, 0, lens.width + 1, lens.height + 1);
      paintBase(scene);
      context.restore();
    }
    this.dots.paint(scene, dots, isFloorPlain(scene) ? undefined : this.underlay);
    context.save();
    clipTo(scene, own);
    this.paintAbove(scene);
    context.restore();
    this.painted = own;
  }

  private paintAbove(scene: Scene): void {
    const { context, world } = scene;
    if (!world.model.three_dimensional) {
      this.paintLayers(scene);
      paintScale(scene);
    }
    // The scenery's labels go first, since the metrics are named after them.
    const labels = new Labels(context);
    paintScenery(scene, labels);
    paintStoreys(scene, labels);
    if (!world.model.three_dimensional) paintMapAreas(scene, labels);
  }

  /** All that lies beneath the agents of a flat world. */
  private paintBeneath(scene: Scene): void {
    const { context, layers } = scene;
    paintBase(scene);
    paintBackdrop(scene);
    context.save();
    clipToWorld(scene);
    this.patches.paint(scene);
    if (layers.heat) this.heat.paintHeat(scene, layers.heat);
    context.restore();
  }

  private paintLayers(scene: Scene): void {
    const { context, lens, world, frame, layers } = scene;
    context.save();
    clipToWorld(scene);
    if (frame?.agents === null && !frame.dots && (!layers.heat || layers.heat.layer === "arrival"))
      this.density.paintDensity(scene);
    const placement = { x: lens.x, y: lens.y, cell: world.layout.cell * lens.scale };
    // A pixel with any wall in it is drawn as wall, which from afar would hide a town's people.
    const opacity = frame?.agents === null && placement.cell < 1 ? 0.5 : 1;
    // Among dots there is time to smooth the walls only while the view rests.
    const view = `${[lens.x, lens.y, lens.scale]}`;
    const smooth = !frame?.dots || view === (this.view ?? view);
    this.view = view;
    this.walls?.paint(context, placement, lens.width, lens.height, {
      opacity,
      smooth,
    });
    // From so far off, the borders would be a mesh over the crowd.
    if ((layers.borders && frame?.agents !== null) || layers.heat?.layer === "tiles")
      paintBorders(scene);
    if (layers.engine) paintTiles(scene, layers.engine, scene.chosen);
    if (layers.viewer) paintViewer(scene, layers.viewer);
    context.restore();
    paintLoads(scene);
  }
}
