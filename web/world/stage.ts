/** The two canvases that fill the window. It draws only while something is changing. */

import type { App } from "../app.ts";
import { MarkPainter } from "../engine/marks.ts";
import { momentOf, snapshotAt } from "../engine/moment.ts";
import { Network } from "../network/network.ts";
import { ThreadPainter } from "../network/threads.ts";
import type { Rect } from "../protocol.ts";
import type { Store } from "../state.ts";
import { byId, context2d, element } from "../ui/dom.ts";
import { isLight, legible, onTheme } from "../ui/theme.ts";
import { paintActions } from "./actions.ts";
import { AgentPainter } from "./agents.ts";
import { Camera } from "./camera.ts";
import { colourer } from "./colours.ts";
import { FigurePainter, paintHalo } from "./figures.ts";
import { GroundPainter } from "./ground.ts";
import { Lens } from "./lens.ts";
import { Motion, type Mover } from "./motion.ts";
import { sizeCanvas } from "./pixels.ts";
import { drawLabel, type Scene } from "./scene.ts";
import { Subscription } from "./subscription.ts";
import { paintDepthProfile } from "./tank.ts";
import { hasTies, Ties } from "./ties.ts";
import { Trails } from "./trails.ts";
import type { World } from "./world.ts";

/** What lasts as long as one world. */
interface Cast {
  world: World;
  motion: Motion;
  trails: Trails;
  ties: Ties;
  network: Network;
  marks: MarkPainter;
  ground: GroundPainter;
  agents: AgentPainter;
  threads: ThreadPainter;
}

/** How near the pointer must come to an agent, in pixels. */
export const POINTER_REACH = 22;

/**
 * Without a GPU, even an empty canvas takes milliseconds to lay over the page. So one with nothing
 * to show is painted a last time, which clears it, and is then left out.
 */
function needsPaint(canvas: HTMLCanvasElement, hasContent: boolean): boolean {
  const hadContent = canvas.style.opacity !== "0";
  if (hasContent !== hadContent) canvas.style.opacity = hasContent ? "" : "0";
  return hasContent || hadContent;
}

export class Stage {
  readonly canvas = byId<HTMLCanvasElement>("world");
  readonly camera: Camera;
  private readonly groundCanvas = byId<HTMLCanvasElement>("ground");
  private readonly store: Store;
  private readonly subscription: Subscription;
  private cast: Cast | undefined;
  private visible: Mover[] = [];
  private pointer: [number, number] | undefined;
  private ratio = 1;
  private scheduled = false;
  private groundStale = true;
  private tick = -1;
  /** The phase that the agents were last placed for, in the Engine view. */
  private step: number | null = null;

  constructor(app: App) {
    this.store = app.store;
    this.camera = new Camera(this.canvas, app.store, () => this.redraw(true));
    this.subscription = new Subscription(app, this.camera);
    app.store.on("world", () => this.takeWorld());
    app.store.on("frame", () => this.takeFrame());
    app.store.on("run", () => {
      // Wherever a seek ends, no trail leads there.
      if (app.store.seeking) this.tick = Infinity;
    });
    app.store.on(["selection", "tool"], () => this.redraw(app.store.layers.engine !== undefined));
    app.store.on("layers", () => {
      if (!app.store.layers.trails) this.cast?.trails.clear();
      if (this.step !== (app.store.layers.engine?.step ?? null)) this.takeFrame();
      this.redraw(true);
    });
    onTheme(() => {
      if (this.cast) this.cast.ground = new GroundPainter(this.cast.world);
      // At once, since printing does not wait for another frame.
      this.groundStale = true;
      this.draw();
    });
    const resizing = new ResizeObserver(() => this.resize());
    for (const box of [this.canvas, byId("clearing")]) resizing.observe(box);
    this.resize();
  }

  /** Where the pointer hovers, if it does. */
  point(at: [number, number] | undefined): void {
    this.pointer = at;
    this.redraw(false);
  }

