/**
 * Draws thousands of faint lines straight into pixels, and keeps the picture while none moves.
 * A canvas would take several frames to stroke them.
 */

import type { Rect } from "../protocol.ts";
import { clamp } from "../ui/numbers.ts";
import { packColour } from "../world/pixels.ts";
import { type Scene, worldBox } from "../world/scene.ts";

export interface End {
  screenX: number;
  screenY: number;
}

export type Line = [from: End, to: End];

/** Lines, which are where they were for as long as their `state` is the same. */
export interface Threads {
  state: string;
  colour: string;
  /** Visits one line in every `stride`, from the line `first` on. */
  sample(first: number, stride: number, visit: (from: End, to: End) => void): void;
}

/** The pixels of line that one drawing has time for. */
const MOST_LENGTH = 300_000;
/** One line in so many is measured, to judge the length of all. */
const PROBE_STRIDE = 23;
const REST_MS = 200;
const MOST_OPAQUE = 150;
/** What a line adds to a pixel that it covers whole. */
const COVER_BITS = 4;
const FULL_COVER = 1 << COVER_BITS;
const MOST_COVER = 255 * FULL_COVER;

/** How much line lies on each pixel of a box of the canvas. */
export class Weave {
  readonly cover: Uint16Array;
  /** In pixels, of the lines that were drawn. */
  length = 0;
  /** The columns that they touch. */
  left = 0;
  right = 0;
  private box: Rect = [0, 0, 0, 0];
  private ratio = 1;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.cover = new Uint16Array(width * height);
  }

  /** Starts afresh. `ratio` is the canvas's pixels to a CSS pixel. */
  clear([left, top, right, bottom]: Rect, ratio: number): void {
    const { width, height } = this;
    this.box = [
      Math.max(1, left),
      Math.max(1, top),
      Math.min(width - 2, right),
      Math.min(height - 2, bottom),
    ];
    [this.ratio, this.length, this.left, this.right] = [ratio, 0, width, 0];
    this.cover.fill(0);
  }

  /** Gives the length of the line's part in the box, and if `inked` draws that part. */
  trace(from: End, to: End, inked: boolean): number {
    const { ratio, box } = this;
    const x = ratio * from.screenX;
    const y = ratio * from.screenY;
    const across = ratio * to.screenX - x || 1e-6;
    const down = ratio * to.screenY - y || 1e-6;
    // The shares of its way at which the line enters the box, and leaves it.
    const first = Math.max(
      0,
      (box[across > 0 ? 0 : 2] - x) / across,
      (box[down > 0 ? 1 : 3] - y) / down,
    );
    const last = Math.min(
      1,
      (box[across > 0 ? 2 : 0] - x) / across,
      (box[down > 0 ? 3 : 1] - y) / down,
    );
    const share = last - first;
    if (!(share > 0)) return 0;
    if (inked) this.draw(x + first * across, y + first * down, share * across, share * down);
    return share * Math.max(Math.abs(across), Math.abs(down));
  }

  /** Each step along the longer axis is shared between two pixels, in fixed point of 16 bits. */
  private draw(x: number, y: number, across: number, down: number): void {
    const { cover, width } = this;
    const steep = Math.abs(down) > Math.abs(across);
    const long = steep ? down : across;
    const along = steep ? width : 1;
    const aside = steep ? 1 : width;
    const step = long < 0 ? -along : along;
    const slope = ((65536 * (steep ? across : down)) / Math.abs(long)) | 0;
    let side = (65536 * ((steep ? x : y) - 0.5)) | 0;
    let row = ((steep ? y : x) | 0) * along;
    for (let left = Math.ceil(Math.abs(long)) | 0; left > 0; left--) {
      const near = (row + Math.imul(side >> 16, aside)) | 0;
      const far = (side & 0xffff) >> (16 - COVER_BITS);
      cover[near] = Math.min(MOST_COVER, (cover[near] as number) + FULL_COVER - far);
      cover[near + aside] = Math.min(MOST_COVER, (cover[near + aside] as number) + far);
      row = (row + step) | 0;
      side = (side + slope) | 0;
    }
    this.length += Math.abs(long);
    this.left = Math.min(this.left, Math.max(0, (x + Math.min(0, across) - 1) | 0));
    this.right = Math.max(this.right, (x + Math.max(0, across) + 2) | 0);
  }
}

