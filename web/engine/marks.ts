/** Draws over the agents what they asked of the tiles, and what the tiles answered. */

import { rollup } from "d3";
import { formatNumber } from "../chart/format.ts";
import type { Frame } from "../protocol.ts";
import { token } from "../ui/theme.ts";
import { clipToWorld, drawLabel, type Scene, strokeCircle } from "../world/scene.ts";
import { periods, shortest } from "../world/space.ts";
import { hasReached, type Moment, momentOf, placesAt } from "./moment.ts";
import { isRefusedMove, type Place, type TracedRequest, tileAt } from "./protocol.ts";
import { verdictOf } from "./words.ts";

/** For how long a running world's marks fade, and how many are shown at once. */
const FADE_MS = 600;
const MOST_MARKS = 1500;
/** A spot is drawn from this many pixels across. */
const SMALLEST_SPOT = 9;

function onScreen({ lens }: Scene, [x, y]: Place): Place {
  const { screenX, screenY } = lens.project(x, y, 0);
  return [screenX, screenY];
}

/** A request's two ends on the screen, the short way round a torus. */
function wayOf(scene: Scene, { from, to }: { from: Place; to: Place }): [Place, Place] {
  const [width, height] = periods(scene.world);
  const end: Place = [
    from[0] + shortest(to[0] - from[0], width),
    from[1] + shortest(to[1] - from[1], height),
  ];
  return [onScreen(scene, from), onScreen(scene, end)];
}

/** With a rim, so that it shows on an agent of any colour. */
function stroke(
  context: CanvasRenderingContext2D,
  outline: string,
  colour: `--${string}`,
  width: number,
): void {
  const path = new Path2D(outline);
  context.strokeStyle = token("--floor");
  context.lineWidth = width + 2.5;
  context.stroke(path);
  context.strokeStyle = token(colour);
  context.lineWidth = width;
  context.stroke(path);
}

/** At least `least` pixels long, and then centred on the way that it stands for. */
function arrow([[fromX, fromY], [toX, toY]]: [Place, Place], least = 0): string {
  const length = Math.hypot(toX - fromX, toY - fromY);
  if (length === 0) return `M${toX - 3} ${toY}a3 3 0 1 0 0-.01`;
  const [x, y] = [(toX - fromX) / length, (toY - fromY) / length];
  const extra = Math.max(0, least - length) / 2;
  const [tipX, tipY] = [toX + extra * x, toY + extra * y];
  const head = Math.min(7, 2 + (length + 2 * extra) / 3);
  const barb = (side: number) => `${tipX - head * (x + side * y)} ${tipY - head * (y - side * x)}`;
  return `M${fromX - extra * x} ${fromY - extra * y}L${tipX} ${tipY}M${barb(0.7)}L${tipX} ${tipY}L${barb(-0.7)}`;
}

const cross = ([x, y]: Place, size: number) =>
  `M${x - size} ${y - size}l${2 * size} ${2 * size}m0 ${-2 * size}l${-2 * size} ${2 * size}`;

function paintEvent(scene: Scene, request: TracedRequest): void {
  const way = wayOf(scene, request);
  if (request.crossed) stroke(scene.context, arrow(way, 22), "--good", 2.5);
  else if (isRefusedMove(request)) stroke(scene.context, cross(way[1], 3.5), "--refusal", 2);
}

function spotBox(scene: Scene, [x, y]: Place, spot: number): [number, number, number, number] {
  const corner = onScreen(scene, [spot * Math.floor(x / spot), spot * Math.floor(y / spot)]);
  return [...corner, spot * scene.lens.scale, spot * scene.lens.scale];
}

function paintSpots(scene: Scene, moment: Moment): void {
  const { context, lens, world } = scene;
  const { spot } = moment.trace;
  if (spot * lens.scale < SMALLEST_SPOT) return;
  context.beginPath();
  for (const [{ kind }, place] of placesAt(moment))
    if (world.model.kinds[kind]?.solid) context.rect(...spotBox(scene, place, spot));
  context.fillStyle = context.strokeStyle = token("--text");
  context.lineWidth = 1;
  context.globalAlpha = 0.16;
  context.fill();
  context.globalAlpha = 0.5;
  context.stroke();
  context.globalAlpha = 1;
}

/** An arrow into one tile from each around it, with the number of copies that it brings. */
function paintPublications(scene: Scene, { agents }: Moment, home: number): void {
  const { context, world, frame } = scene;
  const { tile: side, reach } = world.layout;
  const middleOf = (tile: number) =>
    tileAt(tile, world.layout).map((index) => (index + 0.5) * side) as Place;
  const copies = rollup(
    agents.filter(({ published }) => published),
    ({ length }) => length,
    ({ tile }) => tile,
  );
  const farthest = ((frame?.layers?.tiles?.reach ?? reach) + 0.5) * side * scene.lens.scale;
  for (const [tile, count] of copies) {
    const [[x, y], [farX, farY]] = wayOf(scene, { from: middleOf(home), to: middleOf(tile) });
    if (tile === home || Math.max(Math.abs(farX - x), Math.abs(farY - y)) > farthest) continue;
    const at = (share: number): Place => [x + share * (farX - x), y + share * (farY - y)];
    stroke(context, arrow([at(0.75), at(0.3)]), "--load", 3);
    drawLabel(context, formatNumber(count), ...at(0.85), token("--text"));
  }
}

