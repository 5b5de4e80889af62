import type { Frame, Rect } from "../protocol.ts";
import type { Layers } from "../state.ts";
import { legible, token } from "../ui/theme.ts";
import type { Lens } from "./lens.ts";
import type { World } from "./world.ts";

/** What the painters of one animation frame share. The context draws in CSS pixels. */
export interface Scene {
  context: CanvasRenderingContext2D;
  /** The canvas's pixels to a CSS pixel. */
  ratio: number;
  lens: Lens;
  world: World;
  frame: Frame | undefined;
  layers: Layers;
  /** The agent that was selected last. */
  chosen?: number;
}

const LABEL_FONT = "600 12px Inter, Lato, system-ui, sans-serif";

export function labelWidth(context: CanvasRenderingContext2D, text: string): number {
  context.save();
  context.font = LABEL_FONT;
  const { width } = context.measureText(text);
  context.restore();
  return width;
}

/** Text with a rim, legible over anything. */
export function drawLabel(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  colour: string,
): void {
  context.save();
  context.font = LABEL_FONT;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.lineJoin = "round";
  context.lineWidth = 3.5;
  context.setLineDash([]);
  context.strokeStyle = token("--floor");
  context.strokeText(text, x, y);
  context.fillStyle = legible(colour);
  context.fillText(text, x, y);
  context.restore();
}

export function strokeCircle(
  context: CanvasRenderingContext2D,
  x: number,
  y: number,
  radius: number,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.stroke();
}

/** Where a flat world lies on the screen: left, top, width and height. */
export function worldBox({ lens, world: { layout } }: Scene): [number, number, number, number] {
  return [lens.x, lens.y, layout.width * lens.scale, layout.height * lens.scale];
}

/** To whole pixels, since a clip with soft edges slows all that is drawn through it. */
export function clipTo({ context, ratio }: Scene, box: Rect): void {
  const [x, y, right, bottom] = box.map((edge) => Math.round(ratio * edge) / ratio) as Rect;
  context.beginPath();
  context.rect(x, y, Math.max(0, right - x), Math.max(0, bottom - y));
  context.clip();
}

export function clipToWorld(scene: Scene): void {
  const [left, top, width, height] = worldBox(scene);
  clipTo(scene, [left, top, left + width, top + height]);
}
