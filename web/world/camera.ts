/** Zoom and pan, by D3. In three dimensions a drag turns the view instead. */

import * as d3 from "d3";
import type { Rect } from "../protocol.ts";
import type { Store } from "../state.ts";
import { clamp } from "../ui/numbers.ts";
import { Lens } from "./lens.ts";
import type { Mover } from "./motion.ts";
import { Orbit } from "./orbit.ts";
import type { World } from "./world.ts";

type ZoomEvent = d3.D3ZoomEvent<HTMLCanvasElement, unknown>;

const glideMs = () => (matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 280);

export class Camera {
  lens = new Lens();
  private readonly zoom = d3.zoom<HTMLCanvasElement, unknown>();
  private readonly target: d3.Selection<HTMLCanvasElement, unknown, null, undefined>;
  private transform = d3.zoomIdentity;
  private world: World | undefined;
  private orbit: Orbit | undefined;
  /** The part of the screen that no panel covers. */
  private clearing: Rect = [0, 0, 1, 1];
  /** Until the user moves the view, it keeps fitting the world. */
  private fitted = true;
  /** What is fitted in place of the whole world, such as one storey. */
  private part: Rect | undefined;

  constructor(
    canvas: HTMLCanvasElement,
    private readonly store: Store,
    private readonly onMove: () => void,
  ) {
    this.target = d3.select(canvas);
    this.zoom
      .clickDistance(5)
      .extent(() => [
        [this.clearing[0], this.clearing[1]],
        [this.clearing[2], this.clearing[3]],
      ])
      .filter((event) => event.type === "wheel" || (!event.button && store.dropping === null))
      .constrain((transform) => this.keepInSight(transform))
      .on("zoom", (event: ZoomEvent) => this.moved(event));
    this.target.call(this.zoom).on("dblclick.zoom", null);
  }

  get centre(): [number, number] {
    const [left, top, right, bottom] = this.clearing;
    return [(left + right) / 2, (top + bottom) / 2];
  }

  resize(width: number, height: number, clearing: Rect): void {
    Object.assign(this.lens, { width, height });
    this.clearing = clearing;
    if (this.fitted) this.fit(false);
  }

  /** A world of the same size, as after a reset, keeps the view. */
  show(world: World): void {
    const old = this.world;
    this.world = world;
    const same =
      old?.model.model === world.model.model &&
      old.layout.width === world.layout.width &&
      old.layout.height === world.layout.height;
    if (same) return;
    this.lens = Object.assign(new Lens(), { width: this.lens.width, height: this.lens.height });
    this.orbit = world.model.three_dimensional ? new Orbit(this.lens, world) : undefined;
    this.fit(false);
  }

  keepTo(part: Rect | undefined): void {
    if (`${part}` === `${this.part}`) return;
    this.part = part;
    this.fit(false);
  }

  fit(glide: boolean): void {
    if (!this.world) return;
    const [x0, y0, x1, y1] = this.part ?? [0, 0, this.world.layout.width, this.world.layout.height];
    const [width, height] = [x1 - x0, y1 - y0];
    const [left, top, right, bottom] = this.clearing;
    const [x, y] = this.centre;
    const scale = Math.min((right - left) / width, (bottom - top) / height);
    const smallest = d3.min(this.world.model.kinds, (kind) => kind.radius || undefined) ?? 1;
    this.zoom.scaleExtent(this.orbit ? [0.2, 12] : [scale / 2, Math.max(4 * scale, 40 / smallest)]);
    this.orbit?.straighten();
    const whole = d3.zoomIdentity
      .translate(x, y)
      .scale(scale)
      .translate(-x0 - width / 2, -y0 - height / 2);
    if (glide && !this.orbit) this.zoom.transform(this.glide(), whole);
    else this.zoom.transform(this.target, this.orbit ? d3.zoomIdentity : whole);
    this.fitted = true;
  }

