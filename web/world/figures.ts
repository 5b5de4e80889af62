/** Draws what a selected agent senses and plans, and the model's scenery. */

import type { Point } from "../maps/frame.ts";
import type { Detail, Figure } from "../protocol.ts";
import type { Selected } from "../state.ts";
import { legible, token } from "../ui/theme.ts";
import type { Labels } from "./labels.ts";
import { projected } from "./lens.ts";
import type { Motion, Mover } from "./motion.ts";
import { clipToWorld, drawLabel, type Scene, strokeCircle } from "./scene.ts";
import type { Snapshot } from "./snapshot.ts";
import { periods, shortest } from "./space.ts";

interface Pen {
  context: CanvasRenderingContext2D;
  colour: string;
  /** Pixels to a world unit. */
  scale: number;
  /** The agent that lines start from. */
  from: Point;
  /** The height on the screen that the labels of rings lean towards, to stay in sight. */
  middle: number;
}

/** A model's vectors have their own units, so the longest is drawn at this many pixels. */
const LONGEST_ARROW = 64;
const SHORTEST_ARROW = 6;

function line({ context }: Pen, from: Point, to: Point): void {
  context.beginPath();
  context.moveTo(...from);
  context.lineTo(...to);
  context.stroke();
}

function style({ context }: Pen, width: number, opacity: number, dashes: number[] = []): void {
  context.lineWidth = width;
  context.globalAlpha = opacity;
  context.setLineDash(dashes);
}

function label(pen: Pen, text: string | undefined, x: number, y: number): void {
  pen.context.globalAlpha = 1;
  if (text) drawLabel(pen.context, text, x, y, pen.colour);
}

function drawRing(pen: Pen, figure: Figure, [x, y]: Point): void {
  const radius = (figure.radius ?? 0) * pen.scale;
  if (!Number.isFinite(radius)) return;
  style(pen, 1, 0.6, radius > 24 && radius < 4000 ? [4, 4] : []);
  strokeCircle(pen.context, x, y, radius);
  pen.context.globalAlpha = 0.035;
  pen.context.fill();
  if (radius > 24) label(pen, figure.label, x, y + (y < pen.middle ? radius : -radius));
}

function drawTarget(pen: Pen, figure: Figure, [x, y]: Point): void {
  style(pen, 1.8, 0.95);
  line(pen, pen.from, [x, y]);
  strokeCircle(pen.context, x, y, 9);
  for (const [across, down] of [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ] as const) {
    line(pen, [x + 9 * across, y + 9 * down], [x + 13 * across, y + 13 * down]);
  }
  label(pen, figure.label, x, y + 22);
}

function drawPlace(pen: Pen, figure: Figure, [x, y]: Point): void {
  style(pen, 1.4, 0.9);
  pen.context.stroke(new Path2D(`M${x} ${y - 10}l10 10-10 10-10-10z`));
  label(pen, figure.label, x, y - 18);
}

function drawArrow(pen: Pen, figure: Figure, [x, y]: Point): void {
  const angle = Math.atan2(y - pen.from[1], x - pen.from[0]);
  const beyond = (distance: number, turn: number): Point => [
    x + distance * Math.cos(angle + turn),
    y + distance * Math.sin(angle + turn),
  ];
  if (Math.hypot(x - pen.from[0], y - pen.from[1]) < SHORTEST_ARROW) return;
  style(pen, 1.8, 0.95);
  line(pen, pen.from, [x, y]);
  line(pen, [x, y], beyond(-7, 0.5));
  line(pen, [x, y], beyond(-7, -0.5));
  const [labelX, labelY] = beyond(12, 0);
  label(pen, figure.label, labelX + 2.6 * (figure.label?.length ?? 0) * Math.cos(angle), labelY);
}

function drawPath(pen: Pen, points: Point[]): void {
  style(pen, 2.2, 0.9, [1, 5]);
  pen.context.lineCap = "round";
  pen.context.stroke(new Path2D(`M${[pen.from, ...points].join("L")}`));
}

function drawFigures(pen: Pen, figures: Figure[], locate: (figure: Figure) => Point): void {
  const named = new Set<string | undefined>();
  pen.context.strokeStyle = pen.context.fillStyle = pen.colour;
  drawPath(pen, figures.filter(({ shape }) => shape === "path").map(locate));
  for (const original of figures) {
    const at = locate(original);
    // Ten places of one sort need only one label.
    const figure = named.has(original.label) ? { ...original, label: undefined } : original;
    named.add(original.label);
    if (figure.shape === "ring") drawRing(pen, figure, at);
    else if (figure.shape === "target") drawTarget(pen, figure, at);
    else if (figure.shape === "place") drawPlace(pen, figure, at);
    else if (figure.shape === "arrow") drawArrow(pen, figure, at);
    else if (figure.shape === "seen") {
      style(pen, 1, Math.min(0.42, 2 / Math.sqrt(figures.length)));
      line(pen, pen.from, at);
    }
  }
}

