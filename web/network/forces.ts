/** Finds places for a network's agents with d3-force. It knows nothing of the page. */

import {
  extent,
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  group,
  type Simulation,
  type SimulationLinkDatum,
  type SimulationNodeDatum,
} from "d3";
import type { Ties } from "./protocol.ts";

interface Node extends SimulationNodeDatum {
  /** A group is a node too, which its members are tied to. */
  isGroup?: boolean;
}

interface Spring extends SimulationLinkDatum<Node> {
  source: Node;
  target: Node;
  length: number;
  /** By default it is the weaker the more links both ends have. */
  strength?: number;
}

/** In the simulation's own units, in which an agent has about this much room across. */
const ROOM = 30;
/** A layout cools in this many steps. */
const STEPS = 160;
/** Any more are drawn so small that it is not worth the time. */
const MOST_KEPT_APART = 2000;
const MARGIN = 0.04;

/** On a circle in order of id. That is already right for a ring, and no worse for anything else. */
function onCircle(index: number, count: number): Node {
  const radius = (ROOM * Math.sqrt(count)) / 2;
  const angle = (2 * Math.PI * index) / count;
  return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
}

/** Puts those who have no place beside one whom they are tied to, and who has. */
function settleNewcomers(springs: Spring[]): void {
  for (const [index, { source, target }] of springs.entries()) {
    const [known, unknown] = source.x === undefined ? [target, source] : [source, target];
    if (known.x === undefined || unknown.x !== undefined) continue;
    unknown.x = known.x + (ROOM / 3) * Math.cos(index);
    unknown.y = (known.y ?? 0) + (ROOM / 3) * Math.sin(index);
  }
}

export class Forces {
  private nodes = new Map<number | string, Node>();
  private agents: Node[] = [];
  private simulation: Simulation<Node, Spring> | undefined;

  /** Those who were there before keep their places, and the fewer are new the less it stirs. */
  take(ids: number[], ties: Ties): void {
    const old = this.nodes;
    const strangers = ids.filter((id) => !old.has(id)).length;
    const afresh = strangers > 0.9 * ids.length;
    this.nodes = new Map();
    this.agents = ids.map((id, index) => {
      const node = afresh ? onCircle(index, ids.length) : (old.get(id) ?? {});
      this.nodes.set(id, node);
      return node;
    });
    const springs = [
      ...this.linkSprings(ties),
      ...this.groupSprings(ties, afresh ? undefined : old),
    ];
    settleNewcomers(springs);

    const links = forceLink<Node, Spring>(springs).distance(({ length }) => length);
    const usual = links.strength();
    links.strength((spring, index, all) => spring.strength ?? usual(spring, index, all));
    const repulsion = forceManyBody<Node>()
      .strength(({ isGroup }) => (isGroup ? 0 : -ROOM))
      .theta(1.2);
    const stir = afresh ? 1 : Math.min(1, 0.1 + (2 * strangers) / ids.length);
    this.simulation = forceSimulation<Node, Spring>([...this.nodes.values()])
      .stop()
      .alpha(Math.max(stir, this.simulation?.alpha() ?? 0))
      .alphaMin(0.01)
      .alphaDecay(1 - 0.01 ** (1 / STEPS))
      .force("links", links)
      .force("repulsion", repulsion)
      .force("room", ids.length <= MOST_KEPT_APART ? forceCollide(ROOM / 2.2) : null)
      .force("x", forceX().strength(0.04))
      .force("y", forceY().strength(0.04));
  }

  get settled(): boolean {
    return !this.simulation || this.simulation.alpha() < this.simulation.alphaMin();
  }

  step(): void {
    this.simulation?.tick();
  }

  /** The x and y of each agent in turn, fitted to the unit square. */
  places(): Float32Array {
    const [left = 0, right = 0] = extent(this.agents, ({ x }) => x);
    const [top = 0, bottom = 0] = extent(this.agents, ({ y }) => y);
    const scale = (1 - 2 * MARGIN) / Math.max(right - left, bottom - top, 4 * ROOM);
    const places = new Float32Array(2 * this.agents.length);
    for (const [index, { x = 0, y = 0 }] of this.agents.entries()) {
      places[2 * index] = 0.5 + scale * (x - (left + right) / 2);
      places[2 * index + 1] = 0.5 + scale * (y - (top + bottom) / 2);
    }
    return places;
  }

  private *linkSprings({ links }: Ties): Generator<Spring> {
    for (const set of Object.values(links)) {
      for (const [index, id] of set.source.entries()) {
        const [source, target] = [this.nodes.get(id), this.nodes.get(set.target[index] ?? -1)];
        if (source && target) yield { source, target, length: ROOM };
      }
    }
  }

  /** A household holds tight, and a school only loosely. */
  private *groupSprings({ groups }: Ties, old: typeof this.nodes | undefined): Generator<Spring> {
    for (const [name, set] of Object.entries(groups)) {
      for (const [number, ids] of group(set.id, (_, index) => set.group[index])) {
        const key = `${name} ${number}`;
        const target = old?.get(key) ?? { isGroup: true };
        this.nodes.set(key, target);
        const [length, strength] = [
          (ROOM / 6) * Math.sqrt(ids.length),
          Math.min(1, (4 / ids.length) ** 1.5),
        ];
        for (const source of ids.flatMap((id) => this.nodes.get(id) ?? []))
          yield { source, target, length, strength };
      }
    }
  }
}
