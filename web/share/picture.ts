/** The world as a picture of any size, with a caption. */

import { formatNumber } from "../chart/format.ts";
import type { Store } from "../state.ts";
import { context2d, element } from "../ui/dom.ts";
import { token } from "../ui/theme.ts";
import type { Stage } from "../world/stage.ts";

/** In CSS pixels. */
const CAPTION_HEIGHT = 22;

/** The start of a file's name. */
export const stemOf = ({ world }: Store) => world?.preset ?? world?.model.model ?? "tileswarm";

function captionOf(store: Store): string {
  const seconds = (store.world?.layout.tick_seconds ?? 0) * store.tick;
  const time = seconds ? ` · ${seconds.toFixed(1)} s` : "";
  return `${stemOf(store)} · seed ${store.run?.values.seed} · tick ${formatNumber(store.tick)}${time}`;
}

export class WorldPicture {
  readonly canvas = element("canvas");
  private readonly paintWorld: (context: CanvasRenderingContext2D) => void;
  private readonly ratio: number;
  private readonly worldHeight: number;

  /** Of what is in view now, with `side` pixels along its longer side. */
  constructor(
    private readonly store: Store,
    stage: Stage,
    side: number,
    private readonly hasCaption: boolean,
  ) {
    const box = stage.camera.pictureBox();
    const [width, height] = [box[2] - box[0], box[3] - box[1]];
    this.ratio = side / Math.max(width, height);
    // Video encoders want even sizes.
    const even = (length: number) => 2 * Math.max(1, Math.round((this.ratio * length) / 2));
    this.worldHeight = even(height);
    this.canvas.width = even(width);
    this.canvas.height = this.worldHeight + (hasCaption ? even(CAPTION_HEIGHT) : 0);
    this.paintWorld = stage.copier(box, this.ratio);
  }

  /** Touches the canvas, so that its stream gets the same picture again. */
  repeat(): void {
    context2d(this.canvas).drawImage(this.canvas, 0, 0);
  }

  paint(): void {
    const { canvas, ratio } = this;
    const context = context2d(canvas);
    context.fillStyle = token("--night");
    context.fillRect(0, 0, canvas.width, canvas.height);
    this.paintWorld(context);
    if (!this.hasCaption) return;
    context.fillStyle = token("--panel");
    context.fillRect(0, this.worldHeight, canvas.width, canvas.height);
    context.fillStyle = token("--muted");
    context.font = `${12 * ratio}px Inter, Lato, system-ui, sans-serif`;
    context.textBaseline = "middle";
    const middle = (this.worldHeight + canvas.height) / 2;
    context.fillText(captionOf(this.store), 8 * ratio, middle, canvas.width - 16 * ratio);
  }
}
