/** Gives the agents of a model without space their places on the page, and glides them there. */

import { addressOf } from "../site/home.ts";
import { clamp } from "../ui/numbers.ts";
import type { Motion, Mover } from "../world/motion.ts";
import type { World } from "../world/world.ts";
import type { Progress, Task } from "./layout-worker.ts";
import type { Ties } from "./protocol.ts";

interface Place {
  x: number;
  y: number;
  goalX: number;
  goalY: number;
}

/** The time in which an agent covers two thirds of its way. */
const GLIDE_MS = 140;
/** The pixels across the world at which agents have their plain size. */
const USUAL_WIDTH = 740;
/** In place of an id, for all who have no link. */
const UNLINKED = -1;

/** How much larger each linked agent is drawn, so that hubs stand out. */
function prominences({ links }: Ties, agents: number): Map<number, number> {
  const counts = new Map<number, number>();
  let usual = 1;
  for (const { source, target } of Object.values(links)) {
    for (const id of source.concat(target)) counts.set(id, (counts.get(id) ?? 0) + 1);
    usual += (2 * source.length) / agents;
  }
  counts.set(UNLINKED, 0);
  for (const [id, count] of counts) counts.set(id, clamp(((1 + count) / usual) ** 0.4, 0.8, 3));
  return counts;
}

export class NetworkLayout {
  /** Whether the forces are still at work. */
  busy = false;
  private readonly worker = new Worker(addressOf("layout-worker.js"));
  private ties: Ties | undefined;
  private turnover = -1;
  private places = new Map<number, Place>();
  private prominences = new Map<number, number>();
  /** In the order of the movers. */
  private radii: number[] = [];
  private lastMs = 0;

  constructor(
    private readonly world: World,
    onProgress: () => void,
  ) {
    this.worker.addEventListener("message", ({ data }: MessageEvent<Progress>) => {
      this.aim(data);
      onProgress();
    });
  }

  close(): void {
    this.worker.terminate();
  }

  take({ movers, turnover }: Motion, ties: Ties): void {
    if (ties !== this.ties || turnover !== this.turnover) {
      [this.ties, this.turnover] = [ties, turnover];
      this.prominences = prominences(ties, movers.length);
      const ids = movers.map(({ agent }) => agent.id).sort((a, b) => a - b);
      this.worker.postMessage({ ids, ties } satisfies Task);
      this.busy = true;
    }
    this.measure(movers);
  }

  /** Moves those who have a place to it, and the rest out of sight. True while any is on its way. */
  place(movers: Mover[], scale: number, nowMs: number): boolean {
    const { width } = this.world.layout;
    const share = 1 - Math.exp(-Math.min(nowMs - this.lastMs, 100) / GLIDE_MS);
    // Agents grow more slowly than the view, so that zooming in makes room between them.
    const shrink = Math.min(1, Math.sqrt(USUAL_WIDTH / (scale * width)));
    let farthest = 0;
    this.lastMs = nowMs;
    movers.forEach((mover, index) => {
      const place = this.places.get(mover.agent.id);
      if (place) {
        const gap =
          Math.sqrt((place.goalX - place.x) ** 2 + (place.goalY - place.y) ** 2) * scale * width;
        place.x += (gap < 0.3 ? 1 : share) * (place.goalX - place.x);
        place.y += (gap < 0.3 ? 1 : share) * (place.goalY - place.y);
        farthest = Math.max(farthest, gap);
      }
      mover.x = (place?.x ?? Number.NaN) * width;
      mover.y = (place?.y ?? Number.NaN) * width;
      mover.agent.radius = shrink * (this.radii[index] ?? 0);
    });
    return farthest >= 0.3;
  }

  /** Agents are the smaller the more they are. */
  private measure(movers: Mover[]): void {
    const { model, layout } = this.world;
    const plain = layout.width * Math.min(0.02, 0.17 / Math.sqrt(movers.length));
    const own = model.kinds[0]?.radius || 1;
    const unlinked = this.prominences.get(UNLINKED) ?? 1;
    this.radii = movers.map(
      ({ agent }) =>
        plain * clamp(agent.radius / own, 0.4, 3) * (this.prominences.get(agent.id) ?? unlinked),
    );
  }

  /** Someone who prefers reduced motion sees only a first arrangement, and then the last. */
  private aim({ ids, places, settled }: Progress): void {
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const old = this.places;
    this.busy = !settled;
    this.places = new Map();
    ids.forEach((id, index) => {
      const goalX = places[2 * index] ?? 0;
      const goalY = places[2 * index + 1] ?? 0;
      const known = old.get(id);
      const { x, y } = known && !still ? known : { x: goalX, y: goalY };
      this.places.set(id, known && still && !settled ? known : { x, y, goalX, goalY });
    });
  }
}
