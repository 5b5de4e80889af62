/**
 * Draws a crowd straight into pixels. A canvas call for each of ten thousand agents takes longer
 * than a frame; copying a small, ready-made stamp for each takes a fraction of one.
 */

import { context2d, element } from "../ui/dom.ts";
import { DETAIL_COLOUR, GLYPH_REACH, type Glyph, showsDetail } from "./glyphs.ts";
import type { Mover } from "./motion.ts";
import { packColour } from "./pixels.ts";

/** The pixels that a glyph covers, as offsets in the screen's image from its centre. */
interface Stamp {
  reach: number;
  offsets: Int32Array;
  alphas: Uint8Array;
  shades: Uint8Array;
}

const DIRECTIONS = 32;
/** Radii are rounded to this many steps for each doubling. */
const SIZES_AN_OCTAVE = 8;
const LARGEST_RADIUS = 32;
const MOST_STAMPS = 8000;

export class StampPainter {
  private image = new ImageData(1, 1);
  private pixels = new Int32Array(1);
  private readonly stamps = new Map<number, Stamp>();
  private readonly colours = new Map<string, number>();
  private readonly workbench: CanvasRenderingContext2D;

  constructor(private readonly glyphs: Glyph[]) {
    const side = 2 * Math.ceil(LARGEST_RADIUS * GLYPH_REACH + 1) + 1;
    const canvas = element("canvas", { width: side, height: side });
    this.workbench = context2d(canvas, { willReadFrequently: true });
  }

  /** Replaces all that is on the canvas. `ratio` is its pixels to a CSS pixel. */
  paint(
    context: CanvasRenderingContext2D,
    movers: Mover[],
    colourOf: (mover: Mover) => string,
    ratio: number,
    beneath: ImageData | undefined,
  ): void {
    this.prepare(context.canvas);
    if (beneath) this.image.data.set(beneath.data);
    else this.pixels.fill(0);
    for (const mover of movers) {
      // In half pixels, which is fine enough for slow motion to look smooth.
      const x = Math.round(2 * ratio * mover.screenX);
      const y = Math.round(2 * ratio * mover.screenY);
      const stamp = this.stampFor(mover, ratio, (x & 1) | ((y & 1) << 1));
      this.press(stamp, x >> 1, y >> 1, this.packed(colourOf(mover)));
    }
    context.putImageData(this.image, 0, 0);
  }

  private prepare({ width, height }: HTMLCanvasElement): void {
    const resized = this.image.width !== width || this.image.height !== height;
    if (resized || this.stamps.size > MOST_STAMPS) this.stamps.clear();
    if (resized) {
      this.image = new ImageData(width, height);
      this.pixels = new Int32Array(this.image.data.buffer);
    }
  }

  private packed(colour: string): number {
    let packed = this.colours.get(colour);
    if (packed === undefined) {
      packed = packColour(colour, 0);
      this.colours.set(colour, packed);
    }
    return packed;
  }

  private press(
    { reach, offsets, alphas, shades }: Stamp,
    x: number,
    y: number,
    colour: number,
  ): void {
    const { pixels } = this;
    const { width } = this.image;
    // Past a side, a write would land on another row.
    if (x < reach || x >= width - reach) return;
    const centre = (y * width + x) | 0;
    for (let i = 0; i < offsets.length; i++) {
      const at = centre + (offsets[i] as number);
      const alpha = alphas[i] as number;
      if (at < 0 || at >= pixels.length) continue;
      const shade = (shades[i] as number) + 1;
      const redAndBlue = (Math.imul(colour & 0xff00ff, shade) >>> 8) & 0xff00ff;
      const green = (((colour & 0xff00) * shade) >>> 8) & 0xff00;
      // The more opaque wins. A mask chooses, since a branch would wait for each pixel's memory.
      const old = pixels[at] as number;
      const keep = (alpha - (old >>> 24)) >> 31;
      pixels[at] = (old & keep) | (((alpha << 24) | redAndBlue | green) & ~keep);
    }
  }

  private stampFor(mover: Mover, ratio: number, corner: number): Stamp {
    const { kind } = mover.agent;
    const radius = Math.max(1, Math.min(LARGEST_RADIUS, mover.screenRadius * ratio));
    const size = Math.round(SIZES_AN_OCTAVE * Math.log2(radius));
    // A disc with no heading looks the same from all sides, and needs few stamps.
    const glyph = this.glyphs[kind];
    const heading = glyph && showsDetail(glyph, mover.hasHeading) ? mover.screenHeading : 0;
    const direction = Math.round((heading / (2 * Math.PI)) * DIRECTIONS) & (DIRECTIONS - 1);
    const shape = 2 * (size * this.glyphs.length + kind) + Number(mover.hasHeading);
    const key = (shape * DIRECTIONS + direction) * 4 + corner;
    let stamp = this.stamps.get(key);
    if (!stamp) {
      stamp = this.cut(mover, 2 ** (size / SIZES_AN_OCTAVE), direction, corner);
      this.stamps.set(key, stamp);
    }
    return stamp;
  }

  private cut(mover: Mover, radius: number, direction: number, corner: number): Stamp {
    const bench = this.workbench;
    const glyph = this.glyphs[mover.agent.kind];
    const reach = Math.ceil(radius * GLYPH_REACH + 1);
    const side = 2 * reach + 1;
    bench.resetTransform();
    bench.clearRect(0, 0, side, side);
    bench.translate(reach + (corner & 1) / 2, reach + (corner >> 1) / 2);
    bench.scale(radius, radius);
    bench.rotate((direction / DIRECTIONS) * 2 * Math.PI);
    // A dark rim keeps neighbours apart, where there are pixels enough.
    bench.lineWidth = 1.2 / radius;
    bench.lineJoin = "round";
    if (glyph && radius >= 2.5) bench.stroke(glyph.body);
    bench.fillStyle = "#fff";
    if (glyph) bench.fill(glyph.body);
    bench.fillStyle = DETAIL_COLOUR;
    if (glyph?.detail && radius >= 3.5 && showsDetail(glyph, mover.hasHeading))
      bench.fill(glyph.detail);

    const { data } = bench.getImageData(0, 0, side, side);
    const covered: number[] = [];
    for (let i = 0; i < side * side; i++) if ((data[4 * i + 3] ?? 0) > 12) covered.push(i);
    const offsetOf = (i: number) =>
      (Math.floor(i / side) - reach) * this.image.width + (i % side) - reach;
    return {
      reach,
      offsets: new Int32Array(covered.map(offsetOf)),
      alphas: new Uint8Array(covered.map((i) => data[4 * i + 3] ?? 0)),
      shades: new Uint8Array(covered.map((i) => data[4 * i] ?? 0)),
    };
  }
}
