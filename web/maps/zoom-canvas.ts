/** A canvas to draw on with the first button or one finger. The rest pan and zoom it. */

import * as d3 from "d3";
import type { Rect } from "../protocol.ts";
import { context2d } from "../ui/dom.ts";
import { sizeCanvas } from "../world/pixels.ts";

export class ZoomCanvas {
  readonly zoom = d3.zoom<HTMLCanvasElement, unknown>();
  private ratio = 1;
  private scheduled = false;

  /** `draw` gets a cleared context that counts in CSS pixels. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly draw: (context: CanvasRenderingContext2D) => void,
    onResize: () => void,
  ) {
    this.zoom
      .filter((event) => event.type === "wheel" || event.button > 0 || event.touches?.length > 1)
      .on("zoom", () => this.redraw());
    d3.select(canvas)
      .call(this.zoom)
      .on("dblclick.zoom", null)
      .on("contextmenu", (event) => event.preventDefault());
    new ResizeObserver(onResize).observe(canvas);
  }

  redraw(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      this.scheduled = false;
      const context = context2d(this.canvas);
      context.setTransform(this.ratio, 0, 0, this.ratio, 0, 0);
      context.clearRect(0, 0, this.canvas.clientWidth, this.canvas.clientHeight);
      this.draw(context);
    });
  }

  /** Shows all of a box, once `limit` has set the zoom's limits for that scale. Not if hidden. */
  fit([left, top, right, bottom]: Rect, margin: number, limit: (scale: number) => void): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width <= 2 * margin || height <= 2 * margin) return;
    this.ratio = sizeCanvas(this.canvas, width, height);
    const scale = Math.min(
      (width - 2 * margin) / (right - left),
      (height - 2 * margin) / (bottom - top),
    );
    limit(scale);
    const whole = d3.zoomIdentity
      .translate(width / 2, height / 2)
      .scale(scale)
      .translate(-(left + right) / 2, -(top + bottom) / 2);
    this.zoom.transform(d3.select(this.canvas), whole);
  }
}
