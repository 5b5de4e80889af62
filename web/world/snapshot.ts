/** The agents of one frame, in world units and radians. */

import { group, mean } from "d3";
import type { AgentColumns, Frame } from "../protocol.ts";
import { inWall, periods, wrapped } from "./space.ts";
import type { World } from "./world.ts";

export interface Agent {
  id: number;
  kind: number;
  action: number;
  /** Negative for none. */
  group: number;
  radius: number;
  x: number;
  y: number;
  z: number;
  /** NaN at rest. */
  heading: number;
  pitch: number;
}

const RADIANS = Math.PI / 180;
const MOST_FANNED = 1000;
const AROUND = [
  [0, 0],
  [-1, 0],
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
] as const;

function decode(columns: AgentColumns, world: World, i: number): Agent {
  const { origin, scale } = columns;
  const kind = columns.kind[i] ?? 0;
  const radius = columns.radius?.[i] ?? -1;
  const heading = columns.heading[i] ?? -1;
  return {
    id: columns.id[i] ?? 0,
    kind,
    action: columns.action[i] ?? 0,
    group: columns.group?.[i] ?? -1,
    radius: radius < 0 ? (world.model.kinds[kind]?.radius ?? 0) : scale * radius,
    x: origin[0] + scale * (columns.x[i] ?? 0),
    y: origin[1] + scale * (columns.y[i] ?? 0),
    z: scale * (columns.z?.[i] ?? 0),
    heading: heading < 0 ? Number.NaN : heading * RADIANS,
    pitch: (columns.pitch?.[i] ?? 0) * RADIANS,
  };
}

/** Rounding can put an agent that hugs a wall just inside it. */
function leaveWall(agent: Agent, world: World, scale: number): void {
  const nudge = scale / 4;
  const way = AROUND.find(([x, y]) => !inWall(world, agent.x + x * nudge, agent.y + y * nudge));
  agent.x += (way?.[0] ?? 0) * nudge;
  agent.y += (way?.[1] ?? 0) * nudge;
}

/** Those of different sizes on one cell would hide each other, so they stand round its middle. */
function fanOut(agents: Agent[]): void {
  for (const mates of group(agents, ({ x, y, z }) => `${x} ${y} ${z}`).values()) {
    if (mates.length === 1) continue;
    const reach =
      (mean(mates, ({ radius }) => radius) ?? 0) * Math.min(1.8, 0.4 + 0.3 * mates.length);
    for (const [index, agent] of mates.entries()) {
      agent.x += reach * Math.cos(1 + (2 * Math.PI * index) / mates.length);
      agent.y += reach * Math.sin(1 + (2 * Math.PI * index) / mates.length);
    }
  }
}

export class Snapshot {
  readonly tick: number;
  readonly agents: Agent[];
  /** Positions are rounded to this. */
  private readonly grain: number;
  private places: Map<number, Agent[]> | undefined;

  constructor(
    { tick, agents: columns }: Frame,
    private readonly world: World,
  ) {
    this.tick = tick;
    this.grain = columns?.scale ?? 1;
    this.agents = columns?.id.map((_, i) => decode(columns, world, i)) ?? [];
    for (const agent of this.agents) {
      if (inWall(world, agent.x, agent.y)) leaveWall(agent, world, this.grain);
    }
    if (columns?.radius && this.agents.length <= MOST_FANNED) fanOut(this.agents);
  }

  /** The agent that stands at an exact position, such as the end of a sight line. */
  agentAt(point: { x: number; y: number; z?: number }): Agent | undefined {
    const [width, height] = periods(this.world);
    const x = wrapped(point.x, width);
    const y = wrapped(point.y, height);
    this.places ??= this.indexPlaces();
    let best: Agent | undefined;
    let nearest = 2 * this.grain;
    for (const [across, down] of AROUND) {
      const key = this.placeKey(x + across * this.grain, y + down * this.grain);
      for (const agent of this.places.get(key) ?? []) {
        const distance = Math.hypot(agent.x - x, agent.y - y, agent.z - (point.z ?? 0));
        if (distance < nearest) [best, nearest] = [agent, distance];
      }
    }
    return best;
  }

  private placeKey(x: number, y: number): number {
    return ((Math.round(x / this.grain) & 0x7fff) << 15) | (Math.round(y / this.grain) & 0x7fff);
  }

  private indexPlaces(): Map<number, Agent[]> {
    const places = new Map<number, Agent[]>();
    for (const agent of this.agents) {
      const key = this.placeKey(agent.x, agent.y);
      const others = places.get(key);
      if (others) others.push(agent);
      else places.set(key, [agent]);
    }
    return places;
  }
}
