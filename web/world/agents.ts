/** Draws the agents: as outlines while they are few, and as stamps when they are many. */

import { rgb } from "d3";
import type { Model } from "../protocol.ts";
import { context2d, element } from "../ui/dom.ts";
import { token } from "../ui/theme.ts";
import { createGlyph, DETAIL_COLOUR, GLYPH_REACH, type Glyph, showsDetail } from "./glyphs.ts";
import { projected } from "./lens.ts";
import type { Mover } from "./motion.ts";
import { type Scene, worldBox } from "./scene.ts";
import { StampPainter } from "./stamps.ts";

export type ColourOf = (mover: Mover) => string;

const MOST_OUTLINED = 600;
const MOST_GLOWING = 400;
const GLOW_SIDE = 64;

/** However far out the view is, agents keep a size that their number leaves room for. */
function leastRadius(scene: Scene, count: number): number {
  const { lens, world } = scene;
  const [, , width, height] = world.model.three_dimensional ? [0, 0, 600, 600] : worldBox(scene);
  const area = Math.min(width, lens.width) * Math.min(height, lens.height);
  return Math.max(1.5, Math.min(4.8, Math.sqrt(area) / Math.max(110, 5 * Math.sqrt(count))));
}

function createGlow(colour: string): HTMLCanvasElement {
  const canvas = element("canvas", { width: GLOW_SIDE, height: GLOW_SIDE });
  const context = context2d(canvas);
  const middle = GLOW_SIDE / 2;
  const gradient = context.createRadialGradient(middle, middle, 0, middle, middle, middle);
  for (const [at, opacity] of [
    [0, 0.2],
    [0.45, 0.07],
    [1, 0],
  ] as const) {
    gradient.addColorStop(at, rgb(colour).copy({ opacity }).formatRgb());
  }
  context.fillStyle = gradient;
  context.fillRect(0, 0, GLOW_SIDE, GLOW_SIDE);
  return canvas;
}

export class AgentPainter {
  private readonly glyphs: Glyph[];
  private readonly stamps: StampPainter;
  private readonly glows = new Map<string, HTMLCanvasElement>();
  private readonly direction = projected();

  constructor(model: Model) {
    this.glyphs = model.kinds.map((kind) => createGlyph(kind.glyph));
    this.stamps = new StampPainter(this.glyphs);
  }

  /** Works out where everyone appears, and returns those on the screen. */
  arrange(scene: Scene, movers: Mover[]): Mover[] {
    const { lens, world } = scene;
    const least = leastRadius(scene, movers.length);
    const visible = movers.filter((mover) => {
      lens.project(mover.x, mover.y, mover.z, mover);
      const turns = this.glyphs[mover.agent.kind]?.turns;
      mover.screenRadius = Math.max(turns ? least : 0.85 * least, mover.agent.radius * lens.scale);
      mover.screenHeading = turns ? mover.heading : 0;
      if (world.model.three_dimensional) this.addDepth(scene, mover);
      const reach = GLYPH_REACH * mover.screenRadius;
      const { screenX: x, screenY: y } = mover;
      return x > -reach && y > -reach && x < lens.width + reach && y < lens.height + reach;
    });
    if (world.model.three_dimensional) visible.sort((a, b) => a.depth - b.depth);
    return visible;
  }

  /** Replaces all that is on the canvas. `beneath` is a picture of the canvas's size. */
  paint(scene: Scene, visible: Mover[], colourOf: ColourOf, beneath?: ImageData): void {
    const { context, lens, ratio } = scene;
    if (visible.length > MOST_OUTLINED) {
      this.stamps.paint(context, visible, colourOf, ratio, beneath);
      return;
    }
    if (beneath) context.putImageData(beneath, 0, 0);
    else context.clearRect(0, 0, lens.width, lens.height);
    if (visible.length <= MOST_GLOWING) this.paintGlows(context, visible, colourOf);
    context.save();
    context.strokeStyle = token("--floor");
    context.lineJoin = "round";
    // Things that lie still go beneath those that move.
    for (const turning of [false, true]) {
      for (const mover of visible) {
        const glyph = this.glyphs[mover.agent.kind];
        if (glyph?.turns === turning) this.paintOutline(scene, mover, glyph, colourOf(mover));
      }
    }
    context.restore();
  }

  /** Nearer agents are larger, and the heading is the one that the eye sees. */
  private addDepth({ lens }: Scene, mover: Mover): void {
    const { heading, agent } = mover;
    const level = Math.cos(agent.pitch);
    const seen = lens.projectOffset(
      level * Math.cos(heading),
      level * Math.sin(heading),
      Math.sin(agent.pitch),
      this.direction,
    );
    mover.screenHeading = Math.atan2(seen.screenY, seen.screenX);
    mover.screenLength = Math.max(0.45, Math.sqrt(1 - Math.min(1, seen.depth ** 2)));
    mover.screenRadius *= 1 + 0.3 * Math.tanh(mover.depth / lens.extent);
  }

  /** A faint light round each, which adds up where they gather. */
  private paintGlows(
    context: CanvasRenderingContext2D,
    visible: Mover[],
    colourOf: ColourOf,
  ): void {
    for (const mover of visible) {
      if (mover.screenRadius > 12) continue;
      const colour = colourOf(mover);
      const glow = this.glows.get(colour) ?? createGlow(colour);
      this.glows.set(colour, glow);
      const reach = Math.min(24, 3.4 * mover.screenRadius);
      context.drawImage(glow, mover.screenX - reach, mover.screenY - reach, 2 * reach, 2 * reach);
    }
  }

  private paintOutline(
    { context, ratio, lens }: Scene,
    mover: Mover,
    glyph: Glyph,
    colour: string,
  ): void {
    const size = ratio * mover.screenRadius;
    const cos = size * Math.cos(mover.screenHeading);
    const sin = size * Math.sin(mover.screenHeading);
    const { screenLength: length } = mover;
    context.setTransform(
      length * cos,
      length * sin,
      -sin,
      cos,
      ratio * mover.screenX,
      ratio * mover.screenY,
    );
    context.globalAlpha = Math.min(1, 1 + 0.6 * Math.tanh(mover.depth / lens.extent));
    context.lineWidth = 1.4 / mover.screenRadius;
    context.stroke(glyph.body);
    context.fillStyle = colour;
    context.fill(glyph.body);
    if (glyph.detail && size >= 4 && showsDetail(glyph, mover.hasHeading)) {
      context.fillStyle = DETAIL_COLOUR;
      context.fill(glyph.detail);
    }
  }
}