function boxOf(scene: Scene): Rect {
  const { model } = scene.world;
  if (!model.periodic || model.three_dimensional) return [0, 0, Infinity, Infinity];
  const [left, top, width, height] = worldBox(scene);
  return [left, top, left + width, top + height].map((edge) => scene.ratio * edge) as Rect;
}

/**
 * While lines move, an even sample stands for all. Once they rest, each drawing adds another such
 * sample, and the picture is replaced when it is whole.
 */
export class ThreadPainter {
  private weave = new Weave(1, 1);
  private image = new ImageData(1, 1);
  private readonly shades = new Int32Array(MOST_COVER + 1);
  private shown = "";
  private movedMs = 0;
  private samples = 0;
  private drawn = 0;

  /** Unless it is `hurried`, every picture is whole. */
  constructor(private readonly hurried: boolean) {}

  /** Whether it should be asked again, though nothing moves. */
  get unfinished(): boolean {
    return this.drawn < this.samples;
  }

  /** A picture of the canvas's size, or none for no threads. */
  picture(scene: Scene, threads: Threads | undefined): ImageData | undefined {
    if (!threads) {
      [this.shown, this.samples] = ["", 0];
      return undefined;
    }
    const { width, height } = scene.context.canvas;
    const state = `${[threads.state, threads.colour, width, height]}`;
    if (state !== this.shown) {
      [this.shown, this.movedMs] = [state, performance.now()];
      if (width !== this.weave.width || height !== this.weave.height)
        [this.weave, this.image] = [new Weave(width, height), new ImageData(width, height)];
      this.weave.clear(boxOf(scene), scene.ratio);
      [this.drawn, this.samples] = [0, this.hurried ? this.countSamples(threads) : 1];
      this.drawSample(threads);
      this.develop(scene, threads.colour);
    } else if (this.unfinished && performance.now() > this.movedMs + REST_MS) {
      this.drawSample(threads);
      if (!this.unfinished) this.develop(scene, threads.colour);
    }
    return this.image;
  }

  private countSamples(threads: Threads): number {
    let length = 0;
    threads.sample(0, PROBE_STRIDE, (from, to) => {
      length += PROBE_STRIDE * this.weave.trace(from, to, false);
    });
    const needed = Math.max(1, Math.ceil(length / MOST_LENGTH));
    // Another number means other lines, so it is kept while it will do, or they would flicker.
    return needed > 1 && this.samples >= 0.8 * needed && this.samples <= 1.5 * needed
      ? this.samples
      : needed;
  }

  private drawSample(threads: Threads): void {
    threads.sample(this.drawn++, this.samples, (from, to) => this.weave.trace(from, to, true));
  }

  private develop({ lens, world, ratio }: Scene, colour: string): void {
    const { shades } = this;
    const { cover, length, width, height, left, right } = this.weave;
    // The more thread there is for the room that it has, the fainter each.
    const room = Math.min(width * height, (ratio * lens.scale * world.layout.width) ** 2);
    const weight = clamp((0.28 * room) / length, 0.04, 0.55);
    const [clear, fading] = [packColour(colour, 0), (1 - weight) ** (1 / FULL_COVER)];
    for (let i = 0, through = 1; i <= MOST_COVER; i++, through *= fading)
      shades[i] = clear | ((MOST_OPAQUE * (1 - through)) << 24);
    shades[0] = 0;
    const pixels = new Int32Array(this.image.data.buffer).fill(0);
    for (let row = 0; row < cover.length; row += width)
      for (let i = row + left; i < row + right; i++)
        pixels[i] = shades[cover[i] as number] as number;
  }
}
