/** Gives the agents of a model without space their places on the page, and glides them there. */

import { sort } from "d3";
import { clamp } from "../ui/numbers.ts";
import type { Mover } from "../world/motion.ts";
import type { Agent } from "../world/snapshot.ts";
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

function countLinks({ links }: Ties): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { source, target } of Object.values(links))
    for (const id of source.concat(target)) counts.set(id, (counts.get(id) ?? 0) + 1);
  return counts;
}

export class NetworkLayout {
  /** Whether the forces are still at work. */
  busy = false;
  private readonly worker = new Worker("layout-worker.js");
  private task: Task | undefined;
  private places = new Map<number, Place>();
  private linkCounts = new Map<number, number>();
  private radii = new Map<number, number>();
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

  take(agents: Agent[], ties: Ties): void {
    const ids = sort(agents.map(({ id }) => id));
    const old = this.task;
    if (ties !== old?.ties) this.linkCounts = countLinks(ties);
    if (
      ties !== old?.ties ||
      ids.length !== old.ids.length ||
      ids.some((id, i) => id !== old.ids[i])
    ) {
      this.task = { ids, ties };
      this.worker.postMessage(this.task);
      this.busy = true;
    }
    this.measure(agents);
  }

  /** Moves those who have a place to it, and the rest out of sight. True while any is on its way. */
  place(movers: Mover[], scale: number, nowMs: number): boolean {
    const { width } = this.world.layout;
    const share = 1 - Math.exp(-Math.min(nowMs - this.lastMs, 100) / GLIDE_MS);
    // Agents grow more slowly than the view, so that zooming in makes room between them.
    const shrink = Math.min(1, Math.sqrt(USUAL_WIDTH / (scale * width)));
    let farthest = 0;
    this.lastMs = nowMs;
    for (const mover of movers) {
      const place = this.places.get(mover.agent.id);
      if (place) {
        const gap = Math.hypot(place.goalX - place.x, place.goalY - place.y) * scale * width;
        place.x += (gap < 0.3 ? 1 : share) * (place.goalX - place.x);
        place.y += (gap < 0.3 ? 1 : share) * (place.goalY - place.y);
        farthest = Math.max(farthest, gap);
      }
      mover.x = (place?.x ?? Number.NaN) * width;
      mover.y = (place?.y ?? Number.NaN) * width;
      mover.agent.radius = shrink * (this.radii.get(mover.agent.id) ?? 0);
    }
    return farthest >= 0.3;
  }

  /** Agents are the smaller the more they are, and hubs stand out. */
  private measure(agents: Agent[]): void {
    const { model, layout } = this.world;
    const plain = layout.width * Math.min(0.02, 0.17 / Math.sqrt(agents.length));
    const own = model.kinds[0]?.radius || 1;
    let usualLinks = 1;
    for (const count of this.linkCounts.values()) usualLinks += count / agents.length;
    const radiusOf = ({ id, radius }: Agent) =>
      plain *
      clamp(radius / own, 0.4, 3) *
      clamp(((1 + (this.linkCounts.get(id) ?? 0)) / usualLinks) ** 0.4, 0.8, 3);
    this.radii = new Map(agents.map((agent) => [agent.id, radiusOf(agent)]));
  }

  /** Someone who prefers reduced motion sees only a first arrangement, and then the last. */
  private aim({ ids, places, settled }: Progress): void {
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const old = this.places;
    this.busy = !settled;
    this.places = new Map();
    for (const [index, id] of ids.entries()) {
      const [goalX = 0, goalY = 0] = places.subarray(2 * index, 2 * index + 2);
      const known = old.get(id);
      const { x, y } = known && !still ? known : { x: goalX, y: goalY };
      this.places.set(id, known && still && !settled ? known : { x, y, goalX, goalY });
    }
  }
}