  /** The agent on the screen nearest that pixel, if one is within reach. */
  nearest([x, y]: [number, number], reach: number): Mover | undefined {
    let best: Mover | undefined;
    let least = reach;
    for (const mover of this.visible) {
      const gap =
        Math.sqrt((mover.screenX - x) ** 2 + (mover.screenY - y) ** 2) - mover.screenRadius;
      if (gap < least) [best, least] = [mover, gap];
    }
    return best;
  }

  /** Gives a function that paints a box of the screen, with `ratio` pixels to each of the page's. */
  copier(
    [left, top, right, bottom]: Rect,
    ratio: number,
  ): (target: CanvasRenderingContext2D) => void {
    const [width, height] = [right - left, bottom - top];
    const canvas = element("canvas", {
      width: Math.ceil(ratio * width),
      height: Math.ceil(ratio * height),
    });
    const world = this.cast?.world;
    // Painters keep what they have made for one canvas, so the copy has its own.
    const own = world && {
      ground: new GroundPainter(world),
      agents: new AgentPainter(world.model),
      threads: new ThreadPainter(false),
    };
    return (target) => {
      if (!own || this.cast?.world !== world) return;
      const { lens: seen } = this.camera;
      const moved = { x: seen.x - left, y: seen.y - top, width, height };
      const scene = {
        ...this.sceneOn(canvas, world, ratio),
        lens: Object.assign(new Lens(), seen, moved),
      };
      // The agents were drawn on this canvas too.
      scene.context.clearRect(0, 0, width, height);
      own.ground.paint(scene);
      target.drawImage(canvas, 0, 0);
      this.paintAgents(scene, { ...this.cast, ...own });
      target.drawImage(canvas, 0, 0);
      // Painting has moved everyone's place on the screen.
      this.redraw(false);
    };
  }

  private resize(): void {
    const { width, height } = this.canvas.getBoundingClientRect();
    const { left, top, right, bottom } = byId("clearing").getBoundingClientRect();
    const clearing: Rect = [left, top, Math.max(right, left + 50), Math.max(bottom, top + 50)];
    this.ratio = sizeCanvas(this.canvas, width, height);
    sizeCanvas(this.groundCanvas, width, height);
    this.camera.resize(width, height, clearing);
    // Resizing has cleared the canvases, and waiting for the next frame would show a flash.
    this.groundStale = true;
    this.draw();
  }

  private takeWorld(): void {
    const { world } = this.store;
    if (!world) return;
    this.cast?.network.layout?.close();
    const motion = new Motion(world);
    this.cast = {
      world,
      motion,
      network: new Network(world, motion, () => this.redraw(false)),
      marks: new MarkPainter(),
      trails: new Trails(),
      ties: new Ties(),
      ground: new GroundPainter(world),
      agents: new AgentPainter(world.model),
      threads: new ThreadPainter(true),
    };
    this.camera.show(world);
    this.groundStale = true;
  }

  private takeFrame(): void {
    const { snapshot, frame, run, layers } = this.store;
    if (!this.cast || !snapshot || !frame) return;
    const { motion, trails, ties, network, marks, world } = this.cast;
    const nowMs = performance.now();
    const tickMs = run?.speed === "max" ? 0 : 1000 / (world.layout.pace * (run?.speed ?? 1));
    const hadAgents = motion.movers.length > 0;
    if (snapshot.tick < this.tick) trails.clear();
    else if (layers.trails && snapshot.tick > this.tick) trails.extend(motion.movers, world);
    this.tick = snapshot.tick;
    this.step = layers.engine?.step ?? null;
    const moment = momentOf(frame, layers);
    marks.take(frame, this.store.running, nowMs);
    motion.take(
      (moment && snapshotAt(moment, frame, snapshot, world)) ?? snapshot,
      nowMs,
      this.store.running ? tickMs : undefined,
    );
    if (hasTies(world.model)) ties.regroup(motion.movers);
    network.take(frame);
    const changing =
      layers.heat !== null || layers.engine !== undefined || world.model.patches.length > 0;
    this.redraw(changing || frame.agents === null || !hadAgents);
  }