  /** Glides to a square of a flat world, or to the whole world if that is no larger. */
  frame(x: number, y: number, side: number): void {
    const { width = 0, height = 0 } = this.world?.layout ?? {};
    if (side >= Math.max(width, height)) {
      this.fit(true);
      return;
    }
    const [left, top, right, bottom] = this.clearing;
    const scale = Math.min(right - left, bottom - top) / side;
    // Some of the dark beyond the edge may show, but not half a screen of it.
    const inside = (at: number, size: number) =>
      clamp(at, Math.min(0.35 * side, size / 2), Math.max(size - 0.35 * side, size / 2));
    this.fitted = false;
    this.store.follow(null);
    this.zoom.transform(
      this.glide(),
      d3.zoomIdentity
        .translate(...this.centre)
        .scale(scale)
        .translate(-inside(x, width), -inside(y, height)),
    );
  }

  zoomBy(factor: number): void {
    this.fitted = false;
    // Following moves the view at every frame, which would cut a glide short.
    if (this.store.following === null) this.zoom.scaleBy(this.glide(), factor);
    else this.zoom.scaleBy(this.target, factor);
  }

  /** As if dragged by so many pixels. */
  drag(across: number, down: number): void {
    this.dragged(across, down);
    this.zoom.translateBy(this.target, across / this.transform.k, down / this.transform.k);
  }

  /** Keeps up with the group or the followed agent. True while it has farther to go. */
  track(
    movers: Mover[],
    followed: Mover | undefined,
    last: number[] | undefined,
    nowMs: number,
  ): boolean {
    if (this.orbit) {
      const moving = this.orbit.track(movers, followed, nowMs);
      const [left, top, right, bottom] = this.clearing;
      [this.lens.x, this.lens.y] = this.centre;
      this.lens.scale =
        (this.transform.k * Math.min(right - left, bottom - top)) / 2 / this.lens.extent;
      return moving;
    }
    const [x, y] = followed ? [followed.x, followed.y] : (last ?? []);
    return x !== undefined && y !== undefined && !Number.isNaN(x) && this.approach(x, y);
  }

  /** What the screen shows of a flat world, with a margin as a share of its size. */
  visibleRect(margin: number): Rect | undefined {
    if (!this.world || this.orbit) return undefined;
    const { width, height } = this.lens;
    const [left, top] = this.lens.unproject(-margin * width, -margin * height);
    const [right, bottom] = this.lens.unproject((1 + margin) * width, (1 + margin) * height);
    const { layout } = this.world;
    return [
      Math.max(0, left),
      Math.max(0, top),
      Math.min(layout.width, right),
      Math.min(layout.height, bottom),
    ];
  }

  /** The part of the screen that is worth a picture: the world, as far as it is in view. */
  pictureBox(): Rect {
    const { lens, world } = this;
    if (!world || this.orbit) return this.clearing;
    const margin = 4;
    return [
      Math.max(0, lens.x - margin),
      Math.max(0, lens.y - margin),
      Math.min(lens.width, lens.x + lens.scale * world.layout.width + margin),
      Math.min(lens.height, lens.y + lens.scale * world.layout.height + margin),
    ];
  }

  private approach(x: number, y: number): boolean {
    const [nowX, nowY] = this.transform.invert(this.centre);
    if (Math.hypot(x - nowX, y - nowY) * this.transform.k < 0.3) return false;
    this.fitted = false;
    this.zoom.translateTo(this.target, nowX + 0.18 * (x - nowX), nowY + 0.18 * (y - nowY));
    return true;
  }

  private glide() {
    return this.target.transition().duration(glideMs()).ease(d3.easeCubicOut);
  }

  /** The middle of the view stays over the world, so that nobody gets lost in the dark. */
  private keepInSight(transform: d3.ZoomTransform): d3.ZoomTransform {
    if (!this.world || this.orbit) return transform;
    const { width, height } = this.world.layout;
    const [x, y] = transform.invert(this.centre);
    return transform.translate(x - clamp(x, 0, width), y - clamp(y, 0, height));
  }

  private dragged(across: number, down: number): void {
    this.fitted = false;
    if (this.orbit) this.orbit.rotate(across, down);
    else this.store.follow(null);
  }

  private moved({ transform, sourceEvent }: ZoomEvent): void {
    const last = this.transform;
    this.transform = transform;
    if (sourceEvent) this.fitted = false;
    if (sourceEvent && sourceEvent.type !== "wheel" && transform.k === last.k) {
      this.dragged(transform.x - last.x, transform.y - last.y);
    }
    if (!this.orbit)
      Object.assign(this.lens, { x: transform.x, y: transform.y, scale: transform.k });
    this.onMove();
  }
}
