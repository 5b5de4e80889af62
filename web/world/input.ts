/** What the pointer and the keys do on the world: select, drop, choose a tile, and steer the view. */

import { pointer } from "d3";
import type { App } from "../app.ts";
import type { Point } from "../maps/frame.ts";
import { onClick } from "../ui/dom.ts";
import { periods, wrapped } from "./space.ts";
import { POINTER_REACH, type Stage } from "./stage.ts";

const ZOOM_STEP = 1.6;
const KEY_STEP = 60;
/** A drag drops another agent every so many pixels. */
const DROP_SPACING = 16;

/** The world position under a pixel, if it is inside the world. */
function placeAt({ store: { world } }: App, stage: Stage, at: Point): Point | undefined {
  if (!world) return undefined;
  const [periodX, periodY] = world.model.three_dimensional ? periods(world) : [0, 0];
  const [across, down] = stage.camera.lens.unproject(...at);
  const [x, y] = [wrapped(across, periodX), wrapped(down, periodY)];
  return x >= 0 && y >= 0 && x < world.layout.width && y < world.layout.height ? [x, y] : undefined;
}

/** In the course of a drag, a place with no room is passed over in silence. */
function drop(app: App, stage: Stage, at: Point, quietly: boolean): void {
  const kind = app.store.world?.model.kinds[app.store.dropping ?? -1];
  const place = placeAt(app, stage, at);
  if (!kind || !place) return;
  const command = { type: "drop", kind: kind.name, x: place[0], y: place[1] } as const;
  void (quietly ? app.send(command) : app.ask(command));
}

/** Takes or lets go of an agent; failing that, moves the shown viewer to the tile there. */
function pick(app: App, stage: Stage, at: Point, id: number | undefined): void {
  const { store } = app;
  if (id !== undefined) {
    if (store.isSelected(id)) store.deselect(id);
    else store.select(id);
  }
  const place = placeAt(app, stage, at);
  if (place && store.world && store.layers.engine) {
    const { tile, arity } = store.world.layout;
    const index = Math.floor(place[1] / tile) * arity + Math.floor(place[0] / tile);
    store.setLayers({ engine: { ...store.layers.engine, tile: index } });
  }
  if (place && store.world && store.layers.viewer) {
    const { tile } = store.world.layout;
    store.setLayers({ viewer: [Math.floor(place[0] / tile), Math.floor(place[1] / tile)] });
  }
}

function listenToPointer(app: App, stage: Stage): void {
  const { canvas } = stage;
  let pressed: number | undefined;
  let lastDrop: Point | undefined;

  canvas.addEventListener("pointerdown", (event) => {
    const at = pointer(event);
    // By the time the button comes up, the agent has moved on.
    pressed = stage.nearest(at, POINTER_REACH)?.agent.id;
    if (app.store.dropping === null || event.button !== 0) return;
    lastDrop = at;
    drop(app, stage, at, false);
  });
  canvas.addEventListener("pointermove", (event) => {
    const at = pointer(event);
    stage.point(event.pointerType === "touch" ? undefined : at);
    if (event.buttons === 0) lastDrop = undefined;
    if (!lastDrop || Math.hypot(at[0] - lastDrop[0], at[1] - lastDrop[1]) < DROP_SPACING) return;
    lastDrop = at;
    drop(app, stage, at, true);
  });
  canvas.addEventListener("pointerleave", () => stage.point(undefined));
  canvas.addEventListener("click", (event) => {
    if (app.store.dropping === null) pick(app, stage, pointer(event), pressed);
  });
}

export function listenToWorld(app: App, stage: Stage): void {
  const { camera, canvas } = stage;
  const fit = () => {
    app.store.follow(null);
    camera.fit(true);
  };
  const actAtCentre = () => {
    if (app.store.dropping !== null) drop(app, stage, camera.centre, false);
    else pick(app, stage, camera.centre, stage.nearest(camera.centre, Infinity)?.agent.id);
  };
  const keys: Record<string, () => void> = {
    ArrowLeft: () => camera.drag(KEY_STEP, 0),
    ArrowRight: () => camera.drag(-KEY_STEP, 0),
    ArrowUp: () => camera.drag(0, KEY_STEP),
    ArrowDown: () => camera.drag(0, -KEY_STEP),
    "+": () => camera.zoomBy(ZOOM_STEP),
    "=": () => camera.zoomBy(ZOOM_STEP),
    "-": () => camera.zoomBy(1 / ZOOM_STEP),
    "0": fit,
    Enter: actAtCentre,
  };
  canvas.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  onClick("zoom-in", () => camera.zoomBy(ZOOM_STEP));
  onClick("zoom-out", () => camera.zoomBy(1 / ZOOM_STEP));
  onClick("zoom-fit", fit);
  listenToPointer(app, stage);
}