  private redraw(groundToo: boolean): void {
    this.groundStale ||= groundToo;
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      this.draw();
    });
  }

  private sceneOn(canvas: HTMLCanvasElement, world: World, ratio = this.ratio): Scene {
    const { frame, layers, selection } = this.store;
    const context = context2d(canvas);
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    return {
      context,
      ratio,
      lens: this.camera.lens,
      world,
      frame,
      layers,
      chosen: selection[0]?.id,
    };
  }

  private draw(): void {
    if (!this.cast) return;
    const { world, motion, ground, network } = this.cast;
    const { following, selection, frame, layers } = this.store;
    const nowMs = performance.now();
    const moving =
      network.layout?.place(motion.movers, this.camera.lens.scale, nowMs) ?? motion.advance(nowMs);
    this.canvas.ariaBusy = network.layout && (network.layout.busy || moving) ? "true" : null;
    const followed = selection.find(({ id }) => id === following);
    const lastSeen = network.layout ? undefined : followed?.detail?.position;
    const tracking = this.camera.track(motion.movers, motion.find(following), lastSeen, nowMs);

    const hasGround = !world.model.spaceless;
    if (
      needsPaint(this.groundCanvas, hasGround) &&
      (this.groundStale || world.model.three_dimensional)
    )
      ground.paint(this.sceneOn(this.groundCanvas, world));
    this.groundStale = false;
    const scene = this.sceneOn(this.canvas, world);
    const hasFigures =
      frame?.agents !== null || selection.length > 0 || layers.engine !== undefined;
    if (needsPaint(this.canvas, hasFigures)) this.paintAgents(scene, this.cast);
    this.paintHovered(scene, this.cast);
    this.subscription.drawn();
    if (moving || tracking || this.cast.threads.unfinished) this.redraw(false);
  }

  private paintAgents(scene: Scene, cast: Cast): void {
    const { agents, threads, motion, trails, ties, network, marks } = cast;
    const { context, layers, world } = scene;
    const ownColour = colourer(world.model, layers.colouring);
    const colourOf = isLight() ? (mover: Mover) => legible(ownColour(mover)) : ownColour;
    this.visible = agents.arrange(scene, motion.movers);
    agents.paint(scene, this.visible, colourOf, threads.picture(scene, network.threads(scene)));
    context.globalCompositeOperation = "destination-over";
    network.paint(scene, colourOf, this.store.selection);
    if (layers.trails && !world.model.spaceless) trails.paint(scene, this.visible, colourOf);
    if (layers.ties) ties.paint(scene);
    context.globalCompositeOperation = "source-over";
    if (layers.colouring === "action") paintActions(scene, this.visible, colourOf);
    paintDepthProfile(scene, motion.movers);
    const { snapshot, selection } = this.store;
    const figures = snapshot && new FigurePainter(scene, snapshot, motion);
    marks.paint(scene, scene.chosen);
    // What an agent senses and plans is about the next tick, and a phase about the last.
    for (const selected of selection)
      figures?.paint(this.step === null ? selected : { ...selected, detail: undefined });
  }

  private paintHovered(scene: Scene, { world }: Cast): void {
    const { dropping } = this.store;
    const hovered =
      this.pointer && dropping === null ? this.nearest(this.pointer, POINTER_REACH) : undefined;
    this.canvas.classList.toggle("over-agent", hovered !== undefined);
    this.canvas.classList.toggle("dropping", dropping !== null);
    if (!hovered) return;
    const { agent, screenX, screenY, screenRadius } = hovered;
    const name = `${world.model.kinds[agent.kind]?.name} ${agent.id}`;
    const action = world.model.actions[agent.action];
    paintHalo(scene.context, screenX, screenY, screenRadius, "rgb(255 255 255 / 0.65)");
    drawLabel(
      scene.context,
      action ? `${name} · ${action}` : name,
      screenX,
      screenY - 1.4 * screenRadius - 15,
      "#fff",
    );
  }
}
