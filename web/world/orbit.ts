/** The camera for three dimensions: it circles the group, and keeps all of it in sight. */

import { mean, quantile } from "d3";
import type { Lens } from "./lens.ts";
import type { Mover } from "./motion.ts";
import { periods, shortest, wrapped } from "./space.ts";
import type { World } from "./world.ts";

const START = { yaw: 0.5, tilt: 0.9 };
const RADIANS_A_PIXEL = 0.007;
const STEEPEST_TILT = 1.5;

/** The mean of values on a line, or on a loop if there is a period. */
function middle(values: number[], period: number): number {
  if (!period) return mean(values) ?? 0;
  const perRadian = period / (2 * Math.PI);
  const sine = mean(values, (value) => Math.sin(value / perRadian)) ?? 0;
  const cosine = mean(values, (value) => Math.cos(value / perRadian)) ?? 1;
  return wrapped(Math.atan2(sine, cosine) * perRadian, period);
}

export class Orbit {
  private yaw = START.yaw;
  private tilt = START.tilt;
  private lastMs: number | undefined;

  constructor(
    private readonly lens: Lens,
    private readonly world: World,
  ) {
    [lens.periodX, lens.periodY] = periods(world);
    this.rotate(0, 0);
  }

  /** By a drag of so many pixels. */
  rotate(across: number, down: number): void {
    this.yaw -= across * RADIANS_A_PIXEL;
    this.tilt = Math.max(0, Math.min(STEEPEST_TILT, this.tilt - down * RADIANS_A_PIXEL));
    this.lens.orient(this.yaw, this.tilt);
  }

  straighten(): void {
    ({ yaw: this.yaw, tilt: this.tilt } = START);
    this.rotate(0, 0);
  }

  /** Centres the group, or one of it, and eases towards its size. True until that is reached. */
  track(movers: Mover[], followed: Mover | undefined, nowMs: number): boolean {
    if (movers.length === 0) return false;
    const { lens } = this;
    const centre = {
      x: middle(
        movers.map(({ x }) => x),
        lens.periodX,
      ),
      y: middle(
        movers.map(({ y }) => y),
        lens.periodY,
      ),
      z: middle(
        movers.map(({ z }) => z),
        0,
      ),
    };
    const distance = ({ x, y, z }: Mover) =>
      Math.hypot(
        shortest(x - centre.x, lens.periodX),
        shortest(y - centre.y, lens.periodY),
        z - centre.z,
      );
    // A stray or two should not shrink everyone else.
    const least = 22 * (this.world.model.kinds[0]?.radius || 1);
    const extent = Math.max(least, 1.25 * (quantile(movers, 0.95, distance) ?? 0));
    const share = this.lastMs === undefined ? 1 : 1 - Math.exp((this.lastMs - nowMs) / 900);
    this.lastMs = nowMs;

    const { x, y, z } = followed ?? centre;
    lens.focus = { x, y, z };
    lens.extent += share * (extent - lens.extent);
    return Math.abs(extent - lens.extent) > 0.01 * extent;
  }
}