/** Rings are solid, and the points of a path are joined. */
export function paintScenery({ context, lens, world }: Scene, labels: Labels): void {
  const colour = token("--line-strong");
  const pen: Pen = { context, colour, scale: lens.scale, from: [0, 0], middle: 0 };
  const path = new Path2D();
  context.save();
  context.strokeStyle = colour;
  for (const figure of world.scenery) {
    const { screenX: x, screenY: y } = lens.project(figure.x, figure.y, figure.z ?? 0);
    if (figure.shape === "path") {
      path.lineTo(x, y);
    } else if (figure.shape === "ring") {
      style(pen, 2, 1);
      strokeCircle(context, x, y, (figure.radius ?? 0) * lens.scale);
    } else {
      drawPlace(pen, { ...figure, label: undefined }, [x, y]);
      // The world may reach to the top of the window.
      const spots = [y - 18, y + 18].filter((at) => at > 6).map((at): Point => [x, at]);
      if (figure.label) labels.write(figure.label, token("--text"), ...spots);
    }
  }
  style(pen, 2, 1);
  context.stroke(path);
  context.restore();
}

/** Paints selections. Figures that end on an agent move with it between snapshots. */
export class FigurePainter {
  constructor(
    private readonly scene: Scene,
    private readonly snapshot: Snapshot,
    private readonly motion: Motion,
  ) {}

  paint({ id, colour, detail, gone }: Selected): void {
    const { context, lens, world } = this.scene;
    const mover = this.motion.find(id);
    if (gone || !(mover || (detail && !world.model.spaceless))) return;
    const [x, y, z] = mover ? [mover.x, mover.y, mover.z] : (detail?.position ?? [0, 0, 0]);
    const { screenX, screenY } = lens.project(x, y, z);
    const pen: Pen = {
      context,
      colour: legible(colour),
      scale: lens.scale,
      from: [screenX, screenY],
      middle: lens.height / 2,
    };

    for (const shift of detail ? this.images() : []) {
      context.save();
      if (!world.model.three_dimensional) clipToWorld(this.scene);
      context.translate(...shift);
      if (detail) drawFigures(pen, detail.figures, this.locator(pen, detail, mover));
      context.restore();
    }
    paintHalo(context, screenX, screenY, mover?.screenRadius ?? 3, colour);
  }

  /** In a flat periodic world, what leaves by one edge comes back by the other. */
  private images(): Point[] {
    const { lens, world } = this.scene;
    const [width, height] = periods(world);
    if (!width || world.model.three_dimensional) return [[0, 0]];
    return [-1, 0, 1].flatMap((x) =>
      [-1, 0, 1].map((y): Point => [x * width * lens.scale, y * height * lens.scale]),
    );
  }

  /** How far an agent as shown trails behind the snapshot. */
  private lag(mover: Mover | undefined): [number, number, number] {
    if (!mover) return [0, 0, 0];
    const [width, height] = periods(this.scene.world);
    const { agent } = mover;
    return [
      shortest(mover.x - agent.x, width),
      shortest(mover.y - agent.y, height),
      mover.z - agent.z,
    ];
  }

  private locator(pen: Pen, detail: Detail, self: Mover | undefined): (figure: Figure) => Point {
    const [ownX, ownY, ownZ] = this.lag(self);
    const [x, y, z] = detail.position;
    const arrows = detail.figures.filter(({ shape }) => shape === "arrow");
    const longest = Math.max(...arrows.map((arrow) => Math.hypot(arrow.x, arrow.y, arrow.z ?? 0)));
    const stretch = LONGEST_ARROW / (longest || 1) / pen.scale;
    const fromSelf = (across: number, down: number, up: number): Point => {
      const offset = this.scene.lens.projectOffset(across, down, up, projected());
      return [pen.from[0] + offset.screenX, pen.from[1] + offset.screenY];
    };
    return (figure) => {
      const height = figure.z ?? 0;
      if (figure.shape === "arrow")
        return fromSelf(stretch * figure.x, stretch * figure.y, stretch * height);
      const fixed = figure.shape === "path" || figure.shape === "place";
      const [lagX, lagY, lagZ] = this.lag(
        fixed ? undefined : this.motion.find(this.snapshot.agentAt(figure)?.id),
      );
      return fromSelf(
        figure.x + lagX - x - ownX,
        figure.y + lagY - y - ownY,
        height + lagZ - z - ownZ,
      );
    };
  }
}

/** The ring that marks an agent as selected, or as the one that a click would take. */
export function paintHalo(
  context: CanvasRenderingContext2D,
  x: number,
  y: number,
  radius: number,
  colour: string,
): void {
  context.save();
  context.strokeStyle = legible(colour);
  context.lineWidth = 2;
  strokeCircle(context, x, y, 1.4 * radius + 4);
  context.restore();
}
