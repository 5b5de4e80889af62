/** Moves agents smoothly from one snapshot to the next: round corners, and the short way round. */

import type { Agent, Snapshot } from "./snapshot.ts";
import { lineClear, periods, shortest, wrapped } from "./space.ts";
import type { World } from "./world.ts";

const TURN = 2 * Math.PI;
/** In an agent's radii a tick. */
const LONGEST_MOVE = 24;
const LONGEST_MOVE_TO_REST = 4;
/** A model's pace lets the eye follow, so for about this many of its seconds a path is straight. */
const LONGEST_STRAIGHT = 0.3;

/** An agent as it is shown now, on its way to where the last snapshot has it. */
export class Mover {
  x: number;
  y: number;
  z: number;
  heading: number;
  /** Where it was last drawn on the screen, how large, and how far towards the eye. */
  screenX = Number.NaN;
  screenY = Number.NaN;
  screenRadius = 0;
  screenHeading = 0;
  /** The share of its length that is seen, which is less when it faces the eye. */
  screenLength = 1;
  depth = 0;
  /** Whether it has ever been seen to head anywhere. */
  hasHeading: boolean;
  /** The snapshot that last listed it. */
  listedIn: Snapshot | undefined;

  /** Where the move began, and a corner on its way, as offsets from its end. */
  private fromX = 0;
  private fromY = 0;
  private fromZ = 0;
  private viaX = 0;
  private viaY = 0;
  private endHeading: number;
  private turn = 0;

  constructor(public agent: Agent) {
    this.x = agent.x;
    this.y = agent.y;
    this.z = agent.z;
    this.hasHeading = !Number.isNaN(agent.heading);
    // One that has yet to move has no heading, and should not seem to be in step with the rest.
    this.heading = this.endHeading = Number.isNaN(agent.heading)
      ? (agent.id * 2.4) % TURN
      : agent.heading;
  }

  aim(agent: Agent, world: World, periodX: number, periodY: number): void {
    const last = this.agent;
    this.agent = agent;
    this.fromX = shortest(this.x - agent.x, periodX);
    this.fromY = shortest(this.y - agent.y, periodY);
    this.fromZ = this.z - agent.z;
    this.viaX = this.fromX / 2;
    this.viaY = this.fromY / 2;
    this.hasHeading ||= !Number.isNaN(agent.heading);
    if (!Number.isNaN(agent.heading)) this.endHeading = agent.heading;
    this.turn = shortest(this.heading - this.endHeading, TURN);
    if (!lineClear(world, this.x, this.y, agent.x, agent.y)) this.goRound(world, last);
  }

  /** Whether it was put where it is, rather than having moved there in so many ticks. */
  leapt(ticks: number): boolean {
    const { radius, heading } = this.agent;
    const most = Number.isNaN(heading) ? LONGEST_MOVE_TO_REST : LONGEST_MOVE;
    const squared = this.fromX ** 2 + this.fromY ** 2 + this.fromZ ** 2;
    return radius > 0 && squared > (most * radius * ticks) ** 2;
  }

  /** Appears at the end of the move at once. */
  arrive(): void {
    this.fromX = this.fromY = this.fromZ = this.viaX = this.viaY = this.turn = 0;
  }

  /** Takes a way with one corner, or if there is none, appears at the end at once. */
  private goRound(world: World, last: Agent): void {
    const { x, y } = this.agent;
    const corner = [last, { x: this.x, y }, { x, y: this.y }].find(
      (via) =>
        lineClear(world, this.x, this.y, via.x, via.y) && lineClear(world, via.x, via.y, x, y),
    );
    if (!corner) this.fromX = this.fromY = 0;
    this.viaX = corner ? corner.x - x : 0;
    this.viaY = corner ? corner.y - y : 0;
  }

  /** `left` is the share of the move that remains. */
  place(left: number, periodX: number, periodY: number): void {
    const from = Math.max(0, 2 * left - 1);
    const via = 1 - Math.abs(2 * left - 1);
    this.x = wrapped(this.agent.x + from * this.fromX + via * this.viaX, periodX);
    this.y = wrapped(this.agent.y + from * this.fromY + via * this.viaY, periodY);
    this.z = this.agent.z + left * this.fromZ;
    this.heading = this.endHeading + left * this.turn;
  }
}

const STEP_MS = 140;
const LONGEST_MS = 3000;

export class Motion {
  movers: Mover[] = [];
  /** How many have come or gone, in all. */
  turnover = 0;
  private readonly byId = new Map<number, Mover>();
  private tick = -1;
  private startMs = 0;
  private endMs = 0;
  private lastTickMs = 0;
  /** The usual time between snapshots. */
  private gapMs = 50;

  constructor(private readonly world: World) {}

  find(id: number | null | undefined): Mover | undefined {
    return id == null ? undefined : this.byId.get(id);
  }

  /** `tickMs` is how long a tick should take, or undefined while paused. */
  take(snapshot: Snapshot, nowMs: number, tickMs: number | undefined): void {
    const [periodX, periodY] = periods(this.world);
    const before = this.movers;
    const ticks = snapshot.tick - this.tick;
    // Straight lines between distant moments would cut through a crowd that has only been stirred.
    const isNear = ticks >= 0 && ticks <= Math.max(1, LONGEST_STRAIGHT * this.world.layout.pace);
    this.movers = snapshot.agents.map((agent) => {
      let mover = this.byId.get(agent.id);
      if (mover) {
        mover.aim(agent, this.world, periodX, periodY);
        if (!isNear || (ticks > 0 && mover.leapt(ticks))) mover.arrive();
      } else {
        mover = new Mover(agent);
        this.byId.set(agent.id, mover);
        this.turnover++;
      }
      mover.listedIn = snapshot;
      return mover;
    });
    for (const mover of before) {
      if (mover.listedIn === snapshot) continue;
      this.byId.delete(mover.agent.id);
      this.turnover++;
    }
    this.schedule(snapshot.tick, nowMs, tickMs);
    if (!isNear) this.endMs = nowMs;
  }

  private schedule(tick: number, nowMs: number, tickMs: number | undefined): void {
    this.startMs = nowMs;
    if (tick === this.tick) return;
    if (tickMs === undefined) {
      this.endMs = nowMs + STEP_MS;
    } else {
      const gap = Math.min(nowMs - this.lastTickMs, 3 * this.gapMs);
      this.gapMs = Math.max(tickMs, 0.8 * this.gapMs + 0.2 * gap);
      // A little slack, so that a late snapshot finds everyone still moving.
      this.endMs = nowMs + Math.min(1.2 * this.gapMs, LONGEST_MS);
    }
    this.tick = tick;
    this.lastTickMs = nowMs;
  }

  /** Places everyone for that moment, and tells whether they have farther to go. */
  advance(nowMs: number): boolean {
    const [periodX, periodY] = periods(this.world);
    const left =
      nowMs >= this.endMs || this.startMs >= this.endMs
        ? 0
        : Math.min(1, (this.endMs - nowMs) / (this.endMs - this.startMs));
    for (const mover of this.movers) mover.place(left, periodX, periodY);
    return left > 0 && this.movers.length > 0;
  }
}