function paintCopies(scene: Scene, moment: Moment, chosen: number | undefined): void {
  const { context } = scene;
  context.strokeStyle = token("--load");
  context.lineWidth = 1.5;
  for (const { published, from } of moment.agents)
    if (published) strokeCircle(context, ...onScreen(scene, from), 8);
  const home = moment.agents.find(({ id }) => id === chosen)?.tile;
  if (home !== undefined) paintPublications(scene, moment, home);
}

function paintRequest(scene: Scene, moment: Moment, request: TracedRequest, width: number): void {
  const { context } = scene;
  const way = wayOf(scene, request);
  const granted = request.answer === "granted";
  if (moment.phase === "adopt" || (moment.phase === "commit" && request.crossed)) {
    if (request.crossed) paintEvent(scene, request);
  } else if (moment.phase === "decide") {
    stroke(context, arrow(way, 9), "--accent", width);
  } else if (granted) {
    stroke(context, arrow(way, 9), "--good", width);
  } else {
    stroke(context, `M${way[0]}L${way[1]}${cross(way[1], 2 * width)}`, "--refusal", width);
  }
}

/** The spot that the chosen agent wants, and a word on each of its requests. */
function paintChosen(scene: Scene, moment: Moment, id: number): void {
  const { context, lens, world } = scene;
  const { spot } = moment.trace;
  const kind = world.model.kinds[moment.agents.find((agent) => agent.id === id)?.kind ?? -1];
  const own = moment.requests.filter((request) => request.id === id);
  for (const [index, request] of own.slice(0, 3).entries()) {
    const colour =
      moment.phase === "decide"
        ? "--accent"
        : request.answer === "granted"
          ? "--good"
          : "--refusal";
    if (kind?.solid && request.wish === "move" && spot * lens.scale >= SMALLEST_SPOT) {
      context.strokeStyle = token(colour);
      context.lineWidth = 2;
      context.strokeRect(...spotBox(scene, request.to, spot));
    }
    paintRequest(scene, moment, request, 3);
    const [[x, fromY], [, toY]] = wayOf(scene, request);
    const y = request.wish === "move" ? Math.min(fromY, toY) : fromY;
    const above =
      1.4 * Math.max(4, (kind?.solid ? spot : (kind?.radius ?? 0)) * lens.scale) + 12 + 16 * index;
    const text = `${request.wish}: ${moment.phase === "decide" ? "asked" : verdictOf(request)}`;
    if (!hasReached(moment, "adopt")) drawLabel(context, text, x, y - above, token(colour));
  }
}

function paintMoment(scene: Scene, moment: Moment, chosen: number | undefined): void {
  const { context, lens } = scene;
  if (moment.phase === "publish") {
    paintCopies(scene, moment, chosen);
    return;
  }
  // The agents fade, for the marks to stand out.
  context.globalCompositeOperation = "destination-out";
  context.fillStyle = "rgb(0 0 0 / 0.3)";
  context.fillRect(0, 0, lens.width, lens.height);
  context.globalCompositeOperation = "source-over";
  paintSpots(scene, moment);
  for (const request of moment.requests)
    if (request.id !== chosen) paintRequest(scene, moment, request, 1.5);
  if (chosen !== undefined) paintChosen(scene, moment, chosen);
}

export class MarkPainter {
  /** The crossings and refusals of the latest frames, newest last. */
  private recent: { tick: number; requests: TracedRequest[]; sinceMs: number }[] = [];

  take({ tick, trace }: Frame, running: boolean, nowMs: number): void {
    const requests = trace?.requests ?? [];
    const lingers =
      running &&
      requests.length < MOST_MARKS / 10 &&
      !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const kept = lingers
      ? this.recent.filter((old) => old.tick < tick && nowMs < old.sinceMs + FADE_MS)
      : [];
    this.recent = [...kept, { tick, requests, sinceMs: nowMs }];
  }

  paint(scene: Scene, chosen: number | undefined): void {
    const { context, frame, layers } = scene;
    if (!layers.engine) return;
    const moment = momentOf(frame, layers);
    context.save();
    clipToWorld(scene);
    context.lineCap = context.lineJoin = "round";
    if (moment) paintMoment(scene, moment, chosen);
    const newestMs = this.recent.at(-1)?.sinceMs ?? 0;
    for (const { requests, sinceMs } of moment ? [] : this.recent) {
      // Refusals are many, and would smear a crowd if they lingered as crossings do.
      const shown = sinceMs === newestMs ? requests : requests.filter(({ crossed }) => crossed);
      context.globalAlpha = Math.max(0, 1 - (newestMs - sinceMs) / FADE_MS);
      for (const request of shown.slice(0, MOST_MARKS)) paintEvent(scene, request);
    }
    context.restore();
  }
}
